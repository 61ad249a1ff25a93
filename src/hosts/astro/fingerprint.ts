import { currentStamp } from "../../base/files/read.js";
import { installedVersions } from "../../base/package.js";
import { digest } from "../../styling/sheets/cache.js";

/** Changes whenever the same Markdown could give other HTML. */
export function fingerprintOf(options: object, styleFiles: readonly string[]): string {
  const inputs = [options, installedVersions(), styleFiles.map((file) => [file, currentStamp(file)])];
  return digest(JSON.stringify(inputs));
}
