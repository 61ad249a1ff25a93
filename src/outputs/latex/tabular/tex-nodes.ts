/* TeX source as a tree with offsets. No macro is expanded, and the usual category codes are assumed. */

import type { Range } from "../../../base/positions.js";

export interface TexNode extends Range {
  kind: "character" | "space" | "command" | "group" | "environment" | "verbatim";
  /** The character, the verbatim text, or the name of the command or environment. */
  name: string;
  children: TexNode[];
}

/** The message completes a warning, after "since". */
export class UnreadableTex extends Error {}

const TOKEN = new RegExp(
  [
    String.raw`%.*(?:\r?\n[ \t]*)?`,
    String.raw`\\begin\{(?<block>[vV]erbatim\*?|lstlisting|minted|comment)\}[^]*?\\end\{\k<block>\}`,
    String.raw`\\verb\*?(?<fence>[^a-zA-Z])(?<verbatim>.*?)\k<fence>`,
    String.raw`\\(?<edge>begin|end)\s*\{(?<environment>[^{}\\]*)\}`,
    // flextable's padding is the one assignment that a package puts in a cell.
    String.raw`\\advance\\(?:left|right)skip by [\d.]+pt\\(?<ending>relax) *`,
    String.raw`\\(?<word>[a-zA-Z]+)[ \t]*(?:\r?\n[ \t]*)?`,
    String.raw`\\(?<sign>[^])`,
    String.raw`(?<space>[ \t\r\n]+)`,
    String.raw`(?<character>-{2,3}|[^])`,
  ].join("|"),
  "gu",
);

/** Comments are left out. An environment that does not end within its group has the name `begin`, as a command. */
export function parseTex(source: string): TexNode[] {
  const root: TexNode = { kind: "group", name: "", start: 0, end: source.length, children: [] };
  const open = [root];
  const closeFrom = (index: number, end: number): void => {
    for (const [depth, node] of open.splice(index).entries()) {
      node.end = end;
      if (depth > 0 && node.kind === "environment") Object.assign(node, { kind: "command", name: "begin" });
    }
  };
  for (const { 0: token, index: start, groups = {} } of source.matchAll(TOKEN)) {
    const { verbatim, edge, environment = "", ending, word, sign, space, character } = groups;
    const end = start + token.length;
    const add = (kind: TexNode["kind"], name: string): TexNode => {
      const node = { kind, name, start, end, children: [] };
      open.at(-1)?.children.push(node);
      return node;
    };
    const lastGroup = (): number => open.findLastIndex(({ kind }) => kind === "group");
    const command = ending ?? word ?? sign;
    if (character === "{") open.push(add("group", ""));
    else if (character === "}" && lastGroup() > 0) closeFrom(lastGroup(), end);
    else if (edge === "begin") open.push(add("environment", environment));
    else if (edge) {
      const index = open.findLastIndex(({ name }) => name === environment);
      if (index > lastGroup()) closeFrom(index, end);
      else add("command", "end");
    } else if (command !== undefined) add("command", command);
    else if (space) add("space", " ");
    else if (character) add("character", character);
    else if (!token.startsWith("%")) add("verbatim", verbatim ?? token);
  }
  closeFrom(0, source.length);
  return root.children;
}

export function isCharacter(node: TexNode | undefined, character: string): boolean {
  return node?.kind === "character" && node.name === character;
}

export function commandOf(node: TexNode | undefined): string {
  return node?.kind === "command" ? node.name : "";
}

/** The nodes as TeX without comments, for settings that are read by pattern. */
export function spellTex(nodes: readonly TexNode[] = []): string {
  const spell = ({ kind, name, children }: TexNode): string =>
    kind === "group" ? `{${spellTex(children)}}` : kind === "command" ? `\\${name}` : name;
  return nodes.map(spell).join("");
}

export function withoutOuterSpaces(nodes: readonly TexNode[]): TexNode[] {
  const isFilled = ({ kind }: TexNode): boolean => kind !== "space";
  return nodes.slice(Math.max(0, nodes.findIndex(isFilled)), nodes.findLastIndex(isFilled) + 1);
}

/** Reads a list of nodes from left to right. */
export class TexCursor {
  at = 0;

  constructor(readonly nodes: readonly TexNode[]) {}

  get rest(): TexNode[] {
    return this.nodes.slice(this.at);
  }

  next(): TexNode | undefined {
    return this.at < this.nodes.length ? this.nodes[this.at++] : undefined;
  }

  /** The next node that is no space. The cursor stays. */
  peek(): TexNode | undefined {
    let at = this.at;
    while (this.nodes[at]?.kind === "space") at++;
    return this.nodes[at];
  }

  nextFilled(): TexNode | undefined {
    while (this.nodes[this.at]?.kind === "space") this.at++;
    return this.next();
  }

  /**
   * Takes a command's arguments, one for each letter: `s` is a star, `o` is in brackets, `p` is in parentheses, and
   * any other is mandatory. Each comes as a group, or as nothing if it is optional and absent.
   */
  take(signature: string): (TexNode | undefined)[] {
    return Array.from(signature, (letter) => {
      if (letter === "s") return isCharacter(this.peek(), "*") ? this.nextFilled() : undefined;
      if (letter === "o") return this.between("[", "]");
      if (letter === "p") return this.between("(", ")");
      const node = this.nextFilled();
      if (!node) throw new UnreadableTex("a command lacks an argument");
      return node.kind === "group" ? node : { ...node, kind: "group", children: [node] };
    });
  }

  private between(opener: string, closer: string): TexNode | undefined {
    const first = this.peek();
    if (!first || !isCharacter(first, opener)) return undefined;
    this.nextFilled();
    const children: TexNode[] = [];
    for (let node = this.next(); node; node = this.next()) {
      if (isCharacter(node, closer)) {
        return { kind: "group", name: "", start: first.start, end: node.end, children };
      }
      children.push(node);
    }
    throw new UnreadableTex(`a ${opener} is not closed`);
  }
}
