import type { Attributes } from "../numbered-html.js";
import type { ElementWriter } from "./element-writer.js";
import type { Attr, PandocRow, PandocTable } from "./pandoc-nodes.js";

/** The content of a table's element. */
export function writeTableParts(
  writer: ElementWriter,
  [, caption, columns, head, bodies, foot]: PandocTable,
): string {
  const rows = (name: string, attr: Attr, list: PandocRow[], headerCells: number): string =>
    list.length > 0 ? writer.partsIn(name, { attr }, list, (row) => writeRow(writer, row, headerCells)) : "";
  return [
    writer.caption("caption", caption),
    writer.partsIn("colgroup", {}, columns, (value) => writer.element("col", { value })),
    rows("thead", ...head, Infinity),
    ...bodies.map(
      ([attr, headerColumns, ownHead, list]) =>
        rows("tbody", attr, ownHead, Infinity) + rows("tbody", attr, list, headerColumns),
    ),
    rows("tfoot", ...foot, 0),
  ].join("");
}

function writeRow(writer: ElementWriter, row: PandocRow, headerCells: number): string {
  return writer.partsIn("tr", { value: row, attr: row[0] }, row[1], (cell, index) => {
    const [attr, , rowSpan, columnSpan, blocks] = cell;
    const update = ({ colspan = "1" }: Attributes): void => void (cell[3] = Number(colspan));
    return writer.blocksIn(index < headerCells ? "th" : "td", { value: cell, attr, update }, blocks, {
      ...(rowSpan > 1 && { rowspan: String(rowSpan) }),
      ...(columnSpan > 1 && { colspan: String(columnSpan) }),
    });
  });
}
