import type { Block, Meta } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { LookWriter } from "../documents/look-writer.js";
import { latexBlock } from "./commands.js";
import { TextPainter } from "./latex-text.js";
import { bodyMacros, PREAMBLE_MACROS } from "./macros.js";

/** The macros go into the body, since `-H`, a template or a fragment may leave `header-includes` out. */
export const writeLatexLooks: LookWriter = (painting) => {
  const { document, format } = painting;
  const painter = new TextPainter(painting);
  painter.paintEarly(document.meta);
  painter.paint(document.blocks);

  if (painter.paintedEarly) includeInHeader(document.meta, [latexBlock(PREAMBLE_MACROS)]);
  // Anything before the first content of a presentation would become a frame of its own.
  const start =
    format === "beamer" ? document.blocks.findIndex(({ t }) => t !== "Header" && t !== "HorizontalRule") : 0;
  if (start >= 0) document.blocks.splice(start, 0, latexBlock(bodyMacros(painter.paintedEarly)));
};

/** After what the user has there. */
function includeInHeader(meta: Meta, blocks: Block[]): void {
  const own = meta["header-includes"];
  const kept = own?.t === "MetaList" ? own.c : own ? [own] : [];
  meta["header-includes"] = { t: "MetaList", c: [...kept, { t: "MetaBlocks", c: blocks }] };
}
