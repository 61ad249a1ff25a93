import type { Draft } from "../../page/draft.js";
import { attributeOf } from "../../page/element.js";
import { decodeUrl } from "../../page/links.js";
import { scan } from "../../page/scan.js";
import { decodeAttribute } from "../../page/text.js";
import { describeLeak, type Finding, type Secrets } from "./secrets.js";
import { withoutMarkup } from "./words.js";

/** Attributes in which an author, not a theme, describes something. */
export const DESCRIBING =
  /^(?:alt|title|value|placeholder|aria-(?:label|description)|data-(?:answer|solution|.*title|.*content|.*caption))$/;
const DESCRIBING_META = /description|keywords|title|abstract|summary/i;
/** A longer script is a library, whose strings are not the author's. */
const LONGEST_OWN_SCRIPT = 2000;
const QUOTED_WORDS = /(?<=(["'`]))[\p{L}\p{N} ]{8,60}(?=\1)/gu;

/** Looks for removed text wherever a page can hold words that its reader does not see. */
export function warnOfLeaksInPage(draft: Draft, secrets: Secrets): void {
  const report = (finding: Finding | undefined, start: number, where: string): void => {
    if (!finding) return;
    draft.warn("edition-leak", start, () => describeLeak(finding, where, "take it out of the source"));
  };
  const link = secrets.findLinkIn(draft.text);
  report(link, link?.offset ?? 0, "a link");
  scan(draft, {
    open(element) {
      const metaName = attributeOf(element, "name") ?? attributeOf(element, "property") ?? "";
      for (const { name, raw, start } of element.attributes) {
        const isPicture = raw.startsWith("data:") || (element.isForeign && name === "d");
        if (name === "class" || name === "style" || isPicture) continue;
        const isDescription = DESCRIBING.test(name) || (name === "content" && DESCRIBING_META.test(metaName));
        const text = withoutMarkup(decodeUrl(decodeAttribute(raw)));
        report(secrets.findIn(text, isDescription), start, `the ${name} of <${element.kind.name}>`);
      }
    },
    close({ kind: { name, isHidden }, contentStart, contentEnd }) {
      if (!isHidden || name === "style") return;
      const content = draft.text.slice(contentStart, contentEnd);
      const isOwnScript = name === "script" && content.length < LONGEST_OWN_SCRIPT;
      const finding =
        secrets.findIn(withoutMarkup(content), name !== "script") ??
        (isOwnScript ? findInStrings(content, secrets) : undefined);
      report(finding, contentStart + (finding?.offset ?? 0), `a <${name}>`);
    },
    comment(start, end) {
      report(secrets.findIn(draft.text.slice(start, end)), start, "a comment");
    },
  });
}

/** The first string in a script that is, as a whole, removed text. */
function findInStrings(script: string, secrets: Secrets): Finding | undefined {
  const strings = script.match(QUOTED_WORDS) ?? [];
  const findings = strings.map((text) => secrets.findIn(text, true));
  return findings.find((found, index) => found?.quote === strings[index]?.toLowerCase());
}
