// The raw TeX that calls the macros. Arguments are only numbers, which need no escape and survive \MakeUppercase.

import { type Block, type Inline, noAttr } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Rgba } from "../../styling/color/rgba.js";
import { PREFIX } from "./macros.js";

type Argument = Rgba | number | undefined;

function spelled(argument: Argument): string {
  if (argument === undefined) return "";
  if (typeof argument === "number") return String(Number(argument.toFixed(4)));
  return [argument.r, argument.g, argument.b].map((channel) => spelled(channel / 255)).join(",");
}

export function command(name: string, ...args: Argument[]): string {
  return `\\${PREFIX}${name}${args.map((argument) => `{${spelled(argument)}}`).join("") || " "}`;
}

/**
 * Skips `tex` while the macros are undefined, so that text which is set that early comes out plain. The test is for
 * the newest macro, since an .aux file may hold those of an earlier release.
 */
export function guarded(tex: string): string {
  return `\\ifdefined\\${PREFIX}Mirror${tex}\\fi `;
}

export function latexInline(tex: string): Inline {
  return { t: "RawInline", c: ["latex", tex] };
}

export function latexBlock(tex: string): Block {
  return { t: "RawBlock", c: ["latex", tex] };
}

/** A TeX group. Pandoc writes a span's braces itself, so they stay balanced wherever Pandoc divides the text. */
export function group(content: Inline[]): Inline {
  return { t: "Span", c: [noAttr(), content] };
}

/** Starts blocks with a declaration. Inside the first paragraph, the declaration does not shift the baseline. */
export function declareIn(blocks: Block[], tex: string): void {
  const [first] = blocks;
  if (first?.t === "Plain" || first?.t === "Para") first.c.unshift(latexInline(`\\leavevmode${tex}`));
  else blocks.unshift(latexBlock(tex));
}
