// An old Node has to parse this file to say that it is too old, so there is no `?.` or top-level `await`.
import module from "node:module";

const [major, minor] = process.versions.node.split(".").map(Number);
// The versions whose `require` loads ES modules, as `engines` in package.json has them.
const isSupported = major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);

/** Runs the `main` of the module that `load` imports. */
export function start(load) {
  if (isSupported) {
    // Node 22 and later can keep compiled code between runs. It must be on before that code is loaded.
    if (module.enableCompileCache) module.enableCompileCache();
    load().then(
      async ({ main }) => {
        process.exitCode = await main(process.argv.slice(2));
      },
      (error) => fail(error.message),
    );
  } else {
    fail(`Node ${process.versions.node} is not supported; use Node 22.12 or later, or Node 20 from 20.19`);
  }
}

function fail(reason) {
  process.stderr.write(`highlight-html: error: ${reason}\n`);
  process.exitCode = 2;
}
