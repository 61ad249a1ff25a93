import { deriveRules, type PagePaint } from "../paint/derive.js";
import { LAYER_ORDER, LAYERS } from "../paint/layers.js";
import type { PaintSettings } from "../paint/paint-settings.js";
import { writeRules } from "../paint/write-rules.js";
import type { Cascade } from "../sheets/cascade.js";
import type { Sheet } from "../sheets/sheet.js";
import { type BlockState, writeBlockCss } from "./stored-format.js";

/** An import into a named layer, with no condition after it. */
const ALWAYS_LAYERED = /\blayer\(([^()]+)\);$/i;

/** An empty stylesheet. It has a `?` because Vite takes a URL without a query for the name of a file. */
const EMPTY_SHEET = "data:text/css,/*?*/";

/** What differs between the blocks of pages that share their sheets. */
export type BlockNeeds = BlockState & PagePaint;

/** The content of a page's style block, or "" if it needs none. */
export function composeBlock(cascade: Cascade, needs: BlockNeeds, settings: PaintSettings): string {
  const { before, after } = deriveRules(cascade, needs, settings);
  const derived = writeRules(after);
  const [userImports, pageImports] = preamblesOf(cascade);
  return writeBlockCss(
    {
      "user imports": userImports,
      "page imports": pageImports,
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

/**
 * The start of the block, for the user's sheets and for the page's. Imports move ahead of all rules, so each
 * layer that was declared before an import is declared again: layers rank by their first mention.
 * https://www.w3.org/TR/css-cascade-5/#layer-ordering
 */
function preamblesOf({ user, page }: Cascade): [user: string, page: string] {
  const declared = new Set<string>();
  let waiting: string[] = [];
  let isFirstImport = true;
  // Our layers stay ahead of the user's, as they do in a block without imports.
  const ownLayers = movesLayers([...user, ...page]) ? LAYERS : [];

  const write = (sheets: readonly Sheet[]): string => {
    const lines: string[] = [];
    for (const { imports, laterLayers } of sheets) {
      for (const { layersBefore, rule } of imports) {
        const wanted = new Set([...ownLayers, ...waiting, ...layersBefore]);
        const names = [...wanted].filter((name) => !declared.has(name));
        lines.push(...declareLayers(names, isFirstImport), rule);
        for (const name of [...names, ...(ALWAYS_LAYERED.exec(rule)?.slice(1) ?? [])]) declared.add(name);
        waiting = [];
        isFirstImport = false;
      }
      waiting.push(...laterLayers);
    }
    // An import after a namespace would be ignored.
    return [...new Set([...lines, ...sheets.flatMap(({ namespaces }) => namespaces)])].join("\n");
  };
  return [write(user), write(page)];
}

function movesLayers(sheets: readonly Sheet[]): boolean {
  const lastImporter = sheets.findLastIndex(({ imports }) => imports.length > 0);
  return sheets.some(
    ({ imports, laterLayers }, index) =>
      imports.some(({ layersBefore }) => layersBefore.length > 0) ||
      (index < lastImporter && laterLayers.length > 0),
  );
}

/**
 * `@layer` between imports voids the later ones, so there an empty import declares each layer.
 * https://www.w3.org/TR/css-cascade-5/#layer-empty
 */
function declareLayers(names: readonly string[], isFirstImport: boolean): string[] {
  if (isFirstImport && names.length > 0) return [`@layer ${names.join(", ")};`];
  return names.map((name) => `@import url("${EMPTY_SHEET}") layer(${name});`);
}

function cssOf(sheets: readonly Sheet[]): string {
  return sheets.flatMap(({ css }) => css || []).join("\n");
}
