import {
  type Attr,
  type Block,
  type Inline,
  isSpace,
  type Meta,
  type Node,
  nodesWithin,
  replaceNodes,
  spelledQuote,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Appearance } from "../../styling/appearance/appearance.js";
import { BLACK, rgba } from "../../styling/color/rgba.js";
import type { DocumentLooks, LookWriter } from "../documents/look-writer.js";
import { isBoxableDisplay, isBoxableTex, isNoteTex, texOf } from "./boxable.js";
import { command, declareIn, group, guarded, latexBlock, latexInline } from "./commands.js";
import { fillLatexCells } from "./latex-cells.js";
import { bodyMacros, PREAMBLE_MACROS } from "./macros.js";
import { endCommands, isTouchy, joinTouchy, lendPunctuation } from "./neighbours.js";
import { bandCommand, fontCommands, hasBand, inkOf, paddingOf, type Pen, penWithin } from "./pen.js";
import { breaksWithin, inStretches, isRightToLeft, mayMirror } from "./writing-systems.js";

const UNDERLINE: Appearance = { decoration: "underline" };
const STRIKE: Appearance = { decoration: "line-through" };
/** Pandoc would draw these classes with soul or ulem, which can neither hold our macros nor break in a box. */
const CLASS_LOOKS = new Map<string, Appearance>([
  ["underline", UNDERLINE],
  ["ul", UNDERLINE],
  ["mark", { fill: rgba(255, 255, 0), color: BLACK }],
]);

/** The macros go into the body, since `-H`, a template or a fragment may leave `header-includes` out. */
export const writeLatexLooks: LookWriter = (input) => {
  const { document, format } = input;
  const writer = new LatexLookWriter(input);
  const pen = { isMirrored: isRightToLeft(document.meta) };
  writer.writeEarly(document.meta, pen);
  writer.write(document.blocks, pen);

  if (writer.hasEarlyLooks) includeInHeader(document.meta, [latexBlock(PREAMBLE_MACROS)]);
  // Anything before the first content of a presentation would become a frame of its own.
  const start =
    format === "beamer" ? document.blocks.findIndex(({ t }) => t !== "Header" && t !== "HorizontalRule") : 0;
  if (start >= 0) document.blocks.splice(start, 0, latexBlock(bodyMacros(writer.hasEarlyLooks)));
};

/** The user's own includes stay first. */
function includeInHeader(meta: Meta, blocks: Block[]): void {
  const own = meta["header-includes"];
  const kept = own?.t === "MetaList" ? own.c : own ? [own] : [];
  meta["header-includes"] = { t: "MetaList", c: [...kept, { t: "MetaBlocks", c: blocks }] };
}

/** Walks a part of the document, and writes its looks as TeX around Pandoc's own nodes. */
class LatexLookWriter {
  /** Whether a macro is called in text that may be set before the body. */
  hasEarlyLooks = false;
  private isEarly = false;
  /** Spaces that were moved into a passage, and stay outside its band. */
  private readonly outerSpaces = new Set<Inline>();
  /** The groups that `joinTouchy` has made. */
  private readonly joined = new Set<Node>();

  constructor(private readonly input: DocumentLooks) {}

  /** For the metadata, and for beamer's headings, which may precede the first frame. */
  writeEarly(part: unknown, pen: Pen): void {
    const { isEarly } = this;
    this.isEarly = true;
    this.write(part, pen);
    this.isEarly = isEarly;
  }

  write(part: unknown, around: Pen): void {
    for (const list of listsIn(part)) this.keepNeighbours(list, around);
    replaceNodes(part, (node) => {
      const pen = around.isMirrored || !mayMirror(node) ? around : { ...around, isMirrored: true };
      const replacements = this.replace(node, pen);
      if (!replacements && "c" in node) this.write(node.c, pen);
      return replacements ?? [node];
    });
  }

  /** Lets TeX and citeproc see what stands beside a command or a citation, as they do in unmarked text. */
  private keepNeighbours(list: Inline[], pen: Pen): void {
    if (hasBand(pen)) {
      for (const run of joinTouchy(list)) this.joined.add(run);
      return;
    }
    const isPassage = (node: Inline): boolean => node.t === "Span" && this.input.looks.has(node.c[0]);
    endCommands(list, isPassage);
    if (!this.isEarly) lendPunctuation(list, isPassage);
    for (let at = list.length - 2; at >= 0; at--) {
      const [space, next] = [list[at], list[at + 1]];
      const content = next?.t === "Span" ? next.c[1] : [];
      const look = next?.t === "Span" && this.input.looks.get(next.c[0]);
      if (!space || !isSpace(space) || !look || paddingOf(look).some(Boolean) || !isTouchy(content[0])) {
        continue;
      }
      this.outerSpaces.add(space);
      content.unshift(...list.splice(at, 1));
    }
  }

