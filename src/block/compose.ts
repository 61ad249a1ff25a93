import { deriveRules, type PagePaint } from "../paint/derive.js";
import { LAYER_ORDER } from "../paint/layers.js";
import type { PaintSettings } from "../paint/settings.js";
import { writeRules } from "../paint/write-rules.js";
import type { Cascade } from "../sheets/cascade.js";
import type { Sheet } from "../sheets/sheet.js";
import { type BlockState, writeBlockCss } from "./format.js";

/** What differs between the blocks of pages that share their sheets. */
export type BlockNeeds = BlockState & PagePaint;

/** The content of a page's style block, or "" if it needs none. */
export function composeBlock(cascade: Cascade, needs: BlockNeeds, settings: PaintSettings): string {
  const { before, after } = deriveRules(cascade, needs, settings);
  const derived = writeRules(after);
  return writeBlockCss(
    {
      "user imports": importsOf(cascade.user),
      "page imports": importsOf(cascade.page),
      layers: derived && LAYER_ORDER,
      theme: cssOf(cascade.theme),
      "built-in tags": writeRules(before),
      "user styles": cssOf(cascade.user),
      "page styles": cssOf(cascade.page),
      derived,
    },
    needs,
  );
}

function importsOf(sheets: readonly Sheet[]): string {
  return [...new Set(sheets.flatMap(({ imports }) => imports))].join("\n");
}

function cssOf(sheets: readonly Sheet[]): string {
  return sheets.flatMap(({ css }) => css || []).join("\n");
}
