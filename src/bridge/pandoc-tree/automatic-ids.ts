// Pandoc's automatic ids: https://pandoc.org/MANUAL.html#extension-auto_identifiers

import { type Inline, isRendered, isSpace, type Node, nodesWithin, replaceNodes } from "./pandoc-nodes.js";

export type Heading = Extract<Node, { t: "Header" }>;

/** A heading of the document, and its content without the markers. */
export interface UnmarkedHeading {
  heading: Heading;
  content: Inline[];
}

interface IdStyle {
  isGfm: boolean;
  isAscii: boolean;
}

const ID_STYLES = [false, true].flatMap((isGfm) => [false, true].map((isAscii) => ({ isGfm, isAscii })));

/**
 * Gives the headings, in place, the ids that they would have without markers. An id counts as automatic if Pandoc's
 * rule gives exactly that id, and any other stays. Returns the new id for each old one that is gone.
 */
export function restoreHeadingIds(
  headings: readonly UnmarkedHeading[],
  extensions: ReadonlySet<string>,
): Map<string, string> {
  // A filter that Lua starts is not told the reader's extensions, so the ids themselves are the better evidence.
  const named = {
    isGfm: extensions.has("gfm_auto_identifiers"),
    isAscii: extensions.has("ascii_identifiers"),
  };
  const { style, automatic } = [named, ...ID_STYLES]
    .map((style) => ({ style, automatic: automaticHeadings(headings, style) }))
    .reduce((best, next) => (next.automatic.size > best.automatic.size ? next : best));

  const used = new Set<string>();
  const renamed = new Map<string, string>();
  for (const { heading, content } of headings) {
    const [, attr] = heading.c;
    const id = automatic.has(heading) ? unusedId(content, style, used) : attr[0];
    renamed.set(attr[0], id);
    used.add((attr[0] = id));
  }
  return new Map([...renamed].filter(([old]) => !used.has(old)));
}

function automaticHeadings(headings: readonly UnmarkedHeading[], style: IdStyle): Set<Heading> {
  const used = new Set<string>();
  const automatic = new Set<Heading>();
  for (const { heading } of headings) {
    const [, [id], content] = heading.c;
    if (id === unusedId(content, style, used)) automatic.add(heading);
    used.add(id);
  }
  return automatic;
}

function unusedId(content: Inline[], style: IdStyle, used: ReadonlySet<string>): string {
  const base = slugOf(wordsIn(content, style), style) || "section";
  let id = base;
  for (let count = 1; used.has(id); count++) id = `${base}-${count}`;
  return id;
}

function slugOf(text: string, { isGfm, isAscii }: IdStyle): string {
  // Pandoc lowers letter by letter, so a last sigma gets no final form.
  const lower = Array.from(text, (letter) => letter.toLowerCase()).join("");
  const slug = isGfm
    ? lower.replace(/\s/g, "-").replace(/[^\p{L}\p{N}\p{M}\p{Pc}-]/gu, "")
    : (lower.replace(/[^\p{L}\p{N}\s_.-]/gu, "").match(/\S+/g) ?? []).join("-");
  const spelled = isAscii
    ? slug
        .replaceAll("ı", "i")
        .normalize("NFD")
        .replace(/[^ -~]/g, "")
    : slug;
  return isGfm ? spelled : spelled.replace(/^\P{L}+/u, "");
}

/** The text that Pandoc's reader saw. */
function wordsIn(content: Inline[], style: IdStyle): string {
  let text = "";
  replaceNodes(content, (node) => {
    const own = ownWordsOf(node, style);
    text += own ?? "";
    return own === undefined ? undefined : [node];
  });
  return text;
}

function ownWordsOf(node: Node, style: IdStyle): string | undefined {
  switch (node.t) {
    case "Str":
      return node.c;
    case "Code":
    case "Math":
      return node.c[1];
    case "Note":
      return "";
    case "RawInline":
      return node.c[1].startsWith("<br") ? " " : "";
    case "Span":
      return style.isGfm ? node.c[0][2].find(([key]) => key === "data-emoji")?.[1] : undefined;
    case "Cite":
      if (!isRendered(node.c[1])) return wordsIn(node.c[1], style);
      return node.c[0]
        .flatMap(({ citationPrefix, citationId, citationSuffix }) => [
          wordsIn(citationPrefix, style),
          citationId + wordsIn(citationSuffix, style),
        ])
        .filter(Boolean)
        .join(" ");
    default:
      return node.t === "LineBreak" || isSpace(node as Inline) ? " " : undefined;
  }
}

/** Points links to the new ids of their headings. */
export function retargetLinks(part: unknown, renamed: ReadonlyMap<string, string>): void {
  for (const node of nodesWithin(part)) {
    const id = node.t === "Link" && node.c[2][0].startsWith("#") && renamed.get(node.c[2][0].slice(1));
    if (node.t === "Link" && id) node.c[2][0] = `#${id}`;
  }
}
