import type { MarkdownIt, StateInline, Token } from "markdown-it";
import { load } from "../../base/lazy.js";
import { TAG_PATTERN } from "../../styling/tags/tag.js";

const LONGEST_SCRIPT = 200;
const PAIR = /^([~^])((?:\\.|(?!\1)[^\s\\])+)\1/;
const OPENER = new RegExp(`[{<]${TAG_PATTERN} `, "g");
const MARKED_PAIR = new RegExp(String.raw`^([~^])((?:${OPENER.source}|(?!\1)\S)+)\1`);

/**
 * Whether two `~` or `^` enclose a sub- or superscript. In `x^2+y^2`, `HEAD~1..HEAD~2`, `~/a:~/b` and `^_^`,
 * each sign stands for itself. `before` and `after` are the text around the signs.
 */
export function isScript(before: string, content: string, after: string): boolean {
  if (/^[a-z\d]+$/i.test(content)) return true;
  const isFace = /^[_.-]+$/.test(content) && !/[\p{L}\p{N})\]*]$/u.test(before);
  const opensAnother = /^\d/.test(after) || (/.[+*/=]\w+$/.test(content) && /^[\w({-]/.test(after));
  const isPath = /^\/.|.\/$/.test(content);
  // An unmatched bracket, or a Chinese comma or full stop, ends the phrase that the first sign was in.
  const endsPhrase = /^[^[]*\]|^[^(]*\)|[，。、；！？]/.test(content);
  return !(isFace || opensAnother || isPath || endsPhrase);
}

/** The length of the script at `start` if it has a marker's space in it, as in `CO~{#bgred 2}~`. Otherwise 0. */
export function markedScriptLength(text: string, start: number): number {
  const [whole = "", sign, content = ""] = MARKED_PAIR.exec(text.slice(start, start + LONGEST_SCRIPT)) ?? [];
  if (!content.includes(" ") || text[start - 1] === sign) return 0;
  const bare = content.replace(OPENER, "").replace(/[}>]/g, "");
  return isScript(text.charAt(start - 1), bare, text.charAt(start + whole.length)) ? whole.length : 0;
}

/** `H~2~O` and `10^6^`: https://pandoc.org/MANUAL.html#superscripts-and-subscripts */
export function scriptSyntax(markdown: MarkdownIt): void {
  const { ruler } = markdown.inline;
  for (const [name, sign] of Object.entries({ sub: "~", sup: "^" })) {
    const others = ruler.getRules("");
    markdown.use(load(`markdown-it-${name}`) as (markdown: MarkdownIt) => void);
    const rule = ruler.getRules("").find((added) => !others.includes(added));
    ruler.at(name, (state: StateInline, isSilent: boolean) => {
      // `^[` starts a footnote.
      if (isSilent || state.src[state.pos] !== sign || state.src.startsWith("^[", state.pos)) return false;
      const plain = scriptAt(state);
      const content = plain !== undefined && rule?.(state, false) ? plain : takeMarkedScript(state, name);
      if (content === undefined) return false;
      // The plugins leave the content as text, but Pandoc reads `x~*i*~` as Markdown.
      const inner: Token[] = [];
      markdown.inline.parse(content.replaceAll("\\ ", "\u00A0"), markdown, state.env, inner);
      state.tokens.splice(-2, 1, ...inner);
      return true;
    });
  }
}

/** Leaves the tokens that the plugins would, which refuse any space. */
function takeMarkedScript(state: StateInline, name: string): string | undefined {
  const end = state.pos + markedScriptLength(state.src, state.pos);
  const content = state.src.slice(state.pos + 1, end - 1);
  if (end === state.pos || end > state.posMax || content.includes("`")) return undefined;
  state.push(`${name}_open`, name, 1);
  state.push("text", "", 0);
  state.push(`${name}_close`, name, -1);
  state.pos = end;
  return content;
}

function scriptAt({ src, pos, posMax }: StateInline): string | undefined {
  const [whole, , content] = PAIR.exec(src.slice(pos, Math.min(posMax, pos + LONGEST_SCRIPT))) ?? [];
  if (whole === undefined || content === undefined || content.includes("`")) return undefined;
  const after = src.charAt(pos + whole.length);
  return isScript(src.charAt(pos - 1), content, after) ? content : undefined;
}
