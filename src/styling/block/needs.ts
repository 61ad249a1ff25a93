import { memoize } from "../../base/lazy.js";
import type { PageText } from "../../page/draft.js";
import { attributeOf, findAttribute, type PageElement } from "../../page/element.js";
import type { Kind } from "../../page/kinds.js";
import type { Visitor } from "../../page/scan.js";
import { decodeAttribute, isFoundFrom } from "../../page/text.js";
import type { PaintFilter } from "../nesting/paint-filter.js";
import type { InlineColors } from "../paint/inline-colors.js";
import type { ThemePrint } from "../paint/paint-settings.js";
import type { StyleRule } from "../sheets/style-rule.js";
import { COLOR_ATTRIBUTE_END } from "../tags/built-in.js";
import { INLINE_ATTRIBUTE, withoutInlined } from "../tags/inlined.js";
import { unyieldedStyle, yieldedTo } from "../tags/yielded.js";
import { HeadFinder, isSwapped, SWAP_SIGNS } from "./place.js";
import { POLICY_ATTRIBUTES, StylePolicy } from "./policy.js";
import { PAGED_TABLE_ATTRIBUTE, ScriptedParts, WIDGET_ATTRIBUTE } from "./scripted-parts.js";
import { BLOCK_ATTRIBUTE } from "./stored-format.js";
import { TableStyles } from "./table-styles.js";

const TAKES_BGCOLOR = new Set(["body", "table", "thead", "tbody", "tfoot", "tr", "td", "th"]);
const IN_COLORED_STYLE = /color|background/i;
const anyOf = (words: readonly string[]): string => `(?:${words.join("|")})`;
const AFTER_NAME = String.raw`(?<=${anyOf([COLOR_ATTRIBUTE_END, WIDGET_ATTRIBUTE, ...POLICY_ATTRIBUTES, ...SWAP_SIGNS.names])}\s*=)`;
const COLORED_STYLE = String.raw`(?<=style\s*=)\s*(?:"[^"]*?|'[^']*?|[^\s>]*?)(?:${IN_COLORED_STYLE.source})`;
/** A body with none of these attributes may be skipped. They share one search, which starts only at `=`. */
const signsBeside = memoize((classInUse) => {
  const signs = [AFTER_NAME, COLORED_STYLE, String.raw`\s*["']?${anyOf(SWAP_SIGNS.values)}`, classInUse];
  return new RegExp(`=${anyOf(signs.filter(Boolean))}`, "gi");
});
const PAGED_TABLE = new RegExp(PAGED_TABLE_ATTRIBUTE, "gi");
const MAY_ADD_STYLES = /<(?:link|script)/gi;
const TABLE = /<table/gi;

/** What the style block needs to know of a page. Only a finished scan gives it. */
export interface PageFacts {
  inlineColors: InlineColors;
  themePrint: ThemePrint;
  tableRules: StyleRule[];
  /** The elements that may have a colour before this run adds any. */
  painted: PageElement[];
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
  private readonly painted: PageElement[] = [];
  private readonly swapped: PageElement[] = [];
  private readonly scripts: ScriptedParts;
  private readonly policy = new StylePolicy();

  constructor(
    private readonly page: PageText,
    /** A body that starts before this offset is read in any case. */
    private readonly neededUntil: number,
    private readonly filter: PaintFilter,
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
      painted: this.painted,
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
    if (this.filter.passes(element)) this.painted.push(element);
    if (kind.isMetadata && !element.template) this.policy.open(element);
    if (element.attributes.length === 0 || element.isForeign || element.isSkipped) return;
    if (isSwapped(element, this.page.text)) this.swapped.push(element);
    if (kind.name === "link" && /stylesheet/i.test(attributeOf(element, "rel") ?? "")) this.expect("reset");
    // A style that `--inline` wrote is not the page's own, so the attributes are read as they were before.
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
      if (!isColor) continue;
      const value = own ?? decodeAttribute(raw);
      if (name === "style" && kind.isCell) this.addCellStyle(unyieldedStyle(element, value) ?? value);
      else this.colors[name].add(value);
    }
  }

  /** Under a tag that colours only its text, a cell keeps its fill but gets another `style`. The CSS serves both. */
  private addCellStyle(style: string): void {
    this.colors.style.add(style);
    if (style.includes("!") && /background/i.test(style)) this.colors.style.add(yieldedTo("text", style));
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
      follows(signsBeside(this.filter.classInUse ?? "")) ||
      follows(PAGED_TABLE)
    ) {
      return false;
    }
    if (this.knownPrint !== "reset" && follows(MAY_ADD_STYLES)) return false;
    return !this.tableStyles.hasColoredSheet || !follows(TABLE);
  }

  /** Guesses, without parsing, how a sheet may interfere in print. To expect too much only adds print rules. */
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
