/* Shows the core's answers in a raw table. Looks are only ever inserted, so all of the package's own markup stays. */

import { type Edit, insertion, removal } from "../../../page/edits.js";
import type { Appearance } from "../../../styling/appearance/appearance.js";
import { readsOn } from "../../../styling/color/contrast.js";
import { BLACK, hexOf, type Rgba, WHITE } from "../../../styling/color/rgba.js";
import { readableShade } from "../../../styling/color/shade.js";
import type { CellAnswer, TableAnswers } from "../../documents/table-adapter.js";
import { command } from "../commands.js";
import { PREFIX } from "../macros.js";
import type { TexCell } from "./tex-cells.js";
import type { OwnColor } from "./tex-colors.js";
import {
  type AnsweredPiece,
  passageEdits,
  RANKS,
  rawFontCommands,
  removedEdit,
  textEdits,
} from "./tex-passages.js";
import type { TexTable } from "./tex-table.js";
import type { TexPiece } from "./tex-text.js";

/** How far a fill reaches where the table has no padding, in \tabcolsep. */
const TIGHT_SIDE = 0.4;

export function spliceTexTable(table: TexTable, answers: TableAnswers, source: string): Edit[] {
  const { isFigure, caption } = table;
  // A figure without a marker stays as it is, even with a bare #.
  const isMarked = (cell: TexCell): boolean => /[{<]#/.test(source.slice(cell.start, cell.end));
  if (isFigure && caption && !answers.answerOf(caption) && !isMarked(caption)) return [];
  const splicer = new TableSplicer(answers, source);
  const cells = [...(caption ? [caption] : []), ...table.rows.flat()];
  const edits = [
    ...cells.flatMap((cell) => splicer.cell(cell, cell, true)),
    ...table.copies.flatMap((copy) => splicer.cell(copy, copy.original, copy.isPrinted)),
  ];
  return [insertion(table.start, [...splicer.definitions].join("")), ...edits].filter(
    ({ start, end, text }) => start < end || text !== "",
  );
}

class TableSplicer {
  /** tabularray takes colours only by name. */
  readonly definitions = new Set<string>();

  constructor(
    private readonly answers: TableAnswers,
    private readonly source: string,
  ) {}

  cell(cell: TexCell, original: TexCell, isPrinted: boolean): Edit[] {
    const answer = this.answers.answerOf(original);
    if (answer?.isDropped) return [removal(cell)];
    const answered = cell.pieces.map((piece, at) => answerPiece(piece, original.pieces[at], answer));
    const changes = textEdits(answered, this.source);
    if (!answer || !isPrinted) return changes;

    const wanted = cell.isWhole
      ? { ...answer.look, ...answered.find(({ look }) => look)?.look }
      : answer.look;
    // Later rows would paint over the text of a \multirow, so only its words are filled, like those of a caption.
    const isWordwise = !cell.isWhole && ((cell.multirow ?? 1) > 1 || (!cell.column && !cell.tblr));
    const look = wanted && !isWordwise ? this.paired(wanted, cell.grounds, cell.hasOwnColor) : undefined;
    for (const shown of [wanted, ...answered.map((part) => part.look)]) this.noteUnshown(shown, cell);
    const looks = new Map<string, Appearance>();
    const passages = answered.map((part): AnsweredPiece => {
      const own = this.lookOfPiece(part, cell, look, isWordwise ? wanted : undefined);
      // Neighbours with equal looks share one wrapping.
      const key = JSON.stringify(own ?? null);
      if (own && !looks.has(key)) looks.set(key, own);
      return { ...part, look: looks.get(key) };
    });
    const removed = cell.pieces.flatMap((piece, at) => {
      const stretches = answer.stretches.get(original.pieces[at] ?? piece) ?? [];
      return stretches
        .filter(({ isRemoved }) => isRemoved)
        .map((words) => removedEdit(piece, words, this.paired(words.look ?? {}, cell.grounds)));
    });
    return [
      ...changes,
      ...removed,
      ...(cell.isWhole ? [] : passageEdits(passages, changes)),
      ...(look ? this.wholeCell(cell, look) : []),
    ];
  }

  private noteUnshown(look: Appearance | undefined, { isWhole, pieces }: TexCell): void {
    const { cannotShow } = this.answers;
    if (look?.decoration?.includes("overline")) cannotShow("overlines");
    if (isWhole && /underline|through/.test(look?.decoration ?? "")) {
      cannotShow("lines on the text of aligned numbers");
    }
    if (look?.style && pieces.some(({ isInMath, text }) => isInMath && /\d/.test(text))) {
      cannotShow("italics in formulas");
    }
  }

  /** A piece needs a look of its own in a passage, under a line, or where the package's colours would beat the cell's. */
  private lookOfPiece(
    { piece, look: passage }: AnsweredPiece,
    cell: TexCell,
    ofCell: Appearance | undefined,
    ofWords: Appearance | undefined,
  ): Appearance | undefined {
    const isBoxed = piece.boxFill !== undefined;
    const inherited = {
      ...(ofCell?.decoration && { decoration: ofCell.decoration }),
      ...((piece.hasOwnColor || isBoxed) && ofCell?.color && { color: ofCell.color }),
      ...(isBoxed && ofCell?.fill && { fill: ofCell.fill }),
    };
    const look = { ...ofWords, ...inherited, ...passage };
    if (Object.values<unknown>(look).every((value) => value === undefined)) return undefined;
    const grounds = piece.boxFill ? [piece.boxFill] : ofCell?.fill ? [] : cell.grounds;
    return this.paired(look, grounds, piece.hasOwnColor ?? cell.hasOwnColor);
  }

  /** Completes a look that sets only the text or only the fill, where the table has the other half. */
  private paired(look: Appearance, grounds: readonly OwnColor[], hasOwnColor = false): Appearance {
    const { color, fill } = look;
    const { standard } = this.answers;
    if (fill) return color || !hasOwnColor ? look : { ...look, color: BLACK };
    if (!color || grounds.every((ground) => ground !== "unknown" && readsOn(ground, color, standard))) {
      return look;
    }
    const [only = "unknown"] = grounds.length === 1 ? grounds : [];
    return only === "unknown"
      ? { ...look, fill: WHITE }
      : { ...look, color: readableShade(only, color, standard) };
  }

  private wholeCell(cell: TexCell, look: Appearance): Edit[] {
    if (cell.tblr) return [insertion(cell.start, this.setCell(look, cell.tblr.font), RANKS.cellStart)];
    const { fill } = look;
    const spanned = fill ? cell.covered.flatMap((place) => tabularEdits(place, { fill })) : [];
    return [...tabularEdits(cell, look), ...spanned];
  }

  private setCell(look: Appearance, ownFont = ""): string {
    const fonts = rawFontCommands(look);
    const keys = [
      look.fill && `bg=${this.nameOf(look.fill)}`,
      look.color && `fg=${this.nameOf(look.color)}`,
      fonts && `font={${ownFont}${fonts}}`,
    ].filter(Boolean);
    return keys.length > 0 ? `\\SetCell{${keys.join(",")}}` : "";
  }

  private nameOf(color: Rgba): string {
    const name = PREFIX + hexOf(color).slice(1);
    this.definitions.add(`${command("Name", color)}{${name}}`);
    return name;
  }
}

function answerPiece(
  piece: TexPiece,
  original: TexPiece | undefined,
  answer: CellAnswer | undefined,
): AnsweredPiece {
  const stretches = original && answer?.stretches.get(original)?.filter(({ isRemoved }) => !isRemoved);
  if (!stretches) return { piece, text: piece.text, look: undefined };
  return { piece, text: stretches.map(({ text }) => text).join(""), look: stretches[0]?.look };
}

function tabularEdits(cell: TexCell, look: Appearance): Edit[] {
  const { column, start, end, isTight = [], isMulticolumn, grounds } = cell;
  const { fill, color } = look;
  const declarations = (color ? command("BlockColor", color) : "") + rawFontCommands(look);
  if (!column || (!fill && declarations === "")) return [];
  const sides = isTight.map((tight) => (tight ? TIGHT_SIDE : 1));
  const around = (before: string, after: string): Edit[] => [
    insertion(start, before, RANKS.cellStart),
    insertion(end, after, RANKS.cellEnd),
  ];
  const tint = fill ? command("Tint", fill) : "";
  if (column.kind === "paragraph") {
    // A group would end the cell's own alignment before its paragraph.
    const rule = fill ? command("ParagraphCell", fill, ...sides) : "";
    return around(`\\leavevmode${rule}${declarations}{}`, tint);
  }
  const opening = `{${fill ? command("Cell", fill, ...sides, column.alignment) : "\\leavevmode"}${declarations}{`;
  const overOwn = grounds.length > 0 ? tint : "";
  const closing = `}}${overOwn}`;
  if (column.kind === "line") return around(opening, closing);
  if (isMulticolumn) return around(declarations, tint);
  // A number column takes no macro, so the number is set in a table of its own, which aligns it in the same way.
  const plain = `${column.before}${column.alignment === 1 ? "r" : "c"}${column.after}`;
  return around(
    `\\multicolumn{1}{${plain}}{${opening}\\begin{tabular}[t]{@{}${column.type}@{}}`,
    `${overOwn}\\end{tabular}${closing}}`,
  );
}
