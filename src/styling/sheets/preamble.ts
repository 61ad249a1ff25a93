import type { AtRule, Root } from "postcss";
import { postcssList } from "./css-libraries.js";
import type { Preamble } from "./sheet.js";
import { anchorUrls } from "./urls.js";

/** https://www.w3.org/TR/css-cascade-5/#layer-names */
const WORD = String.raw`(?!-?\d)(?:[\w-]|\\[\da-f]{1,6}(?![\da-f])\s?|\\[\da-f]{6}(?=[\da-f])|\\[^\da-f])+`;
const LAYER_NAME = new RegExp(String.raw`^${WORD}(?:\.${WORD})*$`, "i");

/**
 * Takes out of a sheet the rules that are valid only at the start of a stylesheet. Where Sass has moved
 * the imports, `layersBeforeImports` tells how many `@layer` rules came before each.
 */
export function takePreamble(root: Root, folder: string, layersBeforeImports?: readonly number[]): Preamble {
  const importRules: string[] = [];
  const namespaces: string[] = [];
  const layerRules: AtRule[] = [];
  const countsInCss: number[] = [];
  root.walkAtRules((rule) => {
    const name = rule.name.toLowerCase();
    if (name === "layer") layerRules.push(rule);
    if (name === "namespace") namespaces.push(`@namespace ${rule.params};`);
    if (name === "import") {
      importRules.push(`@import ${anchorUrls(rule.params, folder, true)};`);
      countsInCss.push(layerRules.length);
    }
    if (["import", "namespace", "charset"].includes(name)) rule.remove();
  });

  const counts = layersBeforeImports?.length === importRules.length ? layersBeforeImports : countsInCss;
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

/** The full names of the layers that an `@layer` rule declares, such as `outer.inner`. */
function layerNamesOf(rule: AtRule): string[] {
  let prefix = "";
  for (let outer = rule.parent; outer && outer.type !== "root"; outer = outer.parent as typeof outer) {
    if (outer.type === "atrule" && outer.name.toLowerCase() === "layer") prefix = `${outer.params}.${prefix}`;
  }
  const names = postcssList()
    .comma(rule.params)
    .map((name) => prefix + name);
  // A browser drops the whole rule for one bad name, and nothing can name what is in an anonymous layer.
  return names.every((name) => LAYER_NAME.test(name)) ? names : [];
}
