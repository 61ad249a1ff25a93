// An esbuild plugin for the command, whose start takes longer than its work on most pages.
import path from "node:path";

/** `entry` and all that it always imports come out as one file, where esbuild alone would make fifty. */
export const quickStart = (entry) => ({
  name: "quick-start",
  setup(build) {
    // A chunk holds the modules that the same entries reach, so each lazy entry is made to reach all of these.
    build.onResolve({ filter: /^\./ }, ({ kind, path: name, resolveDir }) => {
      if (kind !== "dynamic-import") return undefined;
      const file = path.relative(build.initialOptions.absWorkingDir, path.resolve(resolveDir, name));
      return { path: file.replaceAll(path.sep, "/"), namespace: "lazy" };
    });
    build.onLoad({ filter: /./, namespace: "lazy" }, ({ path: file }) => ({
      contents: `import "./${entry}"; export * from "./${file}";`,
      resolveDir: build.initialOptions.absWorkingDir,
    }));

    // To import one of Node's modules is to load all that it exports, such as the streams behind `fs`.
    build.onResolve({ filter: /^node:/ }, ({ path: name }) => ({ path: name, namespace: "built-in" }));
    build.onLoad({ filter: /./, namespace: "built-in" }, async ({ path: name }) => {
      const named = Object.keys(await import(name)).filter((key) => key !== "default");
      // Marked as pure, so that those which nothing uses are left out.
      const lines = named.map((key) => `export const ${key} = /* @__PURE__ */ (() => whole.${key})();`);
      const whole = `const whole = /* @__PURE__ */ process.getBuiltinModule("${name}"); export default whole;`;
      return { contents: [whole, ...lines].join("\n") };
    });
  },
});
