import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { load } from "../../base/lazy.js";

/** A note as markdown-it-footnote lists it: with a label and a count of references, or inline with its tokens. */
interface CitedNote {
  label?: string;
  count?: number;
  tokens?: Token[];
}

/** markdown-it-footnote with its last step replaced: that step copies the whole document once for each note. */
export function footnoteSyntax(markdown: MarkdownIt): void {
  markdown.use(load("markdown-it-footnote") as (markdown: MarkdownIt) => void);
  markdown.core.ruler.at("footnote_tail", moveNotesToEnd);
  markdown.renderer.rules.footnote_caption = (tokens, index) =>
    String((tokens[index]?.meta as { id: number }).id + 1);
}

function moveNotesToEnd(state: StateCore): void {
  const footnotes = state.env.footnotes as { list?: CitedNote[] } | undefined;
  if (!footnotes) return;
  const { body, definitions } = takeDefinitions(state.tokens);
  const make = (type: string, nesting: Token["nesting"], properties: Partial<Token> = {}): Token =>
    Object.assign(new state.Token(type, "", nesting), properties);
  const paragraph = { tag: "p", block: true };

  const notes = (footnotes.list ?? []).flatMap(({ label, count = 1, tokens }, id) => {
    const content = tokens
      ? [
          make("paragraph_open", 1, paragraph),
          make("inline", 0, { children: tokens }),
          make("paragraph_close", -1, paragraph),
        ]
      : (definitions.get(label) ?? []);
    const backlinks = Array.from({ length: count }, (_, subId) =>
      make("footnote_anchor", 0, { meta: { id, subId } }),
    );
    const end = content.length - (content.at(-1)?.type === "paragraph_close" ? 1 : 0);
    return [
      make("footnote_open", 1, { meta: { id } }),
      ...content.slice(0, end),
      ...backlinks,
      ...content.slice(end),
      make("footnote_close", -1),
    ];
  });
  state.tokens =
    notes.length === 0
      ? body
      : [...body, make("footnote_block_open", 1), ...notes, make("footnote_block_close", -1)];
}

function takeDefinitions(tokens: readonly Token[]): { body: Token[]; definitions: Map<unknown, Token[]> } {
  const body: Token[] = [];
  const definitions = new Map<unknown, Token[]>();
  const open: Token[][] = [];
  for (const token of tokens) {
    if (token.type === "footnote_reference_open") {
      const content: Token[] = [];
      definitions.set((token.meta as CitedNote).label, content);
      open.push(content);
    } else if (token.type === "footnote_reference_close") open.pop();
    else (open.at(-1) ?? body).push(token);
  }
  return { body, definitions };
}
