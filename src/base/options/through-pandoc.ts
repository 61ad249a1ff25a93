import { usageError } from "../diagnostics.js";
import type { Options } from "./options.js";

/** A table's rows are cut from a page's markup, which Pandoc's document does not share. */
export function refuseTranslation({ translate }: Options): void {
  if (translate === undefined) return;
  throw usageError(
    "--translate works on pages, not through Pandoc; give highlight-html the page, and -o an .html or .pdf file",
  );
}
