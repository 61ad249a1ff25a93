import type { UnmatchedNames } from "../../base/unmatched-names.js";
import { attributeOf, findAttribute, type PageElement } from "../../page/element.js";
import type { BodySigns } from "./body-signs.js";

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
/** In the data of DT and of reactable. */
const OF_A_TABLE = /"container":"<table|"name":"Reactable"/;

/** On the scripts that hold the data of an htmlwidget, and of rmarkdown's paged table. */
const [WIDGET_ATTRIBUTE, PAGED_TABLE_ATTRIBUTE] = ["data-for", "data-pagedtable-source"];
export const SCRIPTED_TABLE_SIGNS: BodySigns = {
  names: [WIDGET_ATTRIBUTE],
  bareNames: [PAGED_TABLE_ATTRIBUTE],
};

/** Notes what scripts will draw or draw again, which no edit of the page can reach. */
export class ScriptedParts {
  /** The scripts that hold a table's data. */
  readonly tables: PageElement[] = [];
  private framework: Framework | undefined;

  constructor(private readonly source: string) {}

  close(element: PageElement): void {
    const { name } = element.kind;
    if (name === "div") this.framework ??= BY_ROOT_ID.get(findAttribute(element, "id")?.raw);
    else if (name === "meta" && attributeOf(element, "name") === "generator") {
      this.framework ??= /^(?:VitePress|VuePress)/.exec(attributeOf(element, "content") ?? "")?.[0] as
        Framework | undefined;
    } else if (name === "script" && !element.isSkipped) {
      const content = this.source.slice(element.contentStart, element.contentEnd);
      this.framework ??= BY_SCRIPT.find(([start]) => start.test(content.slice(0, 100)))?.[1];
      const isWidget = findAttribute(element, WIDGET_ATTRIBUTE) !== undefined && OF_A_TABLE.test(content);
      if (isWidget || findAttribute(element, PAGED_TABLE_ATTRIBUTE)) this.tables.push(element);
    }
  }

  /** Once for a run, since every page of such a site has the same fault. */
  warnOfHydration(unmatched: UnmatchedNames): void {
    const { framework } = this;
    if (framework === undefined) return;
    const message = `${framework} draws its pages again in the browser, which brings the raw text back; ${FRAMEWORKS[framework]}`;
    unmatched.note("hydrated-page", framework, false, () => message);
  }
}
