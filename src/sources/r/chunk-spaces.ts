import type { Warning } from "../../base/diagnostics.js";
import { withPlainSpaces } from "../../styling/sheets/odd-spaces.js";
import { styleChunksOf } from "../markdown/render.js";
import type { Source } from "../source-map.js";

/** knitr copies a style chunk into the page as it is, and browsers drop each declaration that follows a no-break space. */
export function checkChunkSpaces(source: Source): Warning[] {
  return styleChunksOf(source).flatMap(({ text, origin }) => {
    const code = text.replace(/\/\*[^]*?\*\/|(?<!\S)\/\/.*/g, (comment) => comment.replace(/./g, " "));
    const plainLines = withPlainSpaces(code).split("\n");
    const index = code.split("\n").findIndex((line, at) => line !== plainLines[at]);
    if (index < 0) return [];
    const message =
      "this chunk has no-break or other unusual spaces, so browsers ignore its styles there; replace them with plain ones";
    return { code: "odd-space", message, file: source.file, line: origin.line + index, column: 1 };
  });
}
