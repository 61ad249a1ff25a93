import type { Range } from "../../../base/positions.js";
import type { RawPiece } from "../../../bridge/raw-tables/raw-table.js";
import { colorOfArguments, type OwnColor } from "./tex-colors.js";
import { commandOf, isCharacter, spellTex, TexCursor, type TexNode, UnreadableTex } from "./tex-nodes.js";
import { ACCENTS, GAPS, REFERENCES, STYLES, SYMBOLS, WRAPPERS } from "./tex-vocabulary.js";

/** One printed character, or one command that stands for some text. */
export interface TexPiece extends RawPiece, Range {
  /** The formula or `\num` that holds the piece. Our macros can stand only around the whole of it. */
  atom?: Range | undefined;
  isInMath?: boolean;
  /** Spacing or a line break, which stays whatever becomes of the text. */
  isLayout?: boolean;
  /** A `#` without its backslash, which stops TeX. */
  isBareHash?: boolean;
  hasOwnColor?: boolean;
  /** Of a `\colorbox` around the piece. */
  boxFill?: OwnColor;
}

export interface TexText {
  pieces: TexPiece[];
  /** Of the last `\cellcolor`. */
  fill?: OwnColor;
  /** The count of a `\multirow`, which is negative if the cell reaches upwards. */
  multirow?: number;
  isIndented?: boolean;
}

type Style = Omit<TexPiece, "text" | "start" | "end">;

