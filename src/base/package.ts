import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { requireOwnFiles } from "./installation.js";
import { lazy, load } from "./lazy.js";

/** A file that ships with this package, such as `styles/_index.scss`. */
export function packagePath(relative: string): string {
  requireOwnFiles();
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

function versionIn(manifest: string): string {
  return (JSON.parse(fs.readFileSync(manifest, "utf8")) as { version: string }).version;
}

export const ownVersion = lazy(() => versionIn(packagePath("package.json")));

/** What compiled styles depend on, found without loading Sass. An install from git keeps its version, so the build counts too. */
export const installedVersions = lazy(() => {
  const sassFolder = path.dirname(load.resolve("sass"));
  return [
    fs.readFileSync(packagePath("dist/build-id"), "utf8"),
    versionIn(path.join(sassFolder, "package.json")),
  ];
});
