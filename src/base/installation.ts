import fs from "node:fs";
import module from "node:module";

/** Says what to do where the package cannot work. Otherwise some file or dependency would go missing in mid-run. */
export function checkInstallation(): void {
  if (isBundled()) {
    throw new Error(
      "highlight-html cannot be bundled, because it loads its own files and dependencies as it runs; " +
        "mark it as external (esbuild: --external:highlight-html; Vite: ssr.external)",
    );
  }
  // Until `registerHooks` came, an ES module that `require` loaded could not import through Yarn's loader.
  if (process.versions.pnp !== undefined && !("registerHooks" in module)) {
    throw new Error(
      `highlight-html needs Node 22.15 or later under Yarn Plug'n'Play, and this is ${process.versions.node}; ` +
        "use a later Node, or set nodeLinker: node-modules in .yarnrc.yml",
    );
  }
}

function isBundled(): boolean {
  // A CommonJS bundle has no URL.
  const url = import.meta.url as string | undefined;
  return url === undefined || !fs.existsSync(new URL("../../bin/highlight-html-pandoc.js", url));
}
