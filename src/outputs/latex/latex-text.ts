import {
  type Attr,
  type Block,
  type Inline,
  type Node,
  replaceNodes,
  spelledQuote,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import { BLACK, rgba } from "../../styling/color/rgba.js";
import type { DocumentLooks } from "../documents/look-writer.js";
import { isBoxableDisplay, isBoxableTex } from "./boxable.js";
import { command, declareIn, group, guarded, isSpace, latexInline } from "./commands.js";
import { fillLatexCells } from "./latex-cells.js";
import { bandCommand, fontCommands, hasBand, paddingOf, type Pen, penWithin } from "./pen.js";

const UNDERLINE: Appearance = { decoration: "underline" };
const STRIKE: Appearance = { decoration: "line-through" };
/** Pandoc draws these with soul or ulem, which can hold none of our macros, and cannot break within a word's box. */
const CLASS_LOOKS = new Map<string, Appearance>([
  ["underline", UNDERLINE],
  ["ul", UNDERLINE],
  ["mark", { fill: rgba(255, 255, 0), color: BLACK }],
]);

const endsLine = (node: Inline | undefined): boolean =>
  node?.t === "LineBreak" || (node?.t === "Math" && node.c[0].t === "DisplayMath");

/** TeX would drop these, but not once they are filled. */
function withoutIdleSpaces(content: Inline[]): Inline[] {
  return content.filter(
    (node, at) => !isSpace(node) || !(endsLine(content[at - 1]) || endsLine(content[at + 1])),
  );
}

/** Walks a part of the document, and writes its looks as TeX around Pandoc's own nodes. */
export class TextPainter {
  /** Whether it wrote anything that may be set before the body. */
  paintedEarly = false;
  private isEarly = false;

  constructor(private readonly painting: DocumentLooks) {}

  /** For the metadata, and for beamer's headings, which may precede the first frame. */
  paintEarly(part: unknown, pen: Pen = {}): void {
    const { isEarly } = this;
    this.isEarly = true;
    this.paint(part, pen);
    this.isEarly = isEarly;
  }

  paint(part: unknown, pen: Pen = {}): void {
    replaceNodes(part, (node) => this.replace(node, pen));
  }

  private replace(node: Node, pen: Pen): Node[] | undefined {
    switch (node.t) {
      case "Span":
        return this.span(node.c, pen) ? [node] : undefined;
      case "Underline":
      case "Strikeout":
        if (!this.isPainted(node.c, pen)) return [node];
        return [group(this.inLook(node.c, node.t === "Underline" ? UNDERLINE : STRIKE, pen))];
      case "Note":
        this.paint(node.c);
        if (pen.color) declareIn(node.c, this.call(command("Note")));
        return [this.word(node, pen)];
      case "Code":
      case "CodeBlock":
        // The syntax colours were chosen for the page.
        if (pen.isOnFill) node.c[0][1] = [];
        return [node.t === "Code" ? this.word(node, pen) : node];
      case "Header":
        if (this.painting.format !== "beamer") return undefined;
        this.paintEarly(node.c, pen);
        return [node];
      case "Table":
        fillLatexCells(node.c, this.painting.looks, {
          paint: (blocks, look) => this.cell(blocks, look, pen),
          call: (tex) => this.call(tex),
        });
        this.paint(node.c[1], pen);
        return [node];
      default:
        return hasBand(pen) ? this.inBand(node, pen) : undefined;
    }
  }

  private inBand(node: Node, pen: Pen): Node[] | undefined {
    switch (node.t) {
      case "Space":
      case "SoftBreak":
        // The macro swallows the space itself, which stays for the plain text of bookmarks and the PDF's title.
        return [group([latexInline(`${this.call(command("Space"))}{}`), node])];
      case "Quoted": {
        const content = spelledQuote(node.c);
        this.paint(content, pen);
        return content;
      }
      case "Link":
        // Pandoc writes \url only while the text is the bare address.
        return node.c[1].length === 1 && node.c[1][0]?.t === "Str" ? [this.looseWord(node, pen)] : undefined;
      case "Str":
        return [/[-–—]./.test(node.c) ? this.looseWord(node, pen) : this.word(node, pen)];
      case "Cite":
      case "Image":
      case "Superscript":
      case "Subscript":
        this.paint(node.c, { color: pen.color, isOnFill: pen.isOnFill === true });
        return [this.word(node, pen)];
      case "Math":
        if (node.c[0].t === "InlineMath") return [this.looseWord(node, pen)];
        if (!isBoxableDisplay(node.c[1])) this.painting.cannotShow("fills behind equation environments");
        else node.c[1] = `\\hbox{{${this.call(command("Word"))}$\\displaystyle ${node.c[1].trim()}\n$}}`;
        return [node];
      case "RawInline":
        if (!/^(?:la)?tex$/i.test(node.c[0]) || !isBoxableTex(node.c[1])) return [node];
        return [node.c[1].startsWith("\\url") ? this.looseWord(node, pen) : this.word(node, pen)];
      default:
        return undefined;
    }
  }

  private word(node: Inline, pen: Pen): Inline {
    return hasBand(pen) ? group([latexInline(this.call(command("Word"))), node]) : node;
  }

  /** A word whose breaks TeX finds only in a paragraph. */
  private looseWord(node: Inline, pen: Pen): Inline {
    return this.word(group([latexInline(this.call(command("Loose"))), node]), pen);
  }

  /** Returns whether it has dealt with the content. */
  private span(span: [Attr, Inline[]], pen: Pen): boolean {
    const [attr, content] = span;
    const own = this.painting.looks.get(attr);
    const byClass = attr[1].flatMap((name) => CLASS_LOOKS.get(name) ?? []);
    if (!own && byClass.length === 0) return false;
    if (!own && !this.isPainted(content, pen)) return true;
    attr[1] = attr[1].filter((name) => !CLASS_LOOKS.has(name));
    const [outermost = {}, ...inner] = own ? [...byClass, own] : byClass;
    const text: Inline[] = attr[1].includes("smallcaps") ? [{ t: "SmallCaps", c: content }] : content;
    const painted = this.inLook(text, outermost, pen, inner);
    // Pandoc gives a span no braces if it has only a label, or the like, to write for it.
    span[1] = attr[0] === "" && attr[1].length === 0 && attr[2].length === 0 ? painted : [group(painted)];
    return true;
  }

  private inLook(content: Inline[], look: Appearance, around: Pen, inner: Appearance[] = []): Inline[] {
    if (look.decoration?.includes("overline")) this.painting.cannotShow("overlines");
    const pen = penWithin(around, look);
    const [next, ...rest] = inner;
    const painted = next ? [group(this.inLook(content, next, pen, rest))] : withoutIdleSpaces(content);
    if (!next) this.paint(painted, pen);
    const [, right, , left] = paddingOf(look);
    const color = look.color && !pen.fill ? command("Color", look.color) : "";
    const start = this.call(color + (hasBand(pen) ? bandCommand(pen) : "")) + fontCommands(look);
    // In a table, Pandoc boxes each line of a span, which would end the declarations with the first.
    return [latexInline(start), ...this.pad(left, pen), group(painted), ...this.pad(right, pen)];
  }

  private pad(width: number | undefined, pen: Pen): Inline[] {
    return width ? [this.word(latexInline(this.call(command("Pad", width))), pen)] : [];
  }

  /** Paints a cell's text, and returns the declarations that it must start with. */
  private cell(blocks: Block[], look: Appearance | undefined, around: Pen): string {
    if (!look) {
      this.paint(blocks, around);
      return "";
    }
    if (look.decoration?.includes("overline")) this.painting.cannotShow("overlines");
    const pen = { ...penWithin(around, look), fill: undefined };
    this.paint(blocks, pen);
    const color = look.color ? command("BlockColor", look.color) : "";
    return this.call(color + (hasBand(pen) ? bandCommand(pen) : "")) + fontCommands(look);
  }

  private isPainted(content: Inline[], pen: Pen): boolean {
    let found = hasBand(pen);
    replaceNodes(content, (node) => {
      found ||= node.t === "Span" && this.painting.looks.has(node.c[0]);
      return found ? [node] : undefined;
    });
    return found;
  }

  private call(tex: string): string {
    if (!this.isEarly || tex === "") return tex;
    this.paintedEarly = true;
    return guarded(tex);
  }
}
