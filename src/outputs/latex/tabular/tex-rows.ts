import {
  commandOf,
  isCharacter,
  spellTex,
  TexCursor,
  type TexNode,
  withoutOuterSpaces,
} from "./tex-nodes.js";
import { BETWEEN_ROWS } from "./tex-vocabulary.js";

export interface TableCommand {
  name: string;
  args: (TexNode | undefined)[];
}

/** What stands between two `&`. */
export interface TexField {
  /** The rules and settings before the text. */
  commands: TableCommand[];
  nodes: TexNode[];
  /** Where the text starts, or would start. */
  start: number;
}

const ROW_END = /^(?:\\|tabularnewline|cr)$/;
const PART_END = /^end(?:first|last)?(?:head|foot)$/;
const LENGTH = /^\s*-?\s*(?:[\d.,]+\s*[a-z]{2}|[\d.]*\\[a-z]+.*)\s*$/i;

/** Cuts a table's body, which ends at the offset `end`. The last row holds what follows the last `\\`. */
export function splitTexRows(body: readonly TexNode[], end: number): TexField[][] {
  const rows: TexField[][] = [[]];
  const cursor = new TexCursor(body);
  let nodes: TexNode[] = [];
  for (let node = cursor.next(); node; node = cursor.next()) {
    // A longtable's part may end without `\\`.
    if (PART_END.test(commandOf(node))) {
      const field = fieldOf(nodes, node.start);
      if (field.nodes.length > 0 || rows.at(-1)?.length) {
        rows.at(-1)?.push(field);
        rows.push([]);
        nodes = [];
      }
    }
    const endsRow = ROW_END.test(commandOf(node));
    if (!endsRow && !isCharacter(node, "&")) {
      nodes.push(node);
      continue;
    }
    rows.at(-1)?.push(fieldOf(nodes, node.start));
    nodes = [];
    if (!endsRow) continue;
    rows.push([]);
    if (isCharacter(body[cursor.at], "*")) cursor.next();
    const { at } = cursor;
    if (!LENGTH.test(spellTex(cursor.take("o")[0]?.children))) cursor.at = at;
  }
  rows.at(-1)?.push(fieldOf(nodes, end));
  return rows;
}

function fieldOf(all: readonly TexNode[], end: number): TexField {
  const cursor = new TexCursor(all);
  const commands: TableCommand[] = [];
  for (let name = commandOf(cursor.peek()); BETWEEN_ROWS.has(name); name = commandOf(cursor.peek())) {
    cursor.nextFilled();
    // After a rule, a bracket may well start the first cell's text.
    const { at } = cursor;
    const args = cursor.take(BETWEEN_ROWS.get(name) ?? "");
    const isText = name === "hline" && /^[^=a-z]*,/i.test(spellTex(args[0]?.children));
    if (isText) cursor.at = at;
    commands.push({ name, args });
  }
  const nodes = withoutOuterSpaces(cursor.rest);
  return { commands, nodes, start: nodes[0]?.start ?? end };
}
