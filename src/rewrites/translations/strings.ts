import type { Draft } from "../../page/draft.js";
import { openSourcePage } from "./source-page.js";
import type { PageStrings } from "./table/update.js";
import { findEchoes } from "./text/echoes.js";
import { findAttributeUnits, findTextUnits } from "./text/text-units.js";

/** The texts that a translation of a converted page into `language` would miss without a row. */
export function stringsOf(draft: Draft, language: string, file: string | undefined): PageStrings {
  const page = openSourcePage(draft);
  const inText = findTextUnits(page.tree, draft.text, language, file);
  const echoes = findEchoes(inText);
  const texts = [...inText.filter((unit) => !echoes.has(unit)), ...findAttributeUnits(page.tree, language)]
    .filter(({ isOptional }) => !isOptional)
    .sort((a, b) => a.start - b.start)
    .map(({ pattern }) => pattern.text);
  return { language: page.language, texts };
}
