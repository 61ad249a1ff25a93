/* A table in a format's own markup, as a scanner describes it. Ranges are offsets in the raw text. */

import type { Range } from "../../base/positions.js";

/** Text in one style. A word may run over several pieces, and a line break is `\n`. */
export interface RawPiece {
  text: string;
  isBold?: boolean | undefined;
  isStruck?: boolean | undefined;
  script?: "sup" | "sub" | undefined;
  /** Code or a formula: rules read the text, but it has no markers and is never rounded. */
  isSealed?: boolean | undefined;
}

export interface RawCell extends Range {
  pieces: readonly RawPiece[];
  /** Whether the cell takes only a look as a whole, and no further text, as in a column of aligned numbers. */
  isWhole?: boolean | undefined;
  columnSpan?: number | undefined;
  /** As in HTML, the rows below have no cell where this one reaches. */
  rowSpan?: number | undefined;
  /** Whether the markup indents the text, as under a group's heading. */
  isIndented?: boolean | undefined;
  /** Whether the markup shows the cell to be in one of gt's summary rows. */
  isSummary?: boolean | undefined;
}

export interface RawTable {
  rows: readonly (readonly RawCell[])[];
  /** How many rows the markup shows to be the header. With 0, the core looks for the header. */
  headerRows: number;
  footerRows?: number | undefined;
  caption?: RawCell | undefined;
  /** Whether this is only a figure's caption, with no rows. The core sees no table, so no rule applies. */
  isFigure?: boolean | undefined;
  id?: string | undefined;
  /** Further markup that the splicer rewrites with the cells, such as a header that is repeated. */
  copies?: readonly Range[] | undefined;
  /** Where the table's legend can stand as a paragraph. Default: after the raw text. */
  legendAt?: number | undefined;
}
