import type { Tag } from "../markers/tag.js";
import { builtInRules } from "../paint/built-in-tags.js";
import { deriveRules, type PaintSettings } from "../paint/derive.js";
import type { InlineColors } from "../paint/inline-colors.js";
import { LAYERS } from "../paint/layers.js";
import type { ThemePrint } from "../paint/print.js";
import { writeRules } from "../paint/write-rules.js";
import type { Cascade } from "../sheets/cascade.js";
import type { Sheet } from "../sheets/sheet.js";
import { type BlockState, writeBlockCss } from "./format.js";

/** What differs between the blocks of pages that share their sheets. */
export interface BlockNeeds extends BlockState {
  /** The tags in use that no sheet defines. */
  tags: Tag[];
  inlineColors: InlineColors;
  themePrint: ThemePrint;
}

/** The content of a page's style block, or "" if it needs none. */
export function composeBlock(cascade: Cascade, needs: BlockNeeds, settings: PaintSettings): string {
  const builtIn = builtInRules(needs.tags, settings.padding);
  const themePrint = cascade.hasImports ? "reset" : needs.themePrint;
  const derived = writeRules(
    deriveRules([...builtIn, ...cascade.rules], needs.inlineColors, themePrint, settings),
  );
  return writeBlockCss(
    {
      "user imports": importsOf(cascade.user),
      "page imports": importsOf(cascade.page),
      layers: derived && `@layer ${LAYERS.join(", ")};`,
      theme: cssOf(cascade.theme),
      "built-in tags": writeRules(builtIn),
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
