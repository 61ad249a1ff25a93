import type { Page as Tab } from "playwright-core";
import type { Warning } from "../../../base/diagnostics.js";
import type { ContrastStandard } from "../../../base/options/options.js";
import type { Draft } from "../../../page/draft.js";
import { CLASS_PREFIX } from "../../../styling/tags/tag.js";
import type { Vocabulary } from "../../../styling/tags/vocabulary.js";
import { switchToDark } from "../in-page/dark-switch.js";
import { readLiveText, type TextSearch } from "../in-page/shown-text.js";
import { untilStill } from "../in-page/waiting.js";
import { hasScripts, isRevealDeck } from "../load-page.js";
import { notesOn } from "../notes.js";
import type { Viewer } from "../viewer.js";
import { AUDIT_ATTRIBUTE, GAP, readHighlights } from "./audited-page.js";
import { type AuditMode, type FaintText, findFaintText, warnOfFaintText } from "./faint-text.js";
import { checkTags } from "./lost-tags.js";

const FOLDED = `details, [role="tabpanel"], .tab-pane, .tabbed-block, .reveal section, .remark-slide-container,
  svg[data-marpit-svg]`;

/** Shows a result in the browser at the address of `file`, and warns of what a reader would miss. */
export async function auditPage(
  viewer: Viewer,
  result: Draft,
  vocabulary: Vocabulary,
  file: string,
  standard: ContrastStandard,
): Promise<Warning[]> {
  const audited = readHighlights(result, vocabulary);
  const page = { text: audited.numberedText, isXml: result.isXml, file };
  const marking = markingFor(vocabulary);
  const [isScripted, isDeck] = [hasScripts(page.text), isRevealDeck(page.text)];
  const notes = notesOn(result);
  const faint: FaintText[] = [];
  const inspect = async (tab: Tab, mode: AuditMode): Promise<void> => {
    for (const found of await findFaintText(tab, marking, mode, standard)) faint.push(found);
  };

  const showsHighlights = await viewer.visit(page, {}, async (tab, { redirects }) => {
    if (redirects) return false;
    const live = await tab.evaluate(readLiveText, marking);
    checkTags(result.text, audited, live, vocabulary, notes.warn);
    if (!live.plainText.includes(GAP)) return false;
    await inspect(tab, "light mode");
    if (!isScripted) {
      await tab.emulateMedia({ colorScheme: "dark" });
      await inspect(tab, "dark mode");
    }
    await tab.emulateMedia({ colorScheme: "light", media: "print" });
    if (!isDeck) await inspect(tab, "print");
    await tab.emulateMedia({ media: "screen" });
    if (await tab.evaluate(switchToDark, undefined)) {
      if (isScripted) await tab.evaluate(untilStill);
      await inspect(tab, "dark mode");
    }
    return true;
  });
  // A script may ask for the colour scheme only once, as the page loads.
  if (showsHighlights && isScripted) {
    await viewer.visit(page, { isDark: true }, (tab) => inspect(tab, "dark mode"));
  }
  if (showsHighlights && isDeck) await viewer.visit(page, { isPrint: true }, (tab) => inspect(tab, "print"));

  const offsetOf = ({ number, text }: FaintText): number =>
    audited.highlights[number ?? -1]?.offset ?? Math.max(0, result.text.indexOf(`>${text}`));
  warnOfFaintText(faint, offsetOf, standard, notes.warn);
  return notes.warnings();
}

function markingFor({ defined }: Vocabulary): TextSearch {
  const ownClasses = [...defined]
    .filter((tag) => tag.startsWith("."))
    .map((tag) => `:is(span, td, th):not(pre *, code *)[class~=${JSON.stringify(tag.slice(1))}]`);
  return {
    numberAttribute: AUDIT_ATTRIBUTE,
    selector: [`[class^="${CLASS_PREFIX}"]`, `[class*=" ${CLASS_PREFIX}"]`, ...ownClasses].join(),
    foldedSelector: FOLDED,
    gap: GAP,
  };
}
