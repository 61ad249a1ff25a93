import {
  type Attr,
  type Block,
  type Inline,
  isFromPandoc3,
  isPandoc2Figure,
  isRaw,
  isRendered,
  isSpace,
  type MetaValue,
  namesBibliography,
  type Node,
  nodesWithin,
  type PandocCell,
  type PandocTable,
  replaceNodes,
  rowsOf,
  spelledQuote,
  type Styling,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { readsOn } from "../../styling/color/contrast.js";
import { BLACK, type Rgba } from "../../styling/color/rgba.js";
import type { DocumentLooks, LookWriter } from "../documents/look-writer.js";
import { besideDisplayMaths, isDisplayMaths, liftDisplayMaths } from "./display-maths.js";
import {
  needsRawRuns,
  type RunFormat,
  UNSHOWN,
  withLanguage,
  withLook,
  withMark,
  withSpan,
  withStyle,
} from "./run-format.js";
import { inStylingNodes, styleParagraphs } from "./styling-nodes.js";
import { fillCorner, fillWordCells, wordCellsOf } from "./word-cells.js";
import { canHideCopy, hiddenCopyOf, padded, runOf } from "./word-runs.js";

const SHOWN_METADATA = ["title", "subtitle", "author", "date", "abstract", "toc-title"];
const STYLINGS: Record<Styling, RunFormat> = {
  Strong: { bold: true },
  Emph: { italic: true },
  Underline: { underline: true },
  Strikeout: { strike: true },
  SmallCaps: { smallCaps: true },
  Superscript: { position: "superscript" },
  Subscript: { position: "subscript" },
};

/** Coloured text becomes raw runs. Pandoc still writes the links, bookmarks, notes, paragraphs and tables. */
export const writeWordLooks: LookWriter = (input) => {
  const { meta, blocks } = input.document;
  const writer = new WordLookWriter(input);
  // Pandoc 2 names the document's language only in the styles, and Pandoc 3.11 in each run too.
  const language = isFromPandoc3(input.document) ? wordIn(meta.lang) : undefined;
  const page: RunFormat = { isRightToLeft: wordIn(meta.dir) === "rtl", language };
  for (const key of SHOWN_METADATA) writer.write(meta[key], { ...page, isAlsoString: true });
  writer.write(blocks, page);
};

class WordLookWriter {
  constructor(private readonly input: DocumentLooks) {}

  write(part: unknown, format: RunFormat): void {
    replaceNodes(part, (node) => this.replace(node, format));
  }

  private replace(node: Node, format: RunFormat): Node[] | undefined {
    switch (node.t) {
      case "Str":
      case "Space":
      case "SoftBreak":
        return this.runs(textOf(node) ?? "", format);
      case "Code":
        return this.runs(node.c[1], withStyle(format, "Verbatim Char"));
      case "Quoted":
        return needsRawRuns(format) ? this.inlines(spelledQuote(node.c), format) : undefined;
      case "Strong":
      case "Emph":
      case "Underline":
      case "Strikeout":
      case "SmallCaps":
      case "Superscript":
      case "Subscript":
        node.c = this.inlines(node.c, { ...format, ...STYLINGS[node.t] });
        break;
      case "Span":
        node.c[1] = this.spanContent(...node.c, format);
        break;
      case "Link":
        node.c[1] = this.inlines(node.c[1], { ...withStyle(format, "Hyperlink"), isLink: true });
        break;
      case "Cite":
        if (!isRendered(node.c[1]) && namesBibliography(this.input.document.meta)) {
          const what =
            "colours on citations (put --citeproc before the filter, and in R Markdown also set citeproc: false)";
          this.leaveOut(what, format);
          const prefixes = nodesWithin(node.c[0].map(({ citationPrefix }) => citationPrefix));
          if (prefixes.some((part) => part.t === "Span" && this.input.looks.has(part.c[0]))) {
            this.input.cannotShow(what);
          }
        }
        node.c[1] = this.inlines(node.c[1], format);
        break;
      case "Image":
        if (isPandoc2Figure(node)) this.write(node.c[1], { ...format, isAlsoString: true });
        break;
      case "Math":
        this.leaveOut(UNSHOWN.maths, format);
        break;
      case "CodeBlock":
        this.leaveOut("colours on code blocks", format);
        break;
      case "Note":
        this.write(node.c, { language: format.language, isRightToLeft: format.isRightToLeft });
        break;
      case "Plain":
      case "Para":
        node.c = this.paragraph(node.c, format);
        break;
      case "Div":
        this.write(node.c[1], {
          ...withLanguage(format, node.c[0]),
          ...(isQuartoTitle(...node.c) && { isAlsoString: true }),
        });
        break;
      case "Table":
        this.table(node.c, format);
        break;
      default:
        return undefined;
    }
    return [node];
  }

  private paragraph(inlines: Inline[], format: RunFormat): Inline[] {
    const content = liftDisplayMaths(inlines, (attr) => {
      const look = this.input.looks.get(attr);
      if (look) this.leaveOut(UNSHOWN.maths, withLook(format, look));
      // An id cannot be on two spans.
      return look !== undefined && attr[0] === "";
    });
    if (content.some(isDisplayMaths)) this.leaveOut(UNSHOWN.maths, format);
    return besideDisplayMaths(content, (text) => this.inlines(text, format));
  }

  private inlines(inlines: Inline[], format: RunFormat): Inline[] {
    const content = needsRawRuns(format) ? joinText(inlines) : inlines;
    this.write(content, format);
    return content;
  }

  private runs(text: string, format: RunFormat): Inline[] | undefined {
    if (!needsRawRuns(format)) return undefined;
    if (!format.isAlsoString) return [runOf(text, format)];
    if (canHideCopy(format)) return [runOf(text, format), ...hiddenCopyOf(text)];
    this.leaveOut('colours in titles and captions on a style with "--" in its name', format);
    return undefined;
  }

  private spanContent(attr: Attr, content: Inline[], around: RunFormat): Inline[] {
    const [id, classes, pairs] = attr;
    // This span holds the text of a comment in the margin, which takes no look from the page.
    if (classes.includes("comment-start")) return this.inlines(content, {});
    const isMark =
      classes.join(" ") === "mark" && id === "" && pairs.length === 0 && isFromPandoc3(this.input.document);
    const own = withSpan(isMark ? withMark(around, this.input.standard) : around, attr);
    const format = this.withLookOf(attr, own);
    const styled = inStylingNodes(this.inlines(content, format), format, around);
    const { fill, padding } = this.input.looks.get(attr) ?? {};
    return fill && padding ? padded(styled, padding, format) : styled;
  }

  private table(table: PandocTable, around: RunFormat): void {
    const [, [, caption], columns] = table;
    this.write(caption, { ...around, isOnFill: false, isAlsoString: true });
    const places = wordCellsOf(table);
    const corner = places?.[0]?.cell;
    const fills = new Map<PandocCell, Rgba>();
    for (const cell of rowsOf(table).flatMap(([, cells]) => cells)) {
      const [attr, , , , blocks] = cell;
      const fill = this.input.looks.get(attr)?.fill;
      const isFilled =
        fill && places && (readsOn(fill, BLACK, this.input.standard) || !nodesWithin(blocks).some(staysDark));
      // Blocks other than `Plain` have styles that may bring a fill of their own.
      const isOnFill = isFilled && cell !== corner && blocks.every(({ t }) => t === "Plain");
      const format = { ...this.withLookOf(attr, around), isOnFill };
      styleParagraphs(blocks, format, around);
      this.write(blocks, format);
      if (!fill) continue;
      if (!isFilled) {
        this.input.cannotShow(places ? UNSHOWN.darkCells : "whole cell fills in a table with uneven rows");
      } else if (cell !== corner) fills.set(cell, fill);
      else if (!fillCorner(cell, columns[0], fill, around.isRightToLeft ?? false)) {
        this.input.cannotShow("the whole fill of a top left cell that holds more than one paragraph");
      }
    }
    if (places) fillWordCells(places, fills);
  }

  private withLookOf(attr: Attr, around: RunFormat): RunFormat {
    const look = this.input.looks.get(attr);
    if (look?.decoration?.includes("overline")) this.input.cannotShow("overlines");
    return look ? withLook(around, look) : around;
  }

  private leaveOut(what: string, { color, fill, isOnFill }: RunFormat): void {
    if (color ?? (fill && !isOnFill)) this.input.cannotShow(what);
  }
}

/** Quarto reads a callout's title or a float's caption as a string, and takes one of raw runs alone for none. */
function isQuartoTitle([, , pairs]: Attr, blocks: readonly Block[]): boolean {
  return pairs.some(([key]) => key === "__quarto_custom_scaffold") && blocks.every(({ t }) => t === "Plain");
}

/** Whether Pandoc or Word alone writes some of the node's text, which then takes no colour from a look. */
function staysDark(node: Node): boolean {
  if (node.t === "Cite") return !isRendered(node.c[1]);
  if (isRaw(node)) return node.c[0] === "openxml";
  return ["Note", "Math", "CodeBlock", "BulletList", "OrderedList"].includes(node.t);
}

function textOf(node: Inline | undefined): string | undefined {
  if (isSpace(node)) return " ";
  return node?.t === "Str" ? node.c : undefined;
}

function wordIn(value: MetaValue | undefined): string | undefined {
  if (value?.t === "MetaInlines") return textOf(value.c[0]);
  return value?.t === "MetaString" ? value.c : undefined;
}

/** Joins words and spaces, so that a phrase becomes one run. */
function joinText(inlines: readonly Inline[]): Inline[] {
  const joined: Inline[] = [];
  for (const node of inlines) {
    const text = textOf(node);
    const last = joined.at(-1);
    if (text === undefined) joined.push(node);
    else if (last?.t === "Str") last.c += text;
    else joined.push({ t: "Str", c: text });
  }
  return joined;
}
