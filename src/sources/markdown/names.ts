import GithubSlugger from "github-slugger";
import type { Token } from "markdown-it";
import { parseBuiltIn } from "../../styling/tags/built-in.js";
import { classOf, TAG_PATTERN } from "../../styling/tags/tag.js";

const MARKER_OPENER = new RegExp(`[{<]${TAG_PATTERN}\\s`, "g");
const HAS_WORDS = new Set(["text", "code_inline", "math"]);

export function headingsOf(tokens: readonly Token[]): { token: Token; text: string }[] {
  return tokens.flatMap((token, index) => {
    if (token.type !== "heading_open") return [];
    const words = (tokens[index + 1]?.children ?? []).filter(({ type }) => HAS_WORDS.has(type));
    return { token, text: words.map(({ content }) => content).join("") };
  });
}

/** Makes ids unique and gives each heading one. The author's own ids are handed out first. */
export function nameElements(tokens: readonly Token[]): void {
  const slugger = new GithubSlugger();
  const taken = new Set<string>();
  const claim = (token: Token, wanted: string): void => {
    let id = wanted;
    while (taken.has(id)) id = slugger.slug(wanted, true);
    taken.add(id);
    token.attrSet("id", id);
  };
  for (const token of tokens.filter(({ attrs }) => attrs)) {
    const id = token.attrGet("id")?.toString();
    // The class carries a tag where the id cannot: for a built-in, and for a name that is used again.
    const tags = builtInNamesOf(token);
    if (id !== undefined && taken.has(id) && token.type !== "heading_open") tags.push(id);
    for (const name of new Set(tags)) token.attrJoin("class", classOf(`#${name}`));
    if (id !== undefined) claim(token, id);
  }
  for (const { token, text } of headingsOf(tokens)) {
    if (token.attrGet("id") !== null) continue;
    claim(token, slugger.slug(text.replace(MARKER_OPENER, "").trim()) || "section");
  }
}

/** The built-in tags among a token's id and classes, as in `[text]{#bgred}` and `[text]{.bgred}`. */
function builtInNamesOf(token: Token): string[] {
  const names = ["id", "class"].flatMap((key) => String(token.attrGet(key) ?? "").split(" "));
  return names.filter((name) => parseBuiltIn(`#${name}`)?.color);
}
