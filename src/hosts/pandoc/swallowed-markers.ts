// Pandoc reads `\noindent {#bgyellow New.}` as one TeX command with an argument. This gives the marker back to the text.

import { spawnSync } from "node:child_process";
import { excerpt } from "../../base/diagnostics.js";
import { findPandoc } from "../../base/files/find-program.js";
import { readWords, writeWord } from "../../bridge/pandoc-tree/inline-words.js";
import {
  type Block,
  type Document,
  type Inline,
  isRendered,
  type Node,
  nodesWithin,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { TAG_PATTERN } from "../../styling/tags/tag.js";

/** Commands in whose arguments `#` is sound TeX. */
const TAKES_ANY_TEXT =
  /\\(?:begin|[egx]?def|[a-z]*(?:command|environment)|[a-z]*verb|[a-z]*inline|[a-z]*url|href|path)(?![a-z])/i;
/** `#1` is a parameter. A class needs a space before its brace, since `\texttt{.bib files}` is sound TeX. */
const OPENING = new RegExp(String.raw`(?:\{(?=#(?!\d\b))|(?<=\s)\{(?=\.\D))(${TAG_PATTERN})\s+`, "y");
const NO_MARKDOWN = /^(?:[\p{L}\p{N}\p{M} ,;:!?()]|[.-](?![.-]))*$/u;
const REFERENCE = /\[\^|\]\[/;
const CONTINUES_SENTENCE = /^[\p{Ll},.;:!?)]/u;

interface Swallowed {
  before: string;
  tag: string;
  text: string;
  after: string;
}

/** Frees the markers in place, and returns a warning for each that may have changed on the way. */
export function freeSwallowedMarkers(document: Document): string[] {
  const warnings: string[] = [];
  const isCited = (): boolean =>
    nodesWithin(document).some((node) => node.t === "Cite" && isRendered(node.c[1]));
  const warn = ({ before, tag }: Swallowed, risk: string): void => {
    const command = excerpt(before.trim());
    warnings.push(
      `${command} takes the marker {${excerpt(tag)} for its argument, so ${risk}; write <${excerpt(tag)} text> there`,
    );
  };

  const freed = (marker: Swallowed): Inline[] => {
    const read = readMarkdown(marker.text);
    const losesCitation = nodesWithin(read).some(({ t }) => t === "Cite") && isCited();
    if (!read || losesCitation || REFERENCE.test(marker.text)) {
      warn(marker, "some of its Markdown is printed as typed");
    }
    const next = markerIn(marker.after);
    return [
      ...rawTex(marker.before),
      { t: "Str", c: `{${marker.tag}` },
      { t: "Space" },
      ...(read ?? wordsOf(marker.text)),
      { t: "Str", c: "}" },
      ...(next ? freed(next) : rawTex(marker.after)),
    ];
  };

  /** After a command such as `\newpage`, Pandoc starts a new paragraph, whether or not the source does. */
  const freedBlock = (marker: Swallowed, next: Node | undefined): Block[] => {
    const command: Block = { t: "RawBlock", c: ["tex", marker.before.trimEnd()] };
    const head = freed({ ...marker, before: "" });
    if (next?.t !== "Para" && next?.t !== "Plain") return [command, { t: "Para", c: head }];
    const start = next.c[0]?.t === "Str" ? next.c[0].c : "";
    if (!CONTINUES_SENTENCE.test(start)) {
      warn(marker, "a paragraph ends with the marker");
      return [command, { t: "Para", c: head }];
    }
    if (/^\p{L}/u.test(start)) head.push({ t: "Space" });
    next.c = [...head, ...next.c];
    return [command];
  };

  const visit = (part: unknown): void => {
    if (typeof part !== "object" || part === null) return;
    for (const value of Object.values(part)) visit(value);
    if (!Array.isArray(part)) return;
    const nodes = part as (Node | null | undefined)[];
    for (let at = nodes.length - 1; at >= 0; at--) {
      const node = nodes[at];
      if (node?.t !== "RawInline" && node?.t !== "RawBlock") continue;
      const marker = node.c[0] === "tex" ? markerIn(node.c[1]) : undefined;
      if (!marker) continue;
      nodes.splice(
        at,
        1,
        ...(node.t === "RawInline" ? freed(marker) : freedBlock(marker, nodes[at + 1] ?? undefined)),
      );
    }
  };
  visit(document);
  return warnings;
}

/** The first marker that is a whole argument. A marker within an argument stands in TeX, and is left alone. */
function markerIn(tex: string): Swallowed | undefined {
  let depth = 0;
  let open: { start: number; tag: string; textStart: number } | undefined;
  for (const { 0: token, index } of tex.matchAll(/\\.|[{}]/gs)) {
    if (token === "{" && depth++ === 0) {
      OPENING.lastIndex = index;
      const tag = OPENING.exec(tex)?.[1];
      if (tag !== undefined) open = { start: index, tag, textStart: OPENING.lastIndex };
    } else if (token === "}" && --depth === 0 && open) {
      const before = tex.slice(0, open.start);
      if (TAKES_ANY_TEXT.test(before)) return undefined;
      return { before, tag: open.tag, text: tex.slice(open.textStart, index), after: tex.slice(index + 1) };
    }
  }
  return undefined;
}

function rawTex(tex: string): Inline[] {
  return tex === "" ? [] : [{ t: "RawInline", c: ["tex", tex] }];
}

function wordsOf(text: string): Inline[] {
  return readWords(
    text
      .trim()
      .split(/[ \t\r\n]+/)
      .map(writeWord)
      .join(" "),
  );
}

/** Asks Pandoc for what it has left unread. Returns nothing without a Pandoc, or for more than one paragraph. */
function readMarkdown(text: string): Inline[] | undefined {
  if (NO_MARKDOWN.test(text)) return wordsOf(text);
  const pandoc = findPandoc();
  if (!pandoc) return undefined;
  // The first word keeps Pandoc from seeing a list or a heading.
  const input = `Text ${text}`;
  const { status, stdout } = spawnSync(pandoc, ["--from=markdown", "--to=json"], { input, encoding: "utf8" });
  const [paragraph, ...more] = status === 0 ? (JSON.parse(stdout) as Document).blocks : [];
  return paragraph?.t === "Para" && more.length === 0 ? paragraph.c.slice(2) : undefined;
}
