import { Draft } from "../../page/draft.js";

/** Collects warnings about a finished page, apart from those that the pipeline has already given. */
export function notesOn(result: Draft): Pick<Draft, "warn" | "warnings"> {
  return new Draft(result.text, result.isXml, (offset) => result.placeOf(offset));
}
