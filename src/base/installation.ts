import fs from "node:fs";
import module from "node:module";

/*
 * Advice for installations where the package works only in part: in a bundle, or under Plug'n'Play on an old Node.
 * The checks run on use, not on import, because small functions such as `colorize` work there too.
 */

const BUNDLED =
  "highlight-html cannot be bundled, because it loads its own files and dependencies as it runs; " +
  "mark it as external (esbuild: --external:highlight-html; Vite: ssr.external)";

/** The URL of this module. A CommonJS bundle has none, so nothing works in one. */
export function ownUrl(): string {
  const url = import.meta.url as string | undefined;
  if (url === undefined) throw new Error(BUNDLED);
  return url;
}

export function requireOwnFiles(): void {
  if (isBundled()) throw new Error(BUNDLED);
}

/** The error to throw for a dependency that did not load. */
export function explainLoadFailure(cause: unknown): unknown {
  if (isBundled()) return new Error(BUNDLED, { cause });
  // Until `registerHooks` came, an ES module that `require` loaded could not import through Yarn's loader.
  if (process.versions.pnp === undefined || "registerHooks" in module) return cause;
  return new Error(
    `highlight-html needs Node 22.15 or later under Yarn Plug'n'Play, and this is ${process.versions.node}; ` +
      "use a later Node, or set nodeLinker: node-modules in .yarnrc.yml",
    { cause },
  );
}

function isBundled(): boolean {
  return !fs.existsSync(new URL("../../bin/highlight-html-pandoc.js", ownUrl()));
}
