import { type Attr, type Document, type Inline, nodesWithin } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { parseBuiltIn } from "../../styling/tags/built-in.js";
import { classOf } from "../../styling/tags/tag.js";
import { isScript } from "../markdown/scripts.js";
import type { ParsedSource } from "./dialect.js";
import { withHtmlAsNodes } from "./inline-html.js";
import { withFormulas, withTypedBackslashes } from "./raw-tex.js";
import { marksReaderFor } from "./tree-marks.js";

const SCRIPT_SIGNS = { Superscript: "^", Subscript: "~" };

/** Adds to Pandoc's reading what a page makes of the same source. `keepsTex` tells whether the output is LaTeX. */
export function mendTree(document: Document, sources: readonly ParsedSource[], keepsTex: boolean): void {
  const steps = [withTypedBackslashes, withTypedSigns, marksReaderFor(sources), withHtmlAsNodes];
  for (const step of keepsTex ? steps : [...steps, withFormulas]) changeInlines(document, step);
  for (const node of nodesWithin(document)) {
    if (node.t === "Header") tagBuiltIns(node.c[1]);
    if (node.t === "Span" || node.t === "Div" || node.t === "Link" || node.t === "Code") {
      tagBuiltIns(node.c[0]);
    }
  }
}

const INLINES = new Set<unknown>(["Str", "RawInline", ...Object.keys(SCRIPT_SIGNS)]);

/** Offers `change` each list of inlines that holds text or raw code, from the bottom up. */
function changeInlines(part: unknown, change: (inlines: Inline[]) => Inline[]): void {
  if (typeof part !== "object" || part === null || isAddress(part as Inline)) return;
  for (const value of Object.values(part)) changeInlines(value, change);
  if (!Array.isArray(part) || !part.some((item: Partial<Inline> | null) => INLINES.has(item?.t))) return;
  for (const inline of change(part.splice(0) as Inline[])) part.push(inline);
}

function isAddress(node: Inline): boolean {
  return node.t === "Link" && node.c[0][1].includes("uri");
}

/** Puts back the signs that Pandoc paired by chance, as in `x^2+y^2`. */
function withTypedSigns(inlines: Inline[]): Inline[] {
  const textOf = (node: Inline | undefined): string => (node?.t === "Str" ? node.c : "");
  return inlines.flatMap((node, index): Inline[] => {
    if (node.t !== "Superscript" && node.t !== "Subscript") return [node];
    const previous = inlines[index - 1];
    const before = previous && "c" in previous ? textOf(previous) || "x" : "";
    if (isScript(before, node.c.map(textOf).join(""), textOf(inlines[index + 1]))) return [node];
    const sign = (): Inline => ({ t: "Str", c: SCRIPT_SIGNS[node.t as keyof typeof SCRIPT_SIGNS] });
    return [sign(), ...node.c, sign()];
  });
}

/** A built-in's name counts as an id or a class, as in `[text]{#bgred}`. */
function tagBuiltIns([id, classes]: Attr): void {
  const names = [id, ...classes].filter((name) => parseBuiltIn(`#${name}`)?.color);
  classes.push(...names.map((name) => classOf(`#${name}`)));
}
