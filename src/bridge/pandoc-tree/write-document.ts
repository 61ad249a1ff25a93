import { OPTIONS_KEY } from "../../base/options/options.js";
import { UNREAD_ATTRIBUTE } from "../../page/marked-elements.js";
import { escapeHtml } from "../../page/text.js";
import { type Attributes, NEUTRAL_TAG, NumberedHtml } from "../numbered-html.js";
import { writeRawTable } from "../raw-tables/raw-table-html.js";
import type { RawTable } from "../raw-tables/raw-table.js";
import { attributesOf } from "./attr.js";
import { BOOKDOWN_SIGN, RAW_FORMULA, RAW_PICTURE } from "./compared-raw.js";
import { readWords, writeFormula, writeWord } from "./inline-words.js";
import {
  type Attr,
  type Block,
  type Caption,
  type Document,
  type Inline,
  isRendered,
  type MetaValue,
  type PandocRow,
  type PandocTable,
  QUOTES,
  type RawNode,
  type Styling,
} from "./pandoc-nodes.js";
import { type PandocSlot, RAW_END, RAW_HTML, TITLE_ATTRIBUTE } from "./slots.js";

type LinkOrImage = Extract<Inline, { t: "Link" | "Image" }>;

/** The tables that were read in a raw node, and the raw text outside their cells. */
export type RawTablesOf = (node: RawNode) => { tables: readonly RawTable[]; rest: string } | undefined;

const STYLINGS: Record<Styling, string> = {
  Emph: "em",
  Underline: "u",
  Strong: "strong",
  Strikeout: "del",
  Superscript: "sup",
  Subscript: "sub",
  SmallCaps: NEUTRAL_TAG,
};
/** The metadata fields whose name is also their class in Pandoc's HTML. */
const TITLE_BLOCK = new Set(["title", "subtitle", "author", "date", "abstract"]);
/** Of an author's details, every format shows the name. Quarto's templates read `authors` or `by-author`. */
const AUTHOR_NAME = new Set(["name", "literal"]);
const UNREAD: Attributes = { [UNREAD_ATTRIBUTE]: "" };
/** The link tells the core that the page will have a theme, whose colours are unknown. */
const HEAD = '<head><link rel="stylesheet" href="theme.css"></head>';

/** A document as the page that Pandoc would make of it. */
export class NumberedDocument extends NumberedHtml<PandocSlot> {
  readonly html: string;
  /** Footnotes, descriptions and the like. They are written last, so that no marker in the text runs through them. */
  private readonly asides: string[] = [];
  private readonly hasBibliography: boolean;

  constructor(
    { meta, blocks }: Document,
    /** Whether a selector for a heading finds its whole section. */
    private readonly hasSections: boolean,
    private readonly rawTablesOf?: RawTablesOf,
    /** Matches need the text as Pandoc will write it, such as a quotation with its marks. */
    private readonly isSearched = false,
    /** For `--since`: the names of the raw formats that the output shows. */
    private readonly comparedRaw?: RegExp,
  ) {
    super();
    this.hasBibliography = (meta.bibliography ?? meta.references) !== undefined;
    const fields = Object.entries(meta)
      .filter(([key]) => key !== OPTIONS_KEY)
      .map(([key, value]) => {
        const classes: Attributes = TITLE_BLOCK.has(key) ? { class: key } : {};
        const isShown = TITLE_BLOCK.has(key) || key === "authors" || key === "by-author";
        return this.element("div", { isScaffold: true }, this.metaValue(value, isShown), classes);
      });
    const main = this.blocksIn("main", {}, blocks);
    this.html = `<!doctype html><html>${HEAD}<body>${fields.join("")}${main}${this.asides.join("")}</body></html>`;
  }

  /** Without `content`, the element is void. */
  private element(name: string, slot: PandocSlot, content?: string, others?: Attributes): string {
    const startTag = this.startTag(name, slot, { ...(slot.attr && attributesOf(slot.attr)), ...others });
    return content === undefined ? startTag : `${startTag}${content}</${name}>`;
  }

  /** The core may read the text, but no change to the text comes back. */
  private sealed(name: string, slot: PandocSlot, text = "", others?: Attributes): string {
    return this.element(name, slot, escapeHtml(text), others);
  }

