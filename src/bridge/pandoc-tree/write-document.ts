import { type Attributes, NEUTRAL_TAG } from "../numbered-html.js";
import { writeRawTable } from "../raw-tables/raw-table-html.js";
import type { RawTable } from "../raw-tables/raw-table.js";
import { attributesOf } from "./attr.js";
import { BOOKDOWN_SIGN, RAW_FORMULA, RAW_PICTURE } from "./compared-raw.js";
import { ElementWriter, UNREAD, unreadUnless } from "./element-writer.js";
import { writeFormula, writeWord } from "./inline-words.js";
import {
  type Attr,
  type Block,
  type Document,
  type Inline,
  isPandoc2Figure,
  isRendered,
  namesBibliography,
  QUOTES,
  type RawNode,
  type Styling,
} from "./pandoc-nodes.js";
import { type PandocSlot, RAW_END, RAW_HTML, TITLE_ATTRIBUTE } from "./slots.js";
import { writeMetadata } from "./write-metadata.js";
import { writeTableParts } from "./write-table.js";

type LinkOrImage = Extract<Inline, { t: "Link" | "Image" }>;

/** The tables that were read in a raw node, and the raw text outside their cells. */
export type RawTablesOf = (node: RawNode) => { tables: readonly RawTable[]; rest: string } | undefined;

interface WritingSettings {
  /** Whether a selector for a heading finds its whole section. */
  hasSections?: boolean;
  rawTablesOf?: RawTablesOf;
  /** Matches and comparisons need the text as Pandoc will write it, such as a quotation with its marks. */
  isSearched?: boolean;
  /** For `--since`: the names of the raw formats that the output shows. */
  comparedRaw?: RegExp | undefined;
}

const STYLINGS: Record<Styling, string> = {
  Emph: "em",
  Underline: "u",
  Strong: "strong",
  Strikeout: "del",
  Superscript: "sup",
  Subscript: "sub",
  SmallCaps: NEUTRAL_TAG,
};
/** The link tells the core that the page will have a theme, whose colours are unknown. */
const HEAD = '<head><link rel="stylesheet" href="theme.css"></head>';

/** A document as the page that Pandoc would make of it. */
export class NumberedDocument extends ElementWriter {
  readonly html: string;
  private readonly hasBibliography: boolean;

  constructor(
    { meta, blocks }: Document,
    private readonly settings: WritingSettings = {},
  ) {
    super();
    this.hasBibliography = namesBibliography(meta);
    const fields = writeMetadata(this, meta, settings.isSearched === true);
    const main = this.blocksIn("main", {}, blocks);
    this.html = `<!doctype html><html>${HEAD}<body>${fields}${main}${this.asides.join("")}</body></html>`;
  }

  protected inline(value: Inline): string {
    switch (value.t) {
      case "Str":
        return this.settings.comparedRaw ? this.comparedWord(value.c) : writeWord(value.c);
      case "Space":
        return " ";
      case "SoftBreak":
        return "\n";
      case "LineBreak":
        return this.element("br", { value });
      case "Code":
        return this.sealed("code", { value, attr: value.c[0] }, value.c[1]);
      case "Math":
        return this.sealed(NEUTRAL_TAG, { value }, writeFormula(value.c[1]), { class: "math inline" });
      case "RawInline":
        return this.settings.comparedRaw?.test(value.c[0]) && RAW_FORMULA.test(value.c[1])
          ? this.sealed(NEUTRAL_TAG, { value }, value.c[1], { class: "math display" })
          : this.rawPictures(value) + this.rawPart(NEUTRAL_TAG, value);
      case "Span":
        return this.inlinesIn("span", { value, attr: value.c[0] }, value.c[1]);
      case "Quoted":
        return this.inlinesIn(
          "q",
          { value, ...(this.settings.isSearched && { marks: QUOTES[value.c[0].t] }) },
          value.c[1],
        );
      case "Link":
        return this.inlinesIn("a", slotWithTarget(value), value.c[1], targetOf(value, "href"));
      case "Image":
        this.setAside("figcaption", value.c[1], isPandoc2Figure(value));
        return this.element("img", slotWithTarget(value), undefined, targetOf(value, "src"));
      case "Cite": {
        // citeproc will replace the source, and looks for a page number in the suffix.
        const isSource = this.hasBibliography && !isRendered(value.c[1]);
        for (const { citationPrefix, citationSuffix } of value.c[0]) {
          this.setAside("div", citationPrefix, isSource);
          this.setAside("div", citationSuffix);
        }
        const works = value.c[0].map(({ citationId }) => citationId).join(" ");
        return this.inlinesIn(NEUTRAL_TAG, { value }, value.c[1], {
          ...unreadUnless(!isSource),
          ...(this.settings.comparedRaw && { "data-cites": works }),
        });
      }
      case "Note":
        return this.note(value);
      default:
        return Object.hasOwn(STYLINGS, value.t)
          ? this.inlinesIn(STYLINGS[value.t], { value }, value.c)
          : this.sealed(NEUTRAL_TAG, { value });
    }
  }

