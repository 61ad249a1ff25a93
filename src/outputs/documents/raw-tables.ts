/*
 * Tables in raw LaTeX or OpenXML. The format's adapter scans them, `NumberedDocument` writes them as HTML in their
 * place, and the adapter splices the core's answer for each cell into the raw text.
 */

import { groupBy } from "../../base/collections.js";
import type { Range } from "../../base/positions.js";
import { NUMBER_ATTRIBUTE, slotOf } from "../../bridge/numbered-html.js";
import {
  type Block,
  type Document,
  type Inline,
  inlineListsOf,
  isRaw,
  noAttr,
  type Node,
  nodesWithin,
  type RawNode,
  replaceNodes,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { DocumentAnswer } from "../../bridge/pandoc-tree/read-document.js";
import { deletionsWithin, removedWords } from "../../bridge/pandoc-tree/removed-parts.js";
import type { RawTablesOf } from "../../bridge/pandoc-tree/write-document.js";
import type { RawCell, RawTable } from "../../bridge/raw-tables/raw-table.js";
import { applyEdits, type Edit, editedSlice, removal } from "../../page/edits.js";
import { childElements, isElement, lineage, parentOf, type TreeElement } from "../../page/tree.js";
import { LEGEND_ATTRIBUTE } from "../../styling/tags/tag.js";
import { answerCell } from "./cell-answers.js";
import type { NodeLooks } from "./node-looks.js";
import type { CellAnswer, ScannedTables, TableAdapter, TableAnswers } from "./table-adapter.js";

/** What a format's row says about its raw text. */
export interface RawFormat {
  /** The format names that Pandoc's raw blocks have for it, and how a table or figure starts in such a block. */
  raw: RegExp;
  rawTable: RegExp;
  loadTableAdapter?: () => Promise<TableAdapter>;
}

/** The page that the core was given, and the way back to it from an offset in the answer. */
export interface GivenPage {
  text: string;
  originalOffset: (offset: number) => number;
}

const NUMBERED_CELL = new RegExp(String.raw` ${NUMBER_ATTRIBUTE}="(\d+)">`, "g");
const CELL_END = /<\/(?:t[dh]|(?:fig)?caption)>/g;

export class RawTables {
  private constructor(private readonly scans: ReadonlyMap<Node, ScannedTables>) {}

  /** The adapter is loaded only for a document that has a raw table or figure. */
  static async within({ blocks }: Document, format: RawFormat | undefined): Promise<RawTables> {
    const nodes = nodesWithin(blocks)
      .filter(isRaw)
      .filter(({ c: [language, text] }) => format?.raw.test(language) && format.rawTable.test(text));
    const scan = nodes.length > 0 ? await format?.loadTableAdapter?.() : undefined;
    return new RawTables(new Map(scan && nodes.map((node) => [node, scan(node.c[1])])));
  }

  readonly tablesOf: RawTablesOf = (node) => {
    const { tables = [] } = this.scans.get(node) ?? {};
    return tables.length > 0 ? { tables, rest: this.restOf(node) } : undefined;
  };

  /** Why each of the node's unread tables is unread. Nothing if no adapter has seen the node. */
  unreadIn(node: RawNode): readonly string[] | undefined {
    return this.scans.get(node)?.unread;
  }

  /** The raw text without the cells that the core reads. */
  restOf(node: RawNode): string {
    const read = (table: RawTable): Range[] => [...cellsOf(table), ...(table.copies ?? [])];
    return applyEdits(node.c[1], (this.scans.get(node)?.tables ?? []).flatMap(read).map(removal));
  }

  /** Changes the raw nodes to match the answer. Returns whether a cell or passage has a look. */
  splice(
    document: Document,
    answer: DocumentAnswer,
    given: GivenPage,
    looks: NodeLooks,
    output: Omit<TableAnswers, "answerOf">,
  ): boolean {
    if (this.scans.size === 0) return false;
    const elements = new Map(answer.tree.elements.map((one) => [slotOf(one, answer.slots)?.rawPart, one]));
    const starts = new Map<string | undefined, number>();
    for (const match of given.text.matchAll(NUMBERED_CELL)) {
      starts.set(match[1], match.index + match[0].length);
    }

    const answerFor = (cell: RawCell): CellAnswer | undefined => {
      const element = elements.get(cell);
      if (!element) return answerCell(cell);
      const start = (CELL_END.lastIndex = starts.get(element.attribs[NUMBER_ATTRIBUTE]) ?? 0);
      return answerCell(cell, looks.shownLookOfBlock(element), {
        element,
        html: answer.html,
        given: given.text.slice(start, CELL_END.exec(given.text)?.index),
        offsetInGiven: (offset) => given.originalOffset(offset) - start,
        lookOf: (around) => looks.shownLookOf(around),
        shownDeletions: looks.shownDeletions,
      });
    };

    let hasLooks = false;
    replaceNodes(document.blocks, (node) => {
      const scan = this.scans.get(node);
      if (!scan || !isRaw(node)) return undefined;
      const answers = new Map(scan.tables.flatMap(cellsOf).map((cell) => [cell, answerFor(cell)]));
      hasLooks ||= [...answers.values()].some(hasLook);
      const edits = scan.splice({ ...output, answerOf: (cell) => answers.get(cell) });
      const legends = scan.tables.map((table) => ({
        at: table.legendAt ?? node.c[1].length,
        blocks: [
          ...removedLines(elements.get(table), looks),
          ...legendsAfter(elements.get(table)).flatMap(looks.legend),
        ],
      }));
      return withLegends(node, edits, legends);
    });
    return hasLooks;
  }
}

function cellsOf({ caption, rows }: RawTable): RawCell[] {
  return [...(caption ? [caption] : []), ...rows.flat()];
}

function hasLook(answer: CellAnswer | undefined): boolean {
  const stretches = [...(answer?.stretches.values() ?? [])].flat();
  return answer?.look !== undefined || stretches.some(({ look }) => look);
}

/** A removed row, and removed words that their cell cannot hold, follow the table as a line for each row. */
function removedLines(table: TreeElement | undefined, looks: NodeLooks): Block[] {
  const left = table ? deletionsWithin(table).filter((deletion) => !looks.shownDeletions.has(deletion)) : [];
  const byRow = groupBy(left, (deletion) => lineage(deletion).find(({ name }) => name === "tr"));
  return Array.from(byRow.values(), (deletions) => ({
    t: "Para",
    c: deletions.flatMap((deletion, at): Inline[] => [
      ...(at > 0 ? [{ t: "Str", c: "\u00A0\u00A0" } as const, { t: "Space" } as const] : []),
      ...looks.passage(deletion, noAttr(), removedWords(deletion)),
    ]),
  }));
}

function legendsAfter(table: TreeElement | undefined): TreeElement[] {
  const parent = table && parentOf(table);
  const siblings = parent ? childElements(parent) : [];
  const next = table && siblings[siblings.indexOf(table) + 1];
  return isElement(next) && LEGEND_ATTRIBUTE in next.attribs ? [next, ...legendsAfter(next)] : [];
}

/** The edited node, cut where a legend goes. */
function withLegends(node: RawNode, edits: Edit[], legends: { at: number; blocks: Block[] }[]): Node[] {
  const [language, text] = node.c;
  const cuts = legends.filter(({ blocks }) => blocks.length > 0).sort((a, b) => a.at - b.at);
  let start = 0;
  let left = edits;
  return [...cuts, { at: text.length, blocks: [] }].flatMap(({ at: end, blocks }): Node[] => {
    const part = editedSlice(
      text,
      { start, end },
      left.filter((edit) => edit.end <= end),
    );
    [start, left] = [end, left.filter((edit) => edit.end > end)];
    const lines = blocks.flatMap(inlineListsOf).flatMap((line): Inline[] => [{ t: "LineBreak" }, ...line]);
    const raw: RawNode[] = part === "" ? [] : [{ t: node.t, c: [language, part] }];
    return [...raw, ...(node.t === "RawBlock" ? blocks : lines)];
  });
}
