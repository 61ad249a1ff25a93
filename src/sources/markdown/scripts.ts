import type { MarkdownIt, StateInline, Token } from "markdown-it";
import { load } from "../../base/lazy.js";

const LONGEST_SCRIPT = 200;
const PAIR = /^([~^])((?:\\.|(?!\1)[^\s\\])+)\1/;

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

/** `H~2~O` and `10^6^`: https://pandoc.org/MANUAL.html#superscripts-and-subscripts */
export function scriptSyntax(markdown: MarkdownIt): void {
  const { ruler } = markdown.inline;
  for (const name of ["sub", "sup"]) {
    const others = ruler.getRules("");
    markdown.use(load(`markdown-it-${name}`) as (markdown: MarkdownIt) => void);
    const rule = ruler.getRules("").find((added) => !others.includes(added));
    ruler.at(name, (state: StateInline, isSilent: boolean) => {
      const content = isSilent ? undefined : scriptAt(state);
      if (content === undefined || !rule?.(state, false)) return false;
      // The plugins leave the content as text, but Pandoc reads `x~*i*~` as Markdown.
      const inner: Token[] = [];
      markdown.inline.parse(content.replaceAll("\\ ", "\u00A0"), markdown, state.env, inner);
      state.tokens.splice(-2, 1, ...inner);
      return true;
    });
  }
}

function scriptAt({ src, pos, posMax }: StateInline): string | undefined {
  // `^[` starts a footnote.
  if ((src[pos] !== "~" && src[pos] !== "^") || src.startsWith("^[", pos)) return undefined;
  const [whole, , content] = PAIR.exec(src.slice(pos, Math.min(posMax, pos + LONGEST_SCRIPT))) ?? [];
  if (whole === undefined || content === undefined || content.includes("`")) return undefined;
  const after = src.charAt(pos + whole.length);
  return isScript(src.charAt(pos - 1), content, after) ? content : undefined;
}
