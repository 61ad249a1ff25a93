import { kindOf } from "../../page/kinds.js";
import { decodeAttribute } from "../../page/text.js";
import { type Document, type Inline, inlineListsOf, type Node, nodesWithin } from "./pandoc-nodes.js";
import { RAW_HTML } from "./slots.js";

const TAG = /^<(\/?)([a-z][a-z\d]*)(\s[^]*)?>$/i;
const ATTRIBUTE = /([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g;

/** The style that an element's name and attributes amount to, or "" if it names no colour. */
type StyleOf = (name: string, attributes: Record<string, string>) => string;

interface Opener {
  name: string;
  style: string;
  closer?: Node;
}

/**
 * Pandoc keeps `<font>`, `<mark>` and other inline HTML as two raw tags, which LaTeX and Word drop. The text between
 * two tags that give it a colour gets a span with that style, in each paragraph that the text reaches.
 */
export function spanRawColors(document: Document, styleOf: StyleOf): void {
  // A field of the metadata holds its inlines as a paragraph does.
  const fields = Object.values(document.meta).flatMap((field): Node[] =>
    field?.t === "MetaInlines" ? [{ t: "Plain", c: field.c }] : [],
  );
  const nodes = nodesWithin(document);
  const openers = pairTags(nodes, styleOf);
  if (openers.size === 0) return;
  let open: Opener[] = [];
  const done = new Set<Inline[]>();

  /** `outer` holds the openers whose spans are around the whole list already. */
  const write = (list: Inline[], outer: readonly Opener[]): void => {
    done.add(list);
    let spans: { opener: Opener; content: Inline[] }[] = [];
    for (const node of list.splice(0)) {
      open = open.filter(({ closer }) => closer !== node);
      const wanted = open.filter((opener) => !outer.includes(opener));
      const stale = spans.findIndex(({ opener }, at) => opener !== wanted[at]);
      if (stale >= 0) spans = spans.slice(0, stale);
      for (const opener of wanted.slice(spans.length)) {
        const content: Inline[] = [];
        (spans.at(-1)?.content ?? list).push({
          t: "Span",
          c: [["", [], [["style", opener.style]]], content],
        });
        spans.push({ opener, content });
      }
      (spans.at(-1)?.content ?? list).push(node);
      for (const inner of inlineListsOf(node)) write(inner, [...open]);
      const opener = openers.get(node);
      if (opener) open.push(opener);
    }
  };
  const inNotes = new Set(nodesWithin(nodes.filter(({ t }) => t === "Note")));
  // Notes come last, so that a colour in the text does not run through them.
  for (const node of [...fields, ...nodes.filter((node) => !inNotes.has(node)), ...inNotes]) {
    open = open.filter(({ closer }) => closer !== undefined && closer !== node);
    for (const list of inlineListsOf(node)) if (!done.has(list)) write(list, []);
  }
}

/** The start tags that give a colour. One that is never closed lasts to the end of its paragraph. */
function pairTags(nodes: readonly Node[], styleOf: StyleOf): Map<Node, Opener> {
  const openers = new Map<Node, Opener>();
  const unclosed: Opener[] = [];
  for (const node of nodes) {
    if (node.t !== "RawInline" || !RAW_HTML.test(node.c[0])) continue;
    const [, slash, typed, pairs = ""] = TAG.exec(node.c[1]) ?? [];
    const name = typed?.toLowerCase();
    if (name === undefined || kindOf(name).isVoid || pairs.endsWith("/")) continue;
    if (slash) {
      const at = unclosed.findLastIndex((opener) => opener.name === name);
      for (const opener of at < 0 ? [] : unclosed.splice(at, 1)) opener.closer = node;
      continue;
    }
    const attributes = Array.from(pairs.matchAll(ATTRIBUTE), ([, key = "", ...values]): [string, string] => [
      key.toLowerCase(),
      decodeAttribute(values.join("")),
    ]);
    const opener = { name, style: styleOf(name, Object.fromEntries(attributes)) };
    unclosed.push(opener);
    if (opener.style) openers.set(node, opener);
  }
  return openers;
}