  /** A reference of bookdown's is compared as a whole, like a formula, and a label not at all. */
  private comparedWord(word: string): string {
    const parts = word.split(BOOKDOWN_SIGN).map((c, at) => {
      if (at % 2 === 0) return writeWord(c);
      const slot = { value: { t: "Str", c } };
      return c.startsWith("@")
        ? this.sealed(NEUTRAL_TAG, slot, `[${c.slice("@ref(".length, -1)}]`, { class: "math inline" })
        : this.sealed(NEUTRAL_TAG, slot, c, UNREAD);
    });
    return parts.join("");
  }

  /** Stand-ins by which the pictures in raw LaTeX are compared. */
  private rawPictures({ t, c: [language, text] }: RawNode): string {
    if (!this.settings.comparedRaw?.test(language)) return "";
    const pictures = Array.from(text.matchAll(RAW_PICTURE), ([, src = ""]) =>
      this.element("img", { isScaffold: true }, undefined, { src }),
    ).join("");
    return t === "RawBlock" && pictures ? this.element("p", { isScaffold: true }, pictures) : pictures;
  }

  /** A comparison needs a figure's caption in its place, so that a removed caption comes back there. */
  private paragraph(value: Extract<Block, { t: "Plain" | "Para" }>): string {
    const before = this.asides.length;
    const html = this.inlinesIn("p", { value }, value.c);
    const isFigure = this.settings.comparedRaw && value.c.length === 1 && value.c[0]?.t === "Image";
    return isFigure && this.asides.length > before ? html + (this.asides.pop() ?? "") : html;
  }

  /** Raw text that is not HTML is hidden, but written all the same, so that an edition can find leaks in it. */
  private rawPart(name: string, value: RawNode): string {
    const [language, text] = value.c;
    if (RAW_HTML.test(language)) return this.comment({ value }) + text + RAW_END;
    const hidden = { hidden: "", class: "highlight-skip" };
    const read = this.settings.rawTablesOf?.(value);
    if (!read) return this.sealed(name, { value }, text, hidden);
    const tables = read.tables.map((table) =>
      writeRawTable(table, (tag, rawPart, content, others) =>
        this.element(tag, { rawPart }, content, others),
      ),
    );
    return this.element(
      name,
      { value },
      tables.join("") + this.sealed(name, { isScaffold: true }, read.rest, hidden),
    );
  }

  private note(value: Extract<Inline, { t: "Note" }>): string {
    const id = `hh-note-${this.slots.length}`;
    const mark = this.sealed("a", { value, isScaffold: true }, "", { href: `#${id}`, class: "footnote-ref" });
    const item = this.blocksIn("li", {}, value.c, { id });
    this.asides.push(this.element("ol", { isScaffold: true }, item, { class: "footnotes" }));
    return mark;
  }

