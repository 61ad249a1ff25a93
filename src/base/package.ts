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

/** Keys the cache without loading Sass. Our build id stands for our version, which an install from git never changes. */
export const installedVersions = lazy(() => {
  const sassManifest = path.join(path.dirname(load.resolve("sass")), "package.json");
  return [fs.readFileSync(packagePath("dist/build-id"), "utf8"), versionIn(sassManifest)];
});