  private replace(node: Node, pen: Pen): Node[] | undefined {
    switch (node.t) {
      case "Span":
        if (this.joined.has(node)) return [this.touchyWord(node.c[1], pen)];
        return this.span(node.c, pen) ? [node] : undefined;
      case "Underline":
      case "Strikeout":
        if (!this.needsMacros(node.c, pen)) return [node];
        return [group(this.inLook(node.c, node.t === "Underline" ? UNDERLINE : STRIKE, pen))];
      case "Note":
        this.write(node.c, { isMirrored: pen.isMirrored === true });
        if (pen.color) declareIn(node.c, this.call(command("Note")));
        return [hasBand(pen) ? this.inMacro("Mark", node) : node];
      case "Code":
      case "CodeBlock":
        // Without its language, code gets no syntax colours, which may not read on the fill.
        if (pen.isOnFill) node.c[0][1] = [];
        return [node.t === "Code" ? this.word(node, pen) : node];
      case "Header":
        if (this.input.format !== "beamer") return undefined;
        this.writeEarly(node.c, pen);
        return [node];
      case "Table":
        fillLatexCells(node.c, this.input.looks, {
          write: (blocks, look) => this.cell(blocks, look, pen),
          call: (tex) => this.call(tex),
        });
        this.write(node.c[1], pen);
        return [node];
      default:
        return hasBand(pen) ? this.inBand(node, pen) : undefined;
    }
  }

  private inBand(node: Node, pen: Pen): Node[] | undefined {
    switch (node.t) {
      case "Space":
      case "SoftBreak":
        // The macro swallows Pandoc's space, which is only kept for bookmarks and the PDF's title.
        return [group([latexInline(`${this.call(command("Space"))}{}`), node])];
      case "Quoted": {
        const content = spelledQuote(node.c);
        this.write(content, pen);
        return content;
      }
      case "Link":
        // Pandoc writes \url only while the text is the bare address.
        return node.c[1].length === 1 && node.c[1][0]?.t === "Str" ? [this.looseWord(node, pen)] : undefined;
      case "Str":
        if (!breaksWithin(node.c)) return [this.word(node, pen)];
        return inStretches(node.c).flatMap((c, at) => [
          ...(at > 0 ? [latexInline("\\allowbreak ")] : []),
          this.looseWord({ t: "Str", c }, pen),
        ]);
      case "Image":
      case "Superscript":
      case "Subscript":
        this.write(node.c, withinWord(pen));
        return [this.word(node, pen)];
      case "Math":
        if (node.c[0].t === "InlineMath") return [this.looseWord(node, pen)];
        if (!isBoxableDisplay(node.c[1])) this.input.cannotShow("fills behind equation environments");
        else node.c[1] = `\\hbox{{${this.call(command("Word"))}$\\displaystyle ${node.c[1].trim()}\n$}}`;
        return [node];
      case "RawInline": {
        const tex = texOf(node);
        if (tex !== undefined && isNoteTex(tex)) return [this.inMacro("Mark", node)];
        // All other TeX that can be boxed is in a touchy word, so this is an address.
        return [tex !== undefined && isBoxableTex(tex) ? this.looseWord(node, pen) : node];
      }
      default:
        return undefined;
    }
  }

  private word(node: Inline, pen: Pen): Inline {
    return hasBand(pen) ? this.inMacro("Word", node) : node;
  }

  private inMacro(name: string, node: Inline): Inline {
    return group([latexInline(this.call(command(name))), node]);
  }

  private touchyWord(run: Inline[], pen: Pen): Inline {
    this.write(run, withinWord(pen));
    const isInBand = !run.some((node) => this.outerSpaces.has(node));
    // The braces keep TeX from dropping a space after the macro's name.
    return group([latexInline(`${this.call(command("Tex", Number(isInBand)))}{}`), ...run]);
  }

