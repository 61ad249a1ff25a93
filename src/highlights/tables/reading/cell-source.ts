import type { CellContent } from "./cell-content.js";
import type { Cell, Row } from "./grid.js";
import type { ColumnLabels } from "./labels.js";
import type { Form } from "./values.js";

/** What the readers of a column need of `Table`. They cannot import that class, since it imports them. */
export interface CellSource {
  readonly rows: readonly Row[];
  readonly columnCount: number;
  readonly labels: ColumnLabels;
  cellsOf: (column: number) => Cell[];
  cellAt: (row: Row, column: number) => Cell | undefined;
  contentOf: (cell: Cell) => CellContent;
  formOf: (cell: Cell) => Form;
}
