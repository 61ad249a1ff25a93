import type { AtRule, Root } from "postcss";
import { layerNamesOf } from "./layer-names.js";
import type { Preamble } from "./sheet.js";
import { anchorUrls } from "./urls.js";

/**
 * Takes out of a sheet the rules that count only at the start of a block. Where imports no longer stand
 * as they were written, `layersBeforeImports` tells how many `@layer` rules came before each.
 */
export function takePreamble(root: Root, folder: string, layersBeforeImports?: readonly number[]): Preamble {
  const importRules: string[] = [];
  const namespaces: string[] = [];
  const layerRules: AtRule[] = [];
  const countsHere: number[] = [];
  root.walkAtRules((rule) => {
    const name = rule.name.toLowerCase();
    if (name === "layer") layerRules.push(rule);
    if (name === "namespace") namespaces.push(`@namespace ${rule.params};`);
    if (name === "import") {
      importRules.push(`@import ${anchorUrls(rule.params, folder, true)};`);
      countsHere.push(layerRules.length);
    }
    if (["import", "namespace", "charset"].includes(name)) rule.remove();
  });

  const counts = layersBeforeImports?.length === importRules.length ? layersBeforeImports : countsHere;
  const imports = importRules.map((rule, index) => ({
    layersBefore: layerRules.slice(counts[index - 1] ?? 0, counts[index]).flatMap(layerNamesOf),
    rule,
  }));
  const moved = layerRules.splice(0, counts.at(-1) ?? 0);
  // The block declares these ahead of the imports. Left here too, statements would pile up with each run.
  for (const rule of moved) {
    if (!rule.nodes && rule.parent === root && layerNamesOf(rule).length > 0) rule.remove();
  }
  return { imports, namespaces, laterLayers: layerRules.flatMap(layerNamesOf) };
}
