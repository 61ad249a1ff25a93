// Pandoc's JSON tree, in API versions 1.22 (Pandoc 2.11 to 2.19) and 1.23 (Pandoc 3):
// https://hackage.haskell.org/package/pandoc-types/docs/Text-Pandoc-Definition.html

export type Attr = [id: string, classes: string[], pairs: [key: string, value: string][]];

interface Citation {
  citationId: string;
  citationPrefix: Inline[];
  citationSuffix: Inline[];
}

export type Styling =
  "Emph" | "Underline" | "Strong" | "Strikeout" | "Superscript" | "Subscript" | "SmallCaps";

export type Inline =
  | { t: "Str"; c: string }
  | { t: "Space" | "SoftBreak" | "LineBreak" }
  | { t: Styling; c: Inline[] }
  | { t: "Quoted"; c: [{ t: "SingleQuote" | "DoubleQuote" }, Inline[]] }
  | { t: "Cite"; c: [Citation[], Inline[]] }
  | { t: "Code"; c: [Attr, string] }
  | { t: "Math"; c: [{ t: "InlineMath" | "DisplayMath" }, string] }
  | { t: "RawInline"; c: [format: string, text: string] }
  | { t: "Link" | "Image"; c: [Attr, Inline[], [url: string, title: string]] }
  | { t: "Note"; c: Block[] }
  | { t: "Span"; c: [Attr, Inline[]] };

export interface Alignment {
  t: "AlignLeft" | "AlignRight" | "AlignCenter" | "AlignDefault";
}
export type Caption = [short: Inline[] | null, long: Block[]];
export type PandocColumn = [Alignment, width: { t: "ColWidth"; c: number } | { t: "ColWidthDefault" }];
export type PandocCell = [Attr, Alignment, rowSpan: number, columnSpan: number, Block[]];
export type PandocRow = [Attr, PandocCell[]];
type TableBody = [Attr, headerColumns: number, head: PandocRow[], rows: PandocRow[]];
export type PandocTable = [
  Attr,
  Caption,
  PandocColumn[],
  head: [Attr, PandocRow[]],
  TableBody[],
  foot: [Attr, PandocRow[]],
];

export type Block =
  | { t: "Plain" | "Para"; c: Inline[] }
  | { t: "LineBlock"; c: Inline[][] }
  | { t: "CodeBlock"; c: [Attr, string] }
  | { t: "RawBlock"; c: [format: string, text: string] }
  | { t: "BlockQuote"; c: Block[] }
  | { t: "OrderedList"; c: [numbering: unknown, Block[][]] }
  | { t: "BulletList"; c: Block[][] }
  | { t: "DefinitionList"; c: [term: Inline[], definitions: Block[][]][] }
  | { t: "Header"; c: [level: number, Attr, Inline[]] }
  | { t: "HorizontalRule" }
  | { t: "Table"; c: PandocTable }
  | { t: "Figure"; c: [Attr, Caption, Block[]] }
  | { t: "Div"; c: [Attr, Block[]] };

/** A later Pandoc may have other kinds of node, which must pass through unchanged. */
export type Node = Inline | Block;
export type CodeNode = Extract<Node, { t: "Code" | "CodeBlock" }>;
export type RawNode = Extract<Node, { t: "RawInline" | "RawBlock" }>;

export type MetaValue =
  | { t: "MetaMap"; c: Meta }
  | { t: "MetaList"; c: MetaValue[] }
  | { t: "MetaBool"; c: boolean }
  | { t: "MetaString"; c: string }
  | { t: "MetaInlines"; c: Inline[] }
  | { t: "MetaBlocks"; c: Block[] };
export interface Meta {
  [key: string]: MetaValue | undefined;
}

export interface Document {
  "pandoc-api-version": number[];
  meta: Meta;
  blocks: Block[];
}

export const QUOTES = { SingleQuote: ["‘", "’"], DoubleQuote: ["“", "”"] } as const;

/** A quotation with its marks as text, so that a look writer can colour the marks too. */
export function spelledQuote([kind, content]: Extract<Inline, { t: "Quoted" }>["c"]): Inline[] {
  const [open, close] = QUOTES[kind.t];
  return [{ t: "Str", c: open }, ...content, { t: "Str", c: close }];
}

/** Until citeproc has run, a citation holds its source, which citeproc replaces together with any colour. */
export function isRendered(citation: readonly Inline[]): boolean {
  return !citation.some((node) => node.t === "Str" && node.c.includes("@"));
}

export function isRaw(node: Node | undefined): node is RawNode {
  return node?.t === "RawInline" || node?.t === "RawBlock";
}

/** Pandoc 2 marks a figure by its image's title, and shows the description as the caption. */
export function isPandoc2Figure({ c: [, , [, title]] }: Extract<Inline, { t: "Link" | "Image" }>): boolean {
  return title.startsWith("fig:");
}

export function namesBibliography({ bibliography, references }: Meta): boolean {
  return (bibliography ?? references) !== undefined;
}

export function noAttr(): Attr {
  return ["", [], []];
}

export function emptyCell(rowSpan: number, columnSpan: number): PandocCell {
  return [noAttr(), { t: "AlignDefault" }, rowSpan, columnSpan, []];
}

export function isSpace(node: Inline | undefined): boolean {
  return node?.t === "Space" || node?.t === "SoftBreak";
}

export function isFromPandoc3({ "pandoc-api-version": [major = 1, minor = 0] }: Document): boolean {
  return major > 1 || minor >= 23;
}

/** The lists of inlines that the node itself holds. */
export function inlineListsOf(node: Node): Inline[][] {
  switch (node.t) {
    case "Plain":
    case "Para":
    case "Emph":
    case "Underline":
    case "Strong":
    case "Strikeout":
    case "Superscript":
    case "Subscript":
    case "SmallCaps":
      return [node.c];
    case "Quoted":
    case "Cite":
    case "Link":
    case "Image":
    case "Span":
      return [node.c[1]];
    case "Header":
      return [node.c[2]];
    case "LineBlock":
      return node.c;
    case "DefinitionList":
      return node.c.map(([term]) => term);
    default:
      return [];
  }
}

export function rowsOf([, , , [, head], bodies, [, foot]]: PandocTable): PandocRow[] {
  return [...head, ...bodies.flatMap(([, , ownHead, rows]) => [...ownHead, ...rows]), ...foot];
}

/**
 * Offers each node within `part` to `replace`, from the top down, and changes the tree in place.
 * If `replace` returns nothing, the node stays and its children are offered.
 */
export function replaceNodes(part: unknown, replace: (node: Node) => Node[] | undefined): void {
  if (typeof part !== "object" || part === null) return;
  if (!Array.isArray(part)) {
    for (const value of Object.values(part)) replaceNodes(value, replace);
    return;
  }
  for (const item of part.splice(0) as unknown[]) {
    const isNode = typeof item === "object" && item !== null && "t" in item;
    const replacements = isNode ? replace(item as Node) : undefined;
    if (!replacements) replaceNodes(item, replace);
    for (const kept of replacements ?? [item]) part.push(kept);
  }
}

/** Every node within `part`, from the top down. */
export function nodesWithin(part: unknown): Node[] {
  const nodes: Node[] = [];
  replaceNodes(part, (node) => void nodes.push(node));
  return nodes;
}

/** Whether some word within the part passes the test. */
export function hasWord(part: unknown, test: (word: string) => boolean): boolean {
  return nodesWithin(part).some((node) => node.t === "Str" && test(node.c));
}
