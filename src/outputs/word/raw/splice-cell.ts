import type { ContrastStandard } from "../../../base/options/options.js";
import type { RawCell } from "../../../bridge/raw-tables/raw-table.js";
import { type Edit, removal, replacement } from "../../../page/edits.js";
import type { Appearance } from "../../../styling/appearance/appearance.js";
import { readsOn } from "../../../styling/color/contrast.js";
import { BLACK, hexOf, type Rgba, WHITE } from "../../../styling/color/rgba.js";
import { readableShade } from "../../../styling/color/shade.js";
import type { CellAnswer, Stretch, TableAnswers } from "../../documents/table-adapter.js";
import { type RunFormat, UNSHOWN, withLook } from "../run-format.js";
import { lookProperties } from "../word-runs.js";
import { shading } from "../xml.js";
import { MATHS_ELEMENT, type WordPieces } from "./cell-runs.js";
import { ownFillOf } from "./own-fills.js";
import { propertyEdits, type WordProperties } from "./set-properties.js";
import { runEdit } from "./splice-run.js";
import { shownChildren } from "./word-grid.js";
import { elementsWithin, propertyOf, type XmlElement } from "./xml-tree.js";

/** A cell, or a caption, which has no `parts`. */
export interface ScannedCell extends RawCell {
  /** The `w:tc` that shows, and those merged into it. */
  parts: XmlElement[];
  paragraphs: XmlElement[];
  sources: WordPieces;
}

/** What a paragraph's runs stand in. */
interface Setting {
  /** From the cell's look. */
  format: RunFormat;
  /** The fill behind the runs before any tag. */
  ownGround: Rgba;
}

export function cellEdits(xml: string, cell: ScannedCell, table: XmlElement, answers: TableAnswers): Edit[] {
  const answer = answers.answerOf(cell);
  if (!answer) return [];
  if (!answer.isDropped) return new CellSplicer(xml, cell, answer, answers).edits(table);
  if (cell.parts.length === 0) return cell.paragraphs.map(removal);
  // A cell must keep a paragraph.
  return cell.parts.flatMap(shownChildren).map((block) => replacement(block, "<w:p/>"));
}

class CellSplicer {
  private readonly stretches = new Map<XmlElement | undefined, readonly Stretch[]>();

  constructor(
    private readonly xml: string,
    private readonly cell: ScannedCell,
    private readonly answer: CellAnswer,
    private readonly output: TableAnswers,
  ) {
    for (const [piece, element] of cell.sources) {
      this.stretches.set(element, answer.stretches.get(piece) ?? []);
    }
  }

  edits(table: XmlElement): Edit[] {
    const { parts, paragraphs } = this.cell;
    const { look = {} } = this.answer;
    const looks = [look, ...[...this.stretches.values()].flat().map((stretch) => stretch.look)];
    if (looks.some((one) => one?.decoration?.includes("overline"))) this.output.cannotShow("overlines");
    const isOnFill = look.fill !== undefined && parts.length > 0 && this.canFill(look.fill);
    const format = { ...withLook({}, look), isOnFill };
    const fill = (owner: XmlElement): Edit[] =>
      isOnFill ? propertyEdits(owner, { shd: shading(look.fill) }) : [];
    const cellGround = parts[0] && (ownFillOf(parts[0]) ?? ownFillOf(table));
    return [
      ...parts.flatMap(fill),
      ...paragraphs.flatMap((paragraph) => [
        // A paragraph's own fill would cover the cell's.
        ...(propertyOf(paragraph, "shd") ? fill(paragraph) : []),
        ...this.contentEdits(paragraph, { format, ownGround: ownFillOf(paragraph) ?? cellGround ?? WHITE }),
      ]),
    ];
  }

  /** Formulas and a list's numbers take no colour from a run. */
  private canFill(fill: Rgba): boolean {
    if (readsOn(fill, BLACK, this.output.standard)) return true;
    const elements = this.cell.paragraphs.flatMap(elementsWithin);
    const staysDark = elements.some(({ name }) => name === "w:numPr" || MATHS_ELEMENT.test(name));
    if (staysDark) this.output.cannotShow(UNSHOWN.darkCells);
    return !staysDark;
  }

  private contentEdits({ children }: XmlElement, setting: Setting): Edit[] {
    const stretchesOf = (element: XmlElement): readonly Stretch[] => this.stretches.get(element) ?? [];
    return children.flatMap((child) => {
      if (child.name === "w:r") {
        return runEdit(this.xml, child, stretchesOf, (passage) =>
          runProperties(child, passage, setting, this.output.standard),
        );
      }
      const within = elementsWithin(child).flatMap(stretchesOf);
      // A link's address goes with its text.
      if (within.length > 0 && within.every(({ text }) => text === "")) return [removal(child)];
      if (!MATHS_ELEMENT.test(child.name)) return this.contentEdits(child, setting);
      const { color, isOnFill } = setting.format;
      if (within.some(({ look }) => look?.color ?? look?.fill) || (color && !isOnFill)) {
        this.output.cannotShow(UNSHOWN.maths);
      }
      return [];
    });
  }
}

/** Text and the fill behind it change together, or else the text takes a shade that reads on the package's fill. */
function runProperties(
  run: XmlElement,
  passage: Appearance | undefined,
  { format: around, ownGround }: Setting,
  standard: ContrastStandard,
): WordProperties {
  const runFill = ownFillOf(run);
  // Text that the package has highlighted keeps both of its colours on a cell's new fill.
  const isHighlighted = runFill !== undefined && hexOf(runFill) !== hexOf(ownGround);
  const inherited = isHighlighted && around.fill ? { ...around, fill: undefined, color: undefined } : around;
  const format = withLook(inherited, passage ?? {});
  const { color, fill, isOnFill } = format;
  if (fill) return { ...lookProperties(format), highlight: "", shd: isOnFill ? "" : shading(fill) };
  const ground = runFill ?? ownGround;
  const reads = !color || hexOf(ground) === hexOf(WHITE) || readsOn(ground, color, standard);
  return lookProperties({ ...format, color: reads ? color : readableShade(ground, color, standard) });
}
