import path from "node:path";
import { pathToFileURL } from "node:url";
import { project, ROOT, tools } from "./project.js";

export const FILTER = path.join(ROOT, "bin", "highlight-html-pandoc.js");

/** Runs the built filter on a tree, as Pandoc would. */
export function filtered(tree, format, files = project()) {
  const input = typeof tree === "string" ? tree : JSON.stringify(tree);
  return files.exec(process.execPath, [FILTER, format], { input });
}

const installed = {
  name: "the installed Pandoc",
  isFound: Boolean(tools.pandoc),
  convert: async (input, from, to) =>
    project().exec(tools.pandoc, ["-f", from, "-t", to, "--wrap=none", "--mathjax"], { input }).stdout,
};

/** Pandoc 3 as WebAssembly, which cannot start a filter itself. */
export async function pandoc3(options, input, files = {}) {
  const { convert } = await import(
    pathToFileURL(path.join(tools.pandoc3, "node_modules/pandoc-wasm/src/index.node.js")).href
  );
  return convert(options, input, files);
}

export const PANDOCS = [
  installed,
  {
    name: "Pandoc 3",
    isFound: Boolean(tools.pandoc3),
    convert: async (input, from, to) =>
      (await pandoc3({ from, to, wrap: "none", "html-math-method": "mathjax" }, input)).stdout,
  },
];