  /** A word whose breaks TeX finds only in a paragraph. */
  private looseWord(node: Inline, pen: Pen): Inline {
    const word = this.word(this.inMacro("Loose", node), pen);
    const isLeftToRight = node.t !== "Str" && !mayMirror({ t: "Plain", c: [node] });
    return pen.isMirrored && isLeftToRight ? this.inMacro("LeftToRight", word) : word;
  }

  /** Returns false for a span without a look, whose content is still to be walked. */
  private span(span: [Attr, Inline[]], pen: Pen): boolean {
    const [attr, content] = span;
    const own = this.input.looks.get(attr);
    const byClass = attr[1].flatMap((name) => CLASS_LOOKS.get(name) ?? []);
    if (!own && byClass.length === 0) return false;
    if (!own && !this.needsMacros(content, pen)) return true;
    attr[1] = attr[1].filter((name) => !CLASS_LOOKS.has(name));
    const [outermost = {}, ...inner] = own ? [...byClass, own] : byClass;
    const text: Inline[] = attr[1].includes("smallcaps") ? [{ t: "SmallCaps", c: content }] : content;
    const styled = this.inLook(text, outermost, pen, inner);
    // Pandoc may write no braces for a span with attributes, such as one that is only a label.
    span[1] = attr[0] === "" && attr[1].length === 0 && attr[2].length === 0 ? styled : [group(styled)];
    return true;
  }

  private inLook(content: Inline[], look: Appearance, around: Pen, inner: Appearance[] = []): Inline[] {
    if (look.decoration?.includes("overline")) this.input.cannotShow("overlines");
    const pen = penWithin(around, look);
    const [next, ...rest] = inner;
    const styled = next ? [group(this.inLook(content, next, pen, rest))] : withoutIdleSpaces(content);
    if (!next) this.write(styled, pen);
    const [, right, , left] = paddingOf(look);
    const color = look.color && !inkOf(pen) ? command("Color", look.color) : "";
    const start = this.call(color + bandCommand(pen)) + fontCommands(look);
    // In a table, Pandoc boxes each line of a span, which would end the declarations after the first line.
    return [latexInline(start), ...this.pad(left, pen), group(styled), ...this.pad(right, pen)];
  }

  private pad(width: number | undefined, pen: Pen): Inline[] {
    return width ? [this.word(latexInline(this.call(command("Pad", width))), pen)] : [];
  }

  private cell(blocks: Block[], look: Appearance | undefined, around: Pen): string {
    if (!look) {
      this.write(blocks, around);
      return "";
    }
    if (look.decoration?.includes("overline")) this.input.cannotShow("overlines");
    const pen = { ...penWithin(around, look), fill: undefined };
    pen.isMirrored ||= blocks.some(mayMirror);
    this.write(blocks, pen);
    const color = look.color && !inkOf(pen) ? command("BlockColor", look.color) : "";
    return this.call(color + bandCommand(pen)) + fontCommands(look);
  }

  private needsMacros(content: Inline[], pen: Pen): boolean {
    const hasLook = (node: Node): boolean => node.t === "Span" && this.input.looks.has(node.c[0]);
    return hasBand(pen) || nodesWithin(content).some(hasLook);
  }

  private call(tex: string): string {
    if (!this.isEarly || tex === "") return tex;
    this.hasEarlyLooks = true;
    return guarded(tex);
  }
}

/** The pen for what stands inside a word, whose band is drawn already. */
function withinWord({ color, isOnFill = false }: Pen): Pen {
  return { color, isOnFill };
}

/** The lists of nodes in `part` that lie within no further node. A list of blocks is harmless to treat as inlines. */
function listsIn(part: unknown): Inline[][] {
  if (typeof part !== "object" || part === null || "t" in part) return [];
  const items: unknown[] = Object.values(part);
  const isNode = (item: unknown): boolean => typeof item === "object" && item !== null && "t" in item;
  return Array.isArray(part) && items.every(isNode) ? [part as Inline[]] : items.flatMap(listsIn);
}

/** TeX drops the spaces around the end of a line, but would show them once they are filled. */
function withoutIdleSpaces(content: Inline[]): Inline[] {
  const endsLine = (node: Inline | undefined): boolean =>
    node?.t === "LineBreak" || (node?.t === "Math" && node.c[0].t === "DisplayMath");
  return content.filter(
    (node, at) => !isSpace(node) || !(endsLine(content[at - 1]) || endsLine(content[at + 1])),
  );
}
