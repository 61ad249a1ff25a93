import { installedVersions } from "../../base/package.js";
import { currentStamp } from "../../files/read.js";
import { digest } from "../../sheets/cache.js";

/** Changes whenever the same Markdown could give other HTML. */
export function fingerprintOf(options: object, styleFiles: readonly string[]): string {
  const inputs = [options, installedVersions(), styleFiles.map((file) => [file, currentStamp(file)])];
  return digest(JSON.stringify(inputs));
}
