// The raw TeX that calls the macros. Only numbers go into it, so that it is safe, and survives \MakeUppercase.

import { type Block, type Inline, noAttr } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import type { Rgba } from "../../styling/color/rgba.js";
import { PREFIX } from "./macros.js";

export type Argument = Rgba | number | undefined;

function written(argument: Argument): string {
  if (argument === undefined) return "";
  if (typeof argument === "number") return String(Number(argument.toFixed(4)));
  return [argument.r, argument.g, argument.b].map((channel) => written(channel / 255)).join(",");
}

export function command(name: string, ...args: Argument[]): string {
  return `\\${PREFIX}${name}${args.map((argument) => `{${written(argument)}}`).join("") || " "}`;
}

/** For text that may be set before the macros are known. It then comes out plain. */
export function guarded(tex: string): string {
  return `\\ifdefined\\${PREFIX}Word${tex}\\fi `;
}

export function latexInline(tex: string): Inline {
  return { t: "RawInline", c: ["latex", tex] };
}

export function latexBlock(tex: string): Block {
  return { t: "RawBlock", c: ["latex", tex] };
}

/** Pandoc writes a span's braces, so they stay balanced however it divides the text. */
export function group(content: Inline[]): Inline {
  return { t: "Span", c: [noAttr(), content] };
}

export function isSpace(node: Inline | undefined): boolean {
  return node?.t === "Space" || node?.t === "SoftBreak";
}

/** Starts blocks with a declaration, within the first paragraph if there is one, which keeps its baseline. */
export function declareIn(blocks: Block[], tex: string): void {
  const [first] = blocks;
  if (first?.t === "Plain" || first?.t === "Para") first.c.unshift(latexInline(`\\leavevmode${tex}`));
  else blocks.unshift(latexBlock(tex));
}
