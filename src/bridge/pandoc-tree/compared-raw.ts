/* What a comparison of two versions can learn from text that Pandoc passes on unread. */

export const RAW_PICTURE = /\\includegraphics(?:\[(?:[^\]{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\])?\{([^{}]+)\}/g;
export const RAW_FORMULA =
  /^\\begin\s*\{(?:equation|(?:fl|x+)?align(?:at)?|gather|multline|eqnarray|displaymath|dmath)\*?\}/;
/** bookdown looks for its references and labels in the finished LaTeX, so no mark may divide one. */
export const BOOKDOWN_SIGN = /(@ref\([\w:/-]+\)|\((?:#[a-z]+|ref):[\w/-]+\))/;

const LAYOUT =
  /\\(?:label|[hv]space\*?|(?:re)?newcommand|(?:set|addto)(?:length|counter)|begin|end|fontsize|definecolor)(?:\[[^\]]*\]|\{(?:[^{}]|\{[^{}]*\})*\})*/g;
const SYNTAX = /\\[a-z@]+|(?<!\\)%.*|[{}]/gi;

/** Roughly what raw LaTeX or OpenXML prints. Around a table's cells, all but phrases is taken for its layout. */
export function wordingOfRaw(language: string, raw: string, isAroundCells: boolean): string {
  const text =
    language === "openxml"
      ? Array.from(raw.matchAll(/<[wm]:t(?: [^>]*)?>([^<]*)/g), ([, words]) => words).join(" ")
      : raw.replace(RAW_PICTURE, "").replace(LAYOUT, "").replace(SYNTAX, "\n");
  const words = isAroundCells ? /\p{L}{3,}[:,]?(?: [\p{L}\p{N}.,<=>]+)+/gu : /[\p{L}\p{N}]\S*/gu;
  return (text.match(words) ?? []).join(" ");
}
