import { colorOfArguments, type OwnColor } from "./tex-colors.js";
import { commandOf, spellTex, TexCursor, type TexNode, UnreadableTex } from "./tex-nodes.js";

export interface TexColumn {
  /** dcolumn and siunitx set a `number` column. */
  kind: "line" | "paragraph" | "number";
  /** The share of the spare room that goes to the left. */
  alignment: number;
  /** The column's type with its arguments, and what stands between it and its neighbours, as typed. */
  type: string;
  before: string;
  after: string;
  /** Of a `\columncolor` or `\cellcolor` that starts each cell. */
  fill?: OwnColor | undefined;
  hasOwnColor?: boolean;
  /** What stands in brackets after the type: tabularray's keys. */
  keys: readonly TexNode[];
}

const TYPES: Record<string, [signature: string, kind: TexColumn["kind"], alignment: number] | undefined> = {
  l: ["", "line", 0],
  c: ["", "line", 0.5],
  r: ["", "line", 1],
  p: ["m", "paragraph", 0],
  b: ["m", "paragraph", 0],
  m: ["m", "paragraph", 0],
  X: ["o", "paragraph", 0],
  Q: ["o", "paragraph", 0],
  D: ["mmm", "number", 0.5],
  S: ["o", "number", 0.5],
};
const WIDTH = /^[\d.]+(?:[a-z]{2}|\\[a-z]*width)$/;
const MOST_REPEATS = 1000;

/** Reads a preamble such as `l|*{2}{>{\bfseries}p{2cm}}`. */
export function readTexColumns(preamble: readonly TexNode[], source: string): TexColumn[] {
  const columns: TexColumn[] = [];
  const cursor = new TexCursor(unrolled(preamble));
  let before = "";
  let prefix: TexNode[] = [];
  for (let node = cursor.nextFilled(); node; node = cursor.nextFilled()) {
    const { name, start } = node;
    const typed = (): string => source.slice(start, cursor.nodes[cursor.at - 1]?.end);
    // A type of the document's own that takes a width, such as `L{3cm}`, is a paragraph.
    const hasWidth = /^[A-Z]$/.test(name) && WIDTH.test(spellTex(cursor.peek()?.children));
    const type = node.kind === "character" ? (TYPES[name] ?? (hasWidth ? TYPES.p : undefined)) : undefined;
    if (type) {
      const [signature, kind, alignment] = type;
      const args = cursor.take(signature);
      // dcolumn sets a number flush right if only the count of decimals is given.
      const isFlush = name === "D" && /^\d+$/.test(spellTex(args[2]?.children));
      const keys = signature === "o" ? (args[0]?.children ?? []) : [];
      columns.push({
        kind,
        alignment: isFlush ? 1 : alignment,
        type: typed(),
        before,
        after: "",
        keys,
        ...ownOf(prefix),
      });
      [before, prefix] = ["", []];
    } else if (name === ">" || name === "<") {
      const code = cursor.take("m")[0]?.children ?? [];
      if (
        /\$|\\(?:\(|collectcell|[be]group|begin(?!group))/.test(spellTex(code)) ||
        code.some(({ kind }) => kind === "environment")
      ) {
        throw new UnreadableTex("a column wraps its cells in other code");
      }
      refuseNumberPart(code);
      if (name === ">") prefix.push(...code);
    } else if (/^[|@!]$/.test(name)) {
      refuseNumberPart(cursor.take(name === "|" ? "o" : "m")[0]?.children);
      const last = columns.at(-1);
      if (last) last.after += typed();
      else before += typed();
    } else {
      throw new UnreadableTex(`it has the column type ${spellTex([node])}, whose meaning is unknown`);
    }
  }
  return columns;
}

/** With `r@{.}l` or `>{-}r`, a cell's own text is not the number that is printed. */
function refuseNumberPart(code: readonly TexNode[] = []): void {
  if (/^[-–−.,\d]+$/.test(spellTex(code).replace(/[\s${}]/g, ""))) {
    throw new UnreadableTex("its preamble prints part of a number");
  }
}

function unrolled(preamble: readonly TexNode[]): TexNode[] {
  const cursor = new TexCursor(preamble);
  const nodes: TexNode[] = [];
  for (let node = cursor.next(); node; node = cursor.next()) {
    if (node.name !== "*") {
      nodes.push(node);
      continue;
    }
    const [count, repeated] = cursor.take("mm");
    const [times, once] = [Number(spellTex(count?.children)), unrolled(repeated?.children ?? [])];
    if (!(times * once.length <= MOST_REPEATS)) throw new UnreadableTex("its columns cannot be counted");
    for (let done = 0; done < times; done++) nodes.push(...once);
  }
  return nodes;
}

function ownOf(prefix: readonly TexNode[]): Pick<TexColumn, "fill" | "hasOwnColor"> {
  const at = prefix.findLastIndex((node) => /^(?:column|cell)color$/.test(commandOf(node)));
  return {
    fill: at < 0 ? undefined : colorOfArguments(new TexCursor(prefix.slice(at + 1)).take("om")),
    hasOwnColor: prefix.some((node) => commandOf(node) === "color"),
  };
}
