import type { CellContent } from "./cell-content.js";
import type { Cell, Row } from "./grid.js";
import type { Form } from "./values.js";

/** What a column needs of its table. */
export interface CellSource {
  readonly rows: readonly Row[];
  cellAt: (row: Row, column: number) => Cell | undefined;
  contentOf: (cell: Cell) => CellContent;
  formOf: (cell: Cell) => Form;
}
