import type { PageText } from "../../page/draft.js";
import { attributeOf, findAttribute, type PageElement } from "../../page/element.js";
import type { Kind } from "../../page/kinds.js";
import type { Visitor } from "../../page/scan.js";
import { decodeAttribute, isFoundFrom } from "../../page/text.js";
import type { InlineColors } from "../paint/inline-colors.js";
import type { ThemePrint } from "../paint/print.js";
import type { StyleRule } from "../sheets/style-rule.js";
import { INLINE_ATTRIBUTE, withoutInlined } from "../tags/inlined.js";
import { type BodySigns, patternsFor } from "./body-signs.js";
import { HeadFinder } from "./head.js";
import { POLICY_SIGNS, StylePolicy } from "./policy.js";
import { SCRIPTED_TABLE_SIGNS, ScriptedParts } from "./scripted-parts.js";
import { BLOCK_ATTRIBUTE } from "./stored-format.js";
import { isSwapped, SWAPPED_SIGNS } from "./swapped.js";
import { TableStyles } from "./table-styles.js";

const TAKES_BGCOLOR = new Set(["body", "table", "thead", "tbody", "tfoot", "tr", "td", "th"]);
const IN_COLORED_STYLE = /color|background/i;
const INLINE_COLOR_SIGNS: BodySigns = {
  names: ["color"],
  afterEquals: [String.raw`(?<=style\s*=)\s*(?:"[^"]*?|'[^']*?|[^\s>]*?)(?:${IN_COLORED_STYLE.source})`],
};
const SIGNS = patternsFor(INLINE_COLOR_SIGNS, POLICY_SIGNS, SCRIPTED_TABLE_SIGNS, SWAPPED_SIGNS);
const MAY_ADD_STYLES = /<(?:link|script)/gi;
const TABLE = /<table/gi;

/** What the style block needs to know of a page. Only a finished scan gives it. */
export interface PageFacts {
  inlineColors: InlineColors;
  themePrint: ThemePrint;
  tableRules: StyleRule[];
  /** Where a new block goes. */
  headEnd: number;
  /** The elements that need their own copy of the block. */
  carriers: PageElement[];
  scripts: ScriptedParts;
  policy: StylePolicy;
}

/** Gathers the facts during the scan that reads the markers. */
export class NeedsReader implements Visitor {
  private readonly colors = {
    style: new Set<string>(),
    color: new Set<string>(),
    bgcolor: new Set<string>(),
  };
  private knownPrint: ThemePrint = "none";

  private readonly head: HeadFinder;
  private readonly tableStyles: TableStyles;
  private readonly swapped: PageElement[] = [];
  private readonly scripts: ScriptedParts;
  private readonly policy = new StylePolicy();

  constructor(
    private readonly page: PageText,
    /** A body that starts before this offset is read in any case. */
    private readonly neededUntil: number,
  ) {
    this.scripts = new ScriptedParts(page.text);
    this.head = new HeadFinder(page);
    this.tableStyles = new TableStyles(page.text);
  }

  finish(): PageFacts {
    const { head, scripts, policy, colors } = this;
    const { rules, templates } = this.tableStyles.read();
    return {
      inlineColors: { style: [...colors.style], color: [...colors.color], bgcolor: [...colors.bgcolor] },
      // Nothing is known of the page that a fragment ends up in.
      themePrint: head.isDocument ? this.knownPrint : "reset",
      tableRules: rules,
      headEnd: head.end,
      carriers: [...templates, ...this.swapped],
      scripts,
      policy,
    };
  }

  open(element: PageElement): void {
    const { kind } = element;
    this.head.open(element);
    this.tableStyles.open(element);
    if (kind.isMetadata && !element.template) this.policy.open(element);
    if (element.attributes.length === 0 || element.isForeign || element.isSkipped) return;
    if (isSwapped(element, this.page.text)) this.swapped.push(element);
    if (kind.name === "link" && /stylesheet/i.test(attributeOf(element, "rel") ?? "")) {
      this.expect("reset");
    }
    // What `--inline` wrote is no colour of the page's own.
    const before = findAttribute(element, INLINE_ATTRIBUTE) && withoutInlined(element);
    for (const attribute of element.attributes) {
      const { name } = attribute;
      const own = before && name in before ? (before[name] ?? "") : undefined;
      const raw = own ?? attribute.raw;
      if (raw === "") continue;
      const isColor =
        (name === "style" && IN_COLORED_STYLE.test(raw)) ||
        (name === "color" && kind.name === "font") ||
        (name === "bgcolor" && TAKES_BGCOLOR.has(kind.name));
      if (isColor) this.colors[name].add(own ?? decodeAttribute(raw));
    }
  }

  close(element: PageElement): void {
    const { name } = element.kind;
    if (name === "style") this.readStyle(element);
    // A script may add styles.
    else if (name === "script") this.expect("rules");
    this.scripts.close(element);
    this.head.close(element);
    this.tableStyles.close(element);
  }

  text(start: number, end: number, parent: PageElement | undefined): void {
    this.head.text(start, end, parent);
  }

  stray(kind: Kind, start: number): void {
    this.head.stray(kind, start);
  }

  skipsBody(start: number): boolean {
    const follows = (sign: RegExp): boolean => isFoundFrom(this.page.text, start, sign);
    if (
      start < this.neededUntil ||
      SIGNS.some(follows) ||
      (this.knownPrint !== "reset" && follows(MAY_ADD_STYLES))
    ) {
      return false;
    }
    return !this.tableStyles.hasColoredSheet || !follows(TABLE);
  }

  /** A cautious guess without parsing: to expect too much only adds print rules. */
  private readStyle(style: PageElement): void {
    if (findAttribute(style, BLOCK_ATTRIBUTE)) return;
    const css = this.page.text.slice(style.start, style.contentEnd);
    const hasPrintRules = /print|not screen/i.test(css);
    if (/@import/i.test(css) || (hasPrintRules && /important|\*\s*[,{]/i.test(css))) this.expect("reset");
    else if (hasPrintRules) this.expect("rules");
  }

  private expect(print: ThemePrint): void {
    if (this.knownPrint !== "reset") this.knownPrint = print;
  }
}
