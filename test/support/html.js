import { parse } from "parse5";
import { highlight } from "../../src/index.ts";

export const CSS =
  "#hot {background-color: #000080; color: #ffffff} #ink {color: #ff0000} .warn {background: #ffff00}";
/** The same, with a text colour that reads on #hot and on red. */
export const READABLE_CSS = CSS.replace("#ff0000", "#ffff00");

export const page = (body, head = "") =>
  `<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<title>Test</title>${head}\n</head>\n<body>\n${body}\n</body>\n</html>\n`;

export const table = (header, rows, attributes = "") =>
  `<table${attributes && ` ${attributes}`}><thead><tr>${header.map((cell) => `<th>${cell}</th>`).join("")}</tr></thead><tbody>` +
  rows.map((row) => `<tr>${row.map((cell) => `<td>${cell}</td>`).join("")}</tr>`).join("") +
  "</tbody></table>";

export const column = (...cells) =>
  table(
    ["v"],
    cells.map((cell) => [cell]),
  );

const BLOCK = /<style data-highlight-html[^>]*>([^]*?)<\/style>/g;

export const withoutBlock = (html) => html.replace(BLOCK, "");
export const blocksOf = (html) => [...html.matchAll(BLOCK)].map((match) => match[1]);

/** The markup that a fragment becomes, and the codes of its warnings. */
export async function convert(source, options) {
  const { html, warnings } = await highlight(source, { tags: [CSS], ...options });
  return { html: withoutBlock(html), warnings, codes: warnings.map(({ code }) => code) };
}

/** Every node as a browser would parse it, by parse5, which shares no code with the product. */
export function nodesOf(html) {
  const nodes = [];
  const visit = (node) => {
    nodes.push(node);
    (node.content ?? node).childNodes?.forEach(visit);
  };
  visit(parse(html));
  return nodes;
}

export const attribute = (node, name) => node.attrs?.find((entry) => entry.name === name)?.value;
export const classesOf = (node) => attribute(node, "class")?.split(/\s+/) ?? [];
export const textOf = (node) => node.value ?? (node.childNodes ?? []).map(textOf).join("");
export const idsOf = (html) => nodesOf(html).flatMap((node) => attribute(node, "id") ?? []);

/** The text of each element with a class. */
export const textsWith = (html, className) =>
  nodesOf(html)
    .filter((node) => classesOf(node).includes(className))
    .map(textOf);
