import { postcss } from "./css-libraries.js";

const DISGUISE = "hh-import";
/** The imports that Sass leaves to the browser: by `url()`, from the web, of CSS, or with a layer or condition. */
const CSS_IMPORT =
  /@import(?=\s*(?:url\(|["'](?:https?:)?\/\/|["'][^"'\n]*(?:\.css["']|["'][ \t]*[a-z(#])))/gi;

/**
 * For each import in Sass's output, how many `@layer` rules the user wrote before it. Sass moves imports
 * to the top, so the styles are compiled once more, with each import disguised as a rule that stays put.
 */
export function findLayersBeforeImports(
  css: string,
  compileEdited: (edit: (text: string) => string) => string,
): number[] | undefined {
  if (!/@import/i.test(css) || !/@layer/i.test(css)) return undefined;
  const counts: number[] = [];
  let layerRules = 0;
  try {
    const disguised = compileEdited((text) => text.replace(CSS_IMPORT, `@${DISGUISE} `));
    postcss()
      .parse(disguised, { map: false })
      .walkAtRules(({ name }) => {
        if (name === DISGUISE) counts.push(layerRules);
        else if (name.toLowerCase() === "layer") layerRules++;
      });
  } catch {
    // The styles themselves did compile, so Sass's order stands.
    return undefined;
  }
  return counts;
}