const LIGATURES: Record<string, string | undefined> = { "--": "–", "---": "—", "~": "\u00A0" };
const MARKER_START = /^(?:\\?#[\p{L}\d]|\.\p{L})\S*\s/u;
const NESTED = new Map([
  ["tabular", "om"],
  ["minipage", "ooom"],
  ["varwidth", "om"],
]);

/** What the nodes print. `atom` is for a column that sets its whole cell as a number. */
export function readTexText(nodes: readonly TexNode[], atom?: Range): TexText {
  const reader = new TextReader();
  reader.read(nodes, { atom });
  return reader.text;
}

/** For text that no rule reads: an unknown command is kept whole, with its arguments. */
export function readTexProse(nodes: readonly TexNode[]): TexText {
  const reader = new TextReader(true);
  reader.read(nodes, {});
  return reader.text;
}

class TextReader {
  readonly text: TexText = { pieces: [] };

  constructor(private readonly isProse = false) {}

  read(nodes: readonly TexNode[], around: Style): void {
    const cursor = new TexCursor(nodes);
    // A declaration changes the style for the rest of its group.
    const style = { ...around };
    for (let node = cursor.next(); node; node = cursor.next()) {
      if (isCharacter(node, "$") || commandOf(node) === "(") this.formula(node, cursor, style);
      else if (node.kind === "command") this.command(node, cursor, style);
      else if (node.kind === "character") this.character(node, cursor, style);
      else if (node.kind === "group") this.group(node, nodes[cursor.at - 2], style);
      else if (node.kind === "environment") this.environment(node, style);
      else this.add(node.name, node, { ...style, isSealed: node.kind === "verbatim" });
    }
  }

  private add(text: string, { start, end }: Range, style: Style): void {
    this.text.pieces.push({ ...style, text, start, end });
  }

  /** A package that escapes nothing leaves a marker's braces as a group. A group after a command is an argument. */
  private group(node: TexNode, before: TexNode | undefined, style: Style): void {
    const typed = spellTex(node.children);
    const isArgument = before?.kind === "command" || before?.kind === "group";
    const isMarker = MARKER_START.test(typed) && (typed.startsWith("#") || !isArgument);
    if (isMarker) this.add("{", { start: node.start, end: node.start + 1 }, style);
    this.read(node.children, style);
    if (isMarker) this.add("}", { start: node.end - 1, end: node.end }, style);
  }

  private character(node: TexNode, cursor: TexCursor, style: Style): void {
    const { name } = node;
    if (name === "&" || name === "}") throw new UnreadableTex(`a cell holds a stray ${name}`);
    if (style.atom && (name === "^" || name === "_")) {
      this.read(cursor.take("t")[0]?.children ?? [], { ...style, script: name === "^" ? "sup" : "sub" });
    } else {
      this.add(LIGATURES[name] ?? name, node, { ...style, isBareHash: name === "#" });
    }
  }

  private formula(opener: TexNode, cursor: TexCursor, style: Style): void {
    const inner: TexNode[] = [];
    for (let node = cursor.next(); node; node = cursor.next()) {
      if (isCharacter(node, "$") || commandOf(node) === ")") {
        this.read(inner, {
          ...style,
          isInMath: true,
          atom: style.atom ?? { start: opener.start, end: node.end },
        });
        return;
      }
      inner.push(node);
    }
    throw new UnreadableTex("a formula does not end within its cell");
  }

  /** A table of one column within a cell is a way to break lines. */
  private environment({ name, children }: TexNode, style: Style): void {
    const signature = NESTED.get(name);
    if (signature === undefined || children.some((node) => isCharacter(node, "&"))) {
      throw new UnreadableTex(`a cell holds the environment ${name}`);
    }
    const cursor = new TexCursor(children);
    cursor.take(signature);
    this.read(cursor.rest, style);
  }

  private command(node: TexNode, cursor: TexCursor, style: Style): void {
    const { name, start } = node;
    const taken = (): Range => ({ start, end: cursor.nodes[cursor.at - 1]?.end ?? node.end });
    const [symbol, wrapper, gap] = [SYMBOLS.get(name), WRAPPERS.get(name), GAPS.get(name)];
    const [accent, reference] = [ACCENTS.get(name), REFERENCES.get(name)];
    if (symbol !== undefined) {
      this.add(symbol, node, style);
      // TeX swallows the space after a command's name, but a hashtag needs a space before it.
      const isSpaced = node.end > start + name.length + 1 && symbol !== "<" && symbol !== "{";
      if (isSpaced && cursor.peek()?.name === "#") this.add(" ", node, { ...style, isLayout: true });
    } else if (wrapper !== undefined || name === "ensuremath") {
      this.wrapper(node, wrapper ?? "t", cursor, style);
    } else if (gap) {
      const size = spellTex(cursor.take(gap[0]).at(-1)?.children);
      const isFirst = this.text.pieces.every(({ text }) => text === " ");
      if (isFirst && /quad$|^[\d.]*[1-9][\d.]*em$/.test(size || name)) this.text.isIndented = true;
      this.add(gap[1], taken(), { ...style, isLayout: true });
    } else if (accent !== undefined) {
      const letter = spellTex(cursor.take("m")[0]?.children).replace("\\", "");
      this.add(letter === "" ? name : (letter + accent).normalize(), taken(), style);
    } else if (reference) {
      const [signature, isMark] = reference;
      const content = spellTex(cursor.take(signature).at(-1)?.children);
      if (isMark && content.includes("#")) throw new UnreadableTex("a footnote in it holds a #");
      this.add(isMark ? "†" : `[${name}]`, taken(), {
        ...style,
        isSealed: true,
        script: isMark ? "sup" : undefined,
      });
    } else if (style.isInMath && /^(?:hat|bar|tilde|widehat|overline|log|ln|exp)$/.test(name)) {
      this.add(name, node, { ...style, isSealed: true });
    } else if (this.isProse) {
      if (!style.isInMath) skipArguments(cursor);
      this.add(`[${name}]`, taken(), { ...style, isSealed: true });
    } else {
      throw new UnreadableTex(`it holds \\${name}, whose meaning is unknown`);
    }
  }

  private wrapper({ name, start }: TexNode, signature: string, cursor: TexCursor, style: Style): void {
    const args = cursor.take(signature);
    const content = signature.endsWith("t") ? args.at(-1) : undefined;
    const inner = Object.assign(content ? { ...style } : style, STYLES.get(name));
    if (name === "color" || name === "textcolor") inner.hasOwnColor = true;
    if (name === "colorbox") inner.boxFill = colorOfArguments(args);
    if (name === "cellcolor") this.text.fill = colorOfArguments(args);
    if (name === "multirow") this.text.multirow = Number(spellTex(args[1]?.children));
    if (!content) return;
    if (name === "ensuremath") inner.isInMath = true;
    // Our macros need a group of their own, and ulem and soul take their text apart.
    const isWhole = /^(?:(?:table)?num|ensuremath|uline|ul|sout|st|tinytable.*)$/.test(name);
    if (isWhole || content.children[0]?.start === content.start) inner.atom ??= { start, end: content.end };
    this.read(content.children, inner);
  }
}

/** Whatever stands in brackets or braces right after an unknown command is its argument, unless it is a marker. */
function skipArguments(cursor: TexCursor): void {
  for (let next = cursor.nodes[cursor.at]; next; next = cursor.nodes[cursor.at]) {
    const isGroup = next.kind === "group" && !MARKER_START.test(spellTex(next.children));
    if (!isGroup && !isCharacter(next, "[") && !isCharacter(next, "*")) return;
    const [argument] = cursor.take(isCharacter(next, "[") ? "o" : "m");
    if (/#|[{<]\.\p{L}/u.test(spellTex(argument?.children))) {
      throw new UnreadableTex("an unknown command may hold a marker");
    }
  }
}