  private metaValue(value: MetaValue | undefined, isShown: boolean): string {
    if (value?.t === "MetaString" && ((isShown && this.isSearched) || /[{<][#.]/.test(value.c))) {
      Object.assign(value, { t: "MetaInlines", c: readWords(escapeHtml(value.c)) });
    }
    if (value?.t === "MetaInlines") return this.inlinesIn("div", {}, value.c, unreadUnless(isShown));
    if (value?.t === "MetaBlocks") return this.blocksIn("div", {}, value.c, unreadUnless(isShown));
    const parts =
      value?.t === "MetaList" || value?.t === "MetaMap" ? Object.entries<MetaValue | undefined>(value.c) : [];
    return parts
      .map(([key, part]) =>
        this.metaValue(part, isShown && (value?.t === "MetaList" || AUTHOR_NAME.has(key))),
      )
      .join("");
  }

  private inlinesIn(name: string, slot: PandocSlot, list: Inline[], others?: Attributes): string {
    const content = list.map((node, at) => this.inline(node) + swallowedSpace(node, list[at + 1])).join("");
    const [open = "", close = ""] = slot.marks ?? [];
    return this.element(name, { ...slot, list, holds: "inlines" }, open + content + close, others);
  }

  private blocksIn(name: string, slot: PandocSlot, list: Block[], others?: Attributes): string {
    return this.element(name, { ...slot, list, holds: "blocks" }, this.blocks(list), others);
  }

  private partsIn<T>(
    name: string,
    slot: PandocSlot,
    list: T[],
    write: (part: T, index: number) => string,
  ): string {
    return this.element(name, { ...slot, list }, list.map(write).join(""));
  }

  private inline(value: Inline): string {
    switch (value.t) {
      case "Str":
        return this.comparedRaw ? this.comparedWord(value.c) : writeWord(value.c);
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
        return this.comparedRaw?.test(value.c[0]) && RAW_FORMULA.test(value.c[1])
          ? this.sealed(NEUTRAL_TAG, { value }, value.c[1], { class: "math display" })
          : this.rawPictures(value) + this.rawPart(NEUTRAL_TAG, value);
      case "Span":
        return this.inlinesIn("span", { value, attr: value.c[0] }, value.c[1]);
      case "Quoted":
        return this.inlinesIn(
          "q",
          { value, ...(this.isSearched && { marks: QUOTES[value.c[0].t] }) },
          value.c[1],
        );
      case "Link":
        return this.inlinesIn("a", slotWithTarget(value), value.c[1], targetOf(value, "href"));
      case "Image":
        // Pandoc 2 marks a figure by this title, and shows its description as the caption.
        this.setAside("figcaption", value.c[1], value.c[2][1].startsWith("fig:"));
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
          ...(this.comparedRaw && { "data-cites": works }),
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
    if (!this.comparedRaw?.test(language)) return "";
    const pictures = Array.from(text.matchAll(RAW_PICTURE), ([, src = ""]) =>
      this.element("img", { isScaffold: true }, undefined, { src }),
    ).join("");
    return t === "RawBlock" && pictures ? this.element("p", { isScaffold: true }, pictures) : pictures;
  }

  /** A comparison needs a figure's caption in its place, so that a removed caption comes back there. */
  private paragraph(value: Extract<Block, { t: "Plain" | "Para" }>): string {
    const before = this.asides.length;
    const html = this.inlinesIn("p", { value }, value.c);
    const isFigure = this.comparedRaw && value.c.length === 1 && value.c[0]?.t === "Image";
    return isFigure && this.asides.length > before ? html + (this.asides.pop() ?? "") : html;
  }

  /** Raw text that is not HTML is hidden, but written all the same, so that an edition can find leaks in it. */
  private rawPart(name: string, value: RawNode): string {
    const [language, text] = value.c;
    if (RAW_HTML.test(language)) return this.comment({ value }) + text + RAW_END;
    const hidden = { hidden: "", class: "highlight-skip" };
    const read = this.rawTablesOf?.(value);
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

  private setAside(name: string, list: Inline[] | null, isShown = false): void {
    if (list && list.length > 0) {
      this.asides.push(this.element("aside", {}, this.inlinesIn(name, {}, list, unreadUnless(isShown))));
    }
  }

  private note(value: Extract<Inline, { t: "Note" }>): string {
    const id = `hh-note-${this.slots.length}`;
    const mark = this.sealed("a", { value, isScaffold: true }, "", { href: `#${id}`, class: "footnote-ref" });
    const item = this.blocksIn("li", {}, value.c, { id });
    this.asides.push(this.element("ol", { isScaffold: true }, item, { class: "footnotes" }));
    return mark;
  }

  private blocks(list: readonly Block[]): string {
    let html = "";
    const sections: { level: number; attr: Attr; before: string }[] = [];
    const closeSections = (level: number): void => {
      for (let last = sections.at(-1); last && last.level >= level; last = sections.at(-1)) {
        html = last.before + this.element("section", { isScaffold: true }, html, attributesOf(last.attr));
        sections.pop();
      }
    };
    for (const block of list) {
      if (this.hasSections && block.t === "Header") {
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
        if (!this.isSearched) return this.sealed("pre", { value, attr }, text);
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
        return this.element("table", { value, attr: value.c[0] }, this.tableParts(value.c));
      default:
        return this.sealed("div", { value });
    }
  }

  private caption(name: string, [short, long]: Caption): string {
    this.setAside("div", short);
    return long.length > 0 ? this.blocksIn(name, {}, long) : "";
  }

  private tableParts([, caption, columns, head, bodies, foot]: PandocTable): string {
    const rows = (name: string, attr: Attr, list: PandocRow[], headerCells: number): string =>
      list.length > 0 ? this.partsIn(name, { attr }, list, (row) => this.row(row, headerCells)) : "";
    return [
      this.caption("caption", caption),
      this.partsIn("colgroup", {}, columns, (value) => this.element("col", { value })),
      rows("thead", ...head, Infinity),
      ...bodies.map(
        ([attr, headerColumns, ownHead, list]) =>
          rows("tbody", attr, ownHead, Infinity) + rows("tbody", attr, list, headerColumns),
      ),
      rows("tfoot", ...foot, 0),
    ].join("");
  }

  private row(row: PandocRow, headerCells: number): string {
    return this.partsIn("tr", { value: row, attr: row[0] }, row[1], (cell, index) => {
      const [attr, , rowSpan, columnSpan, blocks] = cell;
      const update = ({ colspan = "1" }: Attributes): void => void (cell[3] = Number(colspan));
      return this.blocksIn(index < headerCells ? "th" : "td", { value: cell, attr, update }, blocks, {
        ...(rowSpan > 1 && { rowspan: String(rowSpan) }),
        ...(columnSpan > 1 && { colspan: String(columnSpan) }),
      });
    });
  }
}

function unreadUnless(isShown: boolean): Attributes {
  return isShown ? {} : UNREAD;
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

/** Pandoc makes the space after a TeX command part of the command, but a hashtag needs a space before it. */
function swallowedSpace(node: Inline, next: Inline | undefined): string {
  return node.t === "RawInline" && node.c[1].endsWith(" ") && next?.t === "Str" && /^[#.]./.test(next.c)
    ? " "
    : "";
}