  protected blocks(list: readonly Block[]): string {
    let html = "";
    const sections: { level: number; attr: Attr; before: string }[] = [];
    const closeSections = (level: number): void => {
      for (let last = sections.at(-1); last && last.level >= level; last = sections.at(-1)) {
        html = last.before + this.element("section", { isScaffold: true }, html, attributesOf(last.attr));
        sections.pop();
      }
    };
    for (const block of list) {
      if (this.settings.hasSections && block.t === "Header") {
        closeSections(block.c[0]);
        sections.push({ level: block.c[0], attr: block.c[1], before: html });
        html = "";
      }
      html += this.block(block);
    }
    closeSections(-Infinity);
    return html;
  }

  private block(value: Block): string {
    const item = (name: string) => (blocks: Block[]) => this.blocksIn(name, { value: blocks }, blocks);
    switch (value.t) {
      case "Plain":
        return `${this.inlinesIn(NEUTRAL_TAG, { value }, value.c)}\n`;
      case "Para":
        return this.paragraph(value);
      case "Header": {
        const [level, attr, content] = value.c;
        return this.inlinesIn(level >= 1 && level <= 6 ? `h${level}` : "p", { value, attr }, content);
      }
      case "LineBlock":
        return this.partsIn("div", { value }, value.c, (line) =>
          this.inlinesIn("div", { value: line }, line),
        );
      case "CodeBlock": {
        const [attr, text] = value.c;
        if (!this.settings.isSearched) return this.sealed("pre", { value, attr }, text);
        const classes: Attributes = attr[1].length > 0 ? { class: ["sourceCode", ...attr[1]].join(" ") } : {};
        return this.element("pre", { value, attr }, this.sealed("code", { isScaffold: true }, text, classes));
      }
      case "RawBlock":
        return this.rawPictures(value) + this.rawPart("div", value);
      case "BlockQuote":
        return this.blocksIn("blockquote", { value }, value.c);
      case "Div":
        return this.blocksIn(
          "div",
          { value, attr: value.c[0] },
          value.c[1],
          unreadUnless(!isQuartoData(value.c[0])),
        );
      case "BulletList":
        return this.partsIn("ul", { value }, value.c, item("li"));
      case "OrderedList":
        return this.partsIn("ol", { value }, value.c[1], item("li"));
      case "DefinitionList":
        return this.partsIn("dl", { value }, value.c, (entry) => {
          const [term, list] = entry;
          const content = this.inlinesIn("dt", {}, term) + list.map(item("dd")).join("");
          return this.element("div", { value: entry, list }, content);
        });
      case "HorizontalRule":
        return this.element("hr", { value });
      case "Figure": {
        const [attr, caption, list] = value.c;
        const content = this.blocks(list) + this.caption("figcaption", caption);
        return this.element("figure", { value, attr, list, holds: "blocks" }, content);
      }
      case "Table":
        return this.element("table", { value, attr: value.c[0] }, writeTableParts(this, value.c));
      default:
        return this.sealed("div", { value });
    }
  }
}

/** Quarto appends the texts of its navigation and `meta` tags in hidden divs, to have them rendered. */
function isQuartoData([id, classes]: Attr): boolean {
  return classes.includes("hidden") && [id, ...classes].some((name) => name.startsWith("quarto-"));
}

function targetOf({ c: [, , [url, title]] }: LinkOrImage, urlAttribute: string): Attributes {
  return { [urlAttribute]: url, ...(title && { [TITLE_ATTRIBUTE]: title }) };
}

/** An edition may rename the id that a link points to, or take a marker out of a title. */
function slotWithTarget(value: LinkOrImage): PandocSlot {
  const [attr, , target] = value.c;
  const update = ({ href = target[0], [TITLE_ATTRIBUTE]: title = "" }: Attributes): void =>
    void Object.assign(target, [href, title]);
  return { value, attr, update };
}
