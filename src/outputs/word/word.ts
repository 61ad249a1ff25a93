import {
  type Attr,
  type PandocCell,
  type Inline,
  isRendered,
  type Node,
  replaceNodes,
  rowsOf,
  spelledQuote,
  type Styling,
  type PandocTable,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { readsOn } from "../../styling/color/contrast.js";
import { BLACK, type Rgba } from "../../styling/color/rgba.js";
import type { LookWriter, DocumentLooks } from "../documents/look-writer.js";
import { fillWordCells } from "./cell-fills.js";
import { fillCorner } from "./corner-fill.js";
import { holdsUncoloredText } from "./own-color.js";
import {
  type Format,
  needsRawRuns,
  withLanguage,
  withLook,
  withMark,
  withSpan,
  withStyle,
} from "./run-format.js";
import { padded } from "./run-padding.js";
import { inStylingNodes, styleParagraphs } from "./styling-nodes.js";
import { slotsOf } from "./word-grid.js";
import { canHideCopy, hiddenCopyOf, runOf } from "./word-runs.js";

interface Place extends Format {
  /** Pandoc also reads the text here as a plain string, for a property or a description. */
  isAlsoString?: boolean;
}

const SHOWN_METADATA = ["title", "subtitle", "author", "date", "abstract", "toc-title"];
const STYLINGS: Record<Styling, Format> = {
  Strong: { bold: true },
  Emph: { italic: true },
  Underline: { underline: true },
  Strikeout: { strike: true },
  SmallCaps: { smallCaps: true },
  Superscript: { position: "superscript" },
  Subscript: { position: "subscript" },
};
const DARK_CELLS = "dark cell fills behind text that must stay dark (such as maths or a footnote mark)";

/** Coloured text becomes raw runs. All around it stays Pandoc's: links, bookmarks, notes, paragraphs, tables. */
export const writeWordLooks: LookWriter = (painting) => {
  const { meta, blocks } = painting.document;
  const painter = new WordPainter(painting);
  const direction = meta.dir?.t === "MetaInlines" ? textOf(meta.dir.c[0]) : meta.dir?.c;
  const page: Place = { isRightToLeft: direction === "rtl" };
  for (const key of SHOWN_METADATA) painter.paintWithin(meta[key], { ...page, isAlsoString: true });
  painter.paintWithin(blocks, page);
};

class WordPainter {
  constructor(private readonly painting: DocumentLooks) {}

  paintWithin(part: unknown, place: Place): void {
    replaceNodes(part, (node) => this.paint(node, place));
  }

  private paint(node: Node, place: Place): Node[] | undefined {
    switch (node.t) {
      case "Str":
      case "Space":
      case "SoftBreak":
        return this.runs(textOf(node) ?? "", place);
      case "Code":
        return this.runs(node.c[1], withStyle(place, "Verbatim Char"));
      case "Quoted":
        return needsRawRuns(place) ? this.inlines(spelledQuote(node.c), place) : undefined;
      case "Strong":
      case "Emph":
      case "Underline":
      case "Strikeout":
      case "SmallCaps":
      case "Superscript":
      case "Subscript":
        node.c = this.inlines(node.c, { ...place, ...STYLINGS[node.t] });
        break;
      case "Span":
        node.c[1] = this.spanContent(...node.c, place);
        break;
      case "Link":
        node.c[1] = this.inlines(node.c[1], { ...withStyle(place, "Hyperlink"), isLink: true });
        break;
      case "Cite":
        if (!isRendered(node.c[1]) && this.hasBibliography()) {
          this.leaveOut(
            "colours on citations (put --citeproc before the filter, and in R Markdown also set citeproc: false)",
            place,
          );
        }
        node.c[1] = this.inlines(node.c[1], place);
        break;
      case "Image":
        // Pandoc 2 marks a figure so, and shows its description as the caption.
        if (node.c[2][1].startsWith("fig:")) this.paintWithin(node.c[1], { ...place, isAlsoString: true });
        break;
      case "Math":
        this.leaveOut("colours on maths", place);
        break;
      case "CodeBlock":
        this.leaveOut("colours on code blocks", place);
        break;
      case "Note":
        this.paintWithin(node.c, { language: place.language, isRightToLeft: place.isRightToLeft });
        break;
      case "Plain":
      case "Para":
        node.c = this.inlines(node.c, place);
        break;
      case "Div":
        this.paintWithin(node.c[1], withLanguage(place, node.c[0]));
        break;
      case "Table":
        this.table(node.c, place);
        break;
      default:
        return undefined;
    }
    return [node];
  }

  private inlines(inlines: Inline[], place: Place): Inline[] {
    const content = needsRawRuns(place) ? joinText(inlines) : inlines;
    this.paintWithin(content, place);
    return content;
  }

  private runs(text: string, place: Place): Inline[] | undefined {
    if (!needsRawRuns(place)) return undefined;
    if (!place.isAlsoString) return [runOf(text, place)];
    if (canHideCopy(place)) return [runOf(text, place), ...hiddenCopyOf(text)];
    this.leaveOut('colours in titles and captions on a style with "--" in its name', place);
    return undefined;
  }

  private spanContent(attr: Attr, content: Inline[], around: Place): Inline[] {
    const [id, classes, pairs] = attr;
    // Its content is the text of a comment in the margin.
    if (classes.includes("comment-start")) return this.inlines(content, {});
    const isMark = classes.join(" ") === "mark" && id === "" && pairs.length === 0 && this.isPandoc3();
    const own = withSpan(isMark ? withMark(around) : around, attr);
    const place = this.withLookOf(attr, own);
    const painted = inStylingNodes(this.inlines(content, place), place, around);
    const { fill, padding } = this.painting.looks.get(attr) ?? {};
    return fill && padding ? padded(painted, padding, place) : painted;
  }

  private table(table: PandocTable, around: Place): void {
    const [, [, caption], columns] = table;
    this.paintWithin(caption, { ...around, isOnFill: false, isAlsoString: true });
    const slots = slotsOf(table);
    const corner = slots?.[0]?.cell;
    const fills = new Map<PandocCell, Rgba>();
    for (const cell of rowsOf(table).flatMap(([, cells]) => cells)) {
      const [attr, , , , blocks] = cell;
      const fill = this.painting.looks.get(attr)?.fill;
      const isFilled = fill && slots && (readsOn(fill, BLACK) || !holdsUncoloredText(blocks));
      // Other blocks have styles that may bring a fill of their own.
      const isOnFill = isFilled && cell !== corner && blocks.every(({ t }) => t === "Plain");
      const place = { ...this.withLookOf(attr, around), isOnFill };
      styleParagraphs(blocks, place, around);
      this.paintWithin(blocks, place);
      if (!fill) continue;
      if (!isFilled) {
        this.painting.cannotShow(slots ? DARK_CELLS : "whole cell fills in a table with uneven rows");
      } else if (cell !== corner) fills.set(cell, fill);
      else if (!fillCorner(cell, columns[0], fill, around.isRightToLeft ?? false)) {
        this.painting.cannotShow("the whole fill of a top left cell that holds more than one paragraph");
      }
    }
    if (slots) fillWordCells(slots, fills);
  }

  private withLookOf(attr: Attr, around: Place): Place {
    const look = this.painting.looks.get(attr);
    if (look?.decoration?.includes("overline")) this.painting.cannotShow("overlines");
    return look ? withLook(around, look) : around;
  }

  private leaveOut(what: string, { color, fill, isOnFill }: Place): void {
    if (color ?? (fill && !isOnFill)) this.painting.cannotShow(what);
  }

  private hasBibliography(): boolean {
    const { bibliography, references } = this.painting.document.meta;
    return (bibliography ?? references) !== undefined;
  }

  private isPandoc3(): boolean {
    const [major = 1, minor = 0] = this.painting.document["pandoc-api-version"];
    return major > 1 || minor >= 23;
  }
}

function textOf(node: Inline | undefined): string | undefined {
  if (node?.t === "Space" || node?.t === "SoftBreak") return " ";
  return node?.t === "Str" ? node.c : undefined;
}

/** So that a phrase is one run, and not one for each word and space. */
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
