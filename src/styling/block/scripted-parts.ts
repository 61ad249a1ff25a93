import { excerpt } from "../../base/diagnostics.js";
import type { UnmatchedNames } from "../../base/unmatched-names.js";
import type { Warn } from "../../page/draft.js";
import { attributeOf, findAttribute, type PageElement } from "../../page/element.js";
import { TAG_PATTERN } from "../tags/tag.js";
import type { Vocabulary } from "../tags/vocabulary.js";

const PLUGIN = "convert it while the site is built, with the plugin highlight-html/";
const FRAMEWORKS = {
  Docusaurus: `${PLUGIN}docusaurus`,
  VitePress: `${PLUGIN}vitepress`,
  VuePress: `${PLUGIN}markdown-it`,
  "Next.js": `${PLUGIN}rehype`,
  Nuxt: `${PLUGIN}rehype`,
  Gatsby: `${PLUGIN}rehype`,
  SvelteKit: `${PLUGIN}rehype`,
};
type Framework = keyof typeof FRAMEWORKS;

const BY_ROOT_ID = new Map<string | undefined, Framework>([
  ["__docusaurus", "Docusaurus"],
  ["__next", "Next.js"],
  ["__nuxt", "Nuxt"],
  ["___gatsby", "Gatsby"],
]);
const BY_SCRIPT: [RegExp, Framework][] = [
  [/^\s*\(?self\.__next_f/, "Next.js"],
  [/^\s*\{\s*__sveltekit_/, "SvelteKit"],
];

/** These are on the scripts that hold the data of an htmlwidget, and of rmarkdown's paged table. */
export const WIDGET_ATTRIBUTE = "data-for";
export const PAGED_TABLE_ATTRIBUTE = "data-pagedtable-source";
/** Tells the widgets that are tables, DT and reactable, by their data. */
const OF_A_TABLE = /"container":"<table|"name":"Reactable"/;
const TAG_IN_DATA = new RegExp(
  String.raw`(?<=["\s{]|<|&lt;|\\u003c)${TAG_PATTERN.replaceAll("[^\\s{}<>]", '[^\\s{}<>"]')}(?=["\s])`,
  "g",
);
const REMEDY = "print it as a plain table, as knitr::kable does, or style it in the widget";

/** Notes what scripts will draw or draw again, which no edit of the page can reach. */
export class ScriptedParts {
  private readonly tables: { start: number; data: string }[] = [];
  /** The figures of flexdashboard's value boxes, of which its script keeps only the text. */
  private readonly boxValues: { start: number; data: string }[] = [];
  private framework: Framework | undefined;

  constructor(private readonly source: string) {}

  close(element: PageElement): void {
    const { name } = element.kind;
    if (name === "div") this.framework ??= BY_ROOT_ID.get(findAttribute(element, "id")?.raw);
    else if (name === "span" && findAttribute(element, "class")?.raw === "value-output") {
      this.boxValues.push({
        start: element.start,
        data: this.source.slice(element.contentStart, element.contentEnd),
      });
    } else if (name === "meta" && attributeOf(element, "name") === "generator") {
      this.framework ??= /^(?:VitePress|VuePress)/.exec(attributeOf(element, "content") ?? "")?.[0] as
        Framework | undefined;
    } else if (name === "script" && !element.isSkipped) {
      const { start, contentStart, contentEnd } = element;
      const data = this.source.slice(contentStart, contentEnd);
      this.framework ??= BY_SCRIPT.find(([opening]) => opening.test(data.slice(0, 100)))?.[1];
      const isWidget = findAttribute(element, WIDGET_ATTRIBUTE) !== undefined && OF_A_TABLE.test(data);
      if (isWidget || findAttribute(element, PAGED_TABLE_ATTRIBUTE)) this.tables.push({ start, data });
    }
  }

  /** Warns where a table or box that a script draws holds tags, or is one that a rule is meant for. */
  warnOfTables(vocabulary: Vocabulary, warn: Warn, isRuled?: (data: string) => boolean): void {
    const tagIn = (data: string): string | undefined =>
      data.match(TAG_IN_DATA)?.find((typed) => vocabulary.resolve(typed) !== undefined);
    for (const { start } of this.boxValues.filter(({ data }) => tagIn(data))) {
      const problem = "a script draws this value box, and drops the colour of its figure";
      warn("script-table", start, () => `${problem}; mark the caption, or use valueBox's color`);
    }
    for (const { start, data } of this.tables) {
      const tag = tagIn(data);
      if (tag === undefined && !isRuled?.(data)) continue;
      const subject =
        tag === undefined ? "rules and --digits do not reach it" : `${excerpt(tag)} stays as text in it`;
      warn("script-table", start, () => `a script draws this table, so ${subject}; ${REMEDY}`);
    }
  }

  /** Warns once for the whole run, since every page of such a site has the same fault. */
  warnOfHydration(unmatched: UnmatchedNames): void {
    const { framework } = this;
    if (framework === undefined) return;
    const message = `${framework} draws its pages again in the browser, which brings the raw text back; ${FRAMEWORKS[framework]}`;
    unmatched.note("hydrated-page", framework, false, () => message);
  }
}
