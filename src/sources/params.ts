import { isRecord } from "../base/collections.js";
import { type FileOptions, listOf, type OneOrMany } from "../base/options/options.js";

/** The values of `--param` as text, by name. */
export function paramsOf(param: FileOptions["param"]): Record<string, string> {
  if (isRecord(param)) {
    return Object.fromEntries(Object.entries(param).map(([key, value]) => [key, String(value)]));
  }
  const assignments = listOf(param as OneOrMany<string>);
  return Object.fromEntries(
    assignments.map((text) => [text.slice(0, text.indexOf("=")), text.slice(text.indexOf("=") + 1)]),
  );
}
