import { lazy, memoize } from "../../base/lazy.js";
import { attributeOf, findAttribute, type PageElement } from "../../page/element.js";
import { readPageRules } from "../sheets/parse-css.js";
import { isPaint, type StyleRule } from "../sheets/style-rule.js";
import { BLOCK_ATTRIBUTE, withoutCdata } from "./stored-format.js";

/** A sheet that colours the page, or has print rules, is a theme's. */
const OF_A_THEME =
  /@media[^{]{0,100}print|(?:^|[\s,}])(?:html|body|:root)\s*(?:,[^{}]{0,200})?\{[^{}]{0,1000}(?:color|background)/i;
const SETS_COLORS = /color|background/i;
const NAME = /[#.][\w-]+/g;
/** A selector such as `td.x` counts without a match: tinytable's script adds those classes later. */
const CELL_WITH_CLASS = /(?<![\w.#-])t[dh]\.[\w-]/;
const REMEMBERED_SHEETS = 20;

const rulesOf = memoize(readPageRules, REMEMBERED_SHEETS);

/**
 * Finds the rules that belong to a table rather than to the theme: those that name an id in a table, as
 * pandas' do, and, in a sheet that is no theme, those for a class in one, as gt's and flextable's are.
 */
export class TableStyles {
  private readonly styles: PageElement[] = [];
  private readonly ids = new Set<string>();
  private readonly classLists = new Set<string>();
  private depth = 0;
  private hasTable = false;

  constructor(private readonly source: string) {}

  open(element: PageElement): void {
    if (element.kind.name === "table") {
      this.depth++;
      this.hasTable = true;
    }
    if (this.depth === 0 || element.isProtected) return;
    for (const { name, raw } of element.attributes) {
      if (name === "id") this.ids.add(raw);
      else if (name === "class") this.classLists.add(raw);
    }
  }

  close(element: PageElement): void {
    const { name } = element.kind;
    if (name === "table") this.depth--;
    else if (name === "style" && isPageCss(element)) this.styles.push(element);
  }

  /** Whether a sheet read so far sets colours, which could be meant for a table further on. */
  get hasColoredSheet(): boolean {
    return this.styles.some((style) =>
      SETS_COLORS.test(this.source.slice(style.contentStart, style.contentEnd)),
    );
  }

  /** The rules, and the templates that hold some: a shadow root needs its own copy of the block. */
  read(): { rules: StyleRule[]; templates: PageElement[] } {
    const names = lazy(() => {
      const classes = [...this.classLists].flatMap((list) => list.split(/\s+/));
      return new Set([...[...this.ids].map((id) => `#${id}`), ...classes.map((name) => `.${name}`)]);
    });
    const styles = this.hasTable ? this.styles : [];
    const found = styles.map((style) => ({ style, rules: this.rulesIn(style, names) }));
    return {
      rules: found.flatMap(({ rules }) => rules),
      templates: found.flatMap(({ style, rules }) => (rules.length > 0 && style.template) || []),
    };
  }

  private rulesIn(style: PageElement, names: () => ReadonlySet<string>): StyleRule[] {
    const css = this.source.slice(style.contentStart, style.contentEnd);
    if (!SETS_COLORS.test(css)) return [];
    const isTheme = OF_A_THEME.test(css);
    const hasId = (text: string): boolean =>
      this.ids.size > 0 && namesIn(text, "#").some((id) => names().has(id));
    const hasClass = (text: string): boolean =>
      !isTheme && (CELL_WITH_CLASS.test(text) || namesIn(text, ".").some((name) => names().has(name)));
    // Most pages have no such sheet, and load no parser.
    if (!hasId(css) && !hasClass(css)) return [];

    const media = attributeOf(style, "media")?.trim() ?? "all";
    if (!/^(?:all|)$/i.test(media)) return [];
    return rulesOf(withoutCdata(css)).flatMap((rule) => {
      const selectors = rule.selectors.flatMap((entry) => {
        if (hasId(entry.element)) return entry;
        // Outside tables, the same class is the theme's business.
        return hasClass(lastCompoundOf(entry.element))
          ? { ...entry, element: entry.element + ":where(table, table *)" }
          : [];
      });
      const declarations = rule.declarations.filter(isPaint);
      return selectors.length > 0 && declarations.length > 0
        ? { conditions: rule.conditions, selectors, declarations }
        : [];
    });
  }
}

function isPageCss(style: PageElement): boolean {
  const isCss = /^(?:text\/css)?$/i.test(attributeOf(style, "type")?.trim() ?? "");
  return isCss && !style.isForeign && !style.isSkipped && !findAttribute(style, BLOCK_ATTRIBUTE);
}

function namesIn(css: string, sign: string): string[] {
  return css.match(NAME)?.filter((name) => name.startsWith(sign)) ?? [];
}

function lastCompoundOf(element: string): string {
  const bare = element.replace(/\[[^\]]*\]|\([^()]*\)/g, "");
  return bare.split(/[\s>+~]/).at(-1) ?? "";
}
