import { excerpt, type Warning } from "../../base/diagnostics.js";
import { createLocator } from "../../base/positions.js";
import type { Document } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { withLines } from "../markdown/anchors.js";
import type { ParsedSource } from "./dialect.js";
import { printingTexIn } from "./raw-tex.js";

/* Warnings of what Pandoc would drop in silence. */

const LOST_HTML = /<(table|img|svg|iframe|video)[\s>]/i;

export function lostHtml({ tokens, file }: ParsedSource): Warning[] {
  return withLines(tokens).flatMap(([block, line]) => {
    const name = [block, ...(block.children ?? [])]
      .filter(({ type, content }) => type.startsWith("html_") && !content.trimStart().startsWith("<!--"))
      .map(({ content }) => LOST_HTML.exec(content)?.[1])
      .find(Boolean);
    if (name === undefined) return [];
    const message = `Pandoc does not carry an HTML <${name}> into Word or LaTeX; write a Markdown table or image`;
    return { code: "renderer-warning", message, file, line: line + 1, column: 1 };
  });
}

/** One warning, at the first command. */
export function lostTex({ blocks }: Document, sources: readonly ParsedSource[]): Warning[] {
  const [first, ...others] = printingTexIn(blocks);
  if (first === undefined) return [];
  const [typed = ""] = first.trim().split("\n");
  const source = sources.find(({ text }) => text.includes(typed)) ?? sources[0];
  const place = createLocator(source?.text ?? "")(Math.max(0, source?.text.indexOf(typed) ?? 0));
  const more = others.length > 0 ? ` and ${others.length} more` : "";
  const message = `Pandoc leaves TeX out of Word: "${excerpt(typed)}"${more}; write Markdown instead, \\\\ for a backslash, or {=latex} after TeX in backticks`;
  return [{ code: "renderer-warning", message, ...place, file: source?.file }];
}
