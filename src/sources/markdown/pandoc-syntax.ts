import type { MarkdownIt, StateBlock, StateCore, StateInline, Token } from "markdown-it";
import { parseBuiltIn } from "../../styling/tags/built-in.js";
import { giveAttributes, type MarkdownAttributes, parseAttributes } from "./attributes.js";

/** The fenced divs that are still open, kept in markdown-it's `env`. */
export function openDivsOf(env: Record<string, unknown>): Token[] {
  return (env.openDivs ??= []) as Token[];
}

/**
 * Pandoc's spans, fenced divs and attributes. The ready-made plugins take any braces at the end of a
 * line for attributes, and so swallow a marker such as `# Test of {#colgold Text}`.
 * https://pandoc.org/MANUAL.html#divs-and-spans
 */
export function pandocSyntax(markdown: MarkdownIt): void {
  markdown.block.ruler.before("fence", "fenced_div", fencedDiv, {
    alt: ["paragraph", "reference", "blockquote", "list"],
  });
  markdown.core.ruler.before("inline", "heading_attributes", headingAttributes);
  markdown.inline.ruler.before("link", "bracketed_span", bracketedSpan);
  markdown.inline.ruler.after("image", "trailing_attributes", trailingAttributes);
}

function bracketedSpan(state: StateInline, isSilent: boolean): boolean {
  // Silent calls look for nested links, and a span inside a link's text must not count as one.
  if (isSilent || state.src[state.pos] !== "[") return false;
  const labelEnd = state.md.helpers.parseLinkLabel(state, state.pos, false);
  const parsed = labelEnd < 0 ? undefined : parseAttributes(state.src, labelEnd + 1);
  const { posMax } = state;
  if (!parsed || parsed.end > posMax) return false;
  giveAttributes(state.push("span_open", "span", 1), parsed.attributes);
  state.pos++;
  state.posMax = labelEnd;
  state.md.inline.tokenize(state);
  state.push("span_close", "span", -1);
  state.pos = parsed.end;
  state.posMax = posMax;
  return true;
}

/** Attributes directly after a link, an image or inline code. */
function trailingAttributes(state: StateInline, isSilent: boolean): boolean {
  const last = isSilent || state.pending !== "" ? undefined : state.tokens.at(-1);
  if (!last || !["link_close", "image", "code_inline"].includes(last.type)) return false;
  const parsed = parseAttributes(state.src, state.pos);
  if (!parsed || parsed.end > state.posMax) return false;
  const opening =
    last.type === "link_close" ? state.tokens.findLast(({ type }) => type === "link_open") : last;
  giveAttributes(opening ?? last, parsed.attributes);
  state.pos = parsed.end;
  return true;
}

function headingAttributes({ tokens }: StateCore): void {
  tokens.forEach((heading, index) => {
    const inline = tokens[index + 1];
    if (heading.type !== "heading_open" || !inline) return;
    const start = inline.content.lastIndexOf("{");
    if (start < 0) return;
    const braces = withDashAsClass(inline.content.slice(start));
    const parsed = parseAttributes(braces, 0);
    // Braces directly after a span, a link or code are its attributes, not the heading's.
    if (parsed?.end !== braces.length || /[\\\])`]/.test(inline.content.charAt(start - 1))) return;
    giveAttributes(heading, parsed.attributes);
    inline.content = inline.content.slice(0, start).replace(/(?:\s#+)?\s*$/, "");
  });
}

/** `{-}` is short for `{.unnumbered}`. After a built-in's name, as in `{#bgred -}`, the dash is a marker's text. */
function withDashAsClass(braces: string): string {
  const isMarker = parseBuiltIn(braces.slice(1).split(" ")[0] ?? "") !== undefined;
  return isMarker ? braces : braces.replace(/(?<=[{\s])-(?=[\s}#.])/, ".unnumbered ");
}

function fencedDiv(state: StateBlock, line: number, _end: number, isSilent: boolean): boolean {
  const start = (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
  const isIndentedCode = (state.sCount[line] ?? 0) - state.blkIndent >= 4;
  if (isIndentedCode || !state.src.startsWith(":::", start)) return false;
  const info = state.src
    .slice(start, state.eMarks[line])
    .trim()
    .replace(/^:+|(?<!:):+$/g, "")
    .trim();
  const openDivs = openDivsOf(state.env);
  const attributes = info === "" ? undefined : divAttributes(info);
  if (info === "" ? openDivs.length === 0 : !attributes) return false;
  if (isSilent) return true;

  // Each fence is a block of its own, so a `:::` inside a code block between them is never mistaken for one.
  const token = state.push(attributes ? "div_open" : "div_close", "div", 0);
  token.nesting = attributes ? 1 : -1;
  token.map = [line, line + 1];
  if (attributes) {
    giveAttributes(token, attributes);
    openDivs.push(token);
  } else {
    openDivs.pop();
  }
  state.line = line + 1;
  return true;
}

function divAttributes(info: string): MarkdownAttributes | undefined {
  if (/^[\w-]+$/.test(info)) return [["class", info]];
  if (/^\{\s*\}$/.test(info)) return [];
  const parsed = parseAttributes(info, 0);
  return parsed?.end === info.length ? parsed.attributes : undefined;
}
