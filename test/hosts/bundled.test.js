import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { project, ROOT } from "../support/project.js";

function runBundled(expression, { hasDependencies = true } = {}) {
  const { at, exec } = project();
  const contents = `import * as hh from "./dist/index.js"; console.log(${expression});`;
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    outfile: at("program.mjs"),
    bundle: true,
    format: "esm",
    platform: "node",
    logLevel: "silent",
  });
  if (hasDependencies) fs.symlinkSync(path.join(ROOT, "node_modules"), at("node_modules"), "junction");
  return exec(process.execPath, ["program.mjs"]);
}

it("a bundled program that needs none of our files runs", () => {
  const { stdout } = runBundled('hh.colorize("a", "red"), (await hh.highlight("<p>{#bgred b}")).html');
  expect(stdout).toMatch(/^<span style="color: #FF0000">a<\/span> [^]*class="hh-bgred">b</);
});

it.each([
  ["a file of ours", 'await hh.highlight("a", { tags: "a { top: 0 }" })', true],
  ["a dependency", 'hh.colorize("a", "red")', false],
])("a bundled program that misses %s is told what to do", (_, expression, hasDependencies) => {
  expect(runBundled(expression, { hasDependencies }).stderr).toMatch(
    /^Error: highlight-html cannot be bundled/m,
  );
});
