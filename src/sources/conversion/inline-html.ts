import { type Inline, noAttr, type Styling } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { decodeAttribute } from "../../page/text.js";

const STYLINGS = new Map<string, Styling>([
  ["sup", "Superscript"],
  ["sub", "Subscript"],
  ["b", "Strong"],
  ["strong", "Strong"],
  ["i", "Emph"],
  ["em", "Emph"],
  ["u", "Underline"],
  ["s", "Strikeout"],
  ["del", "Strikeout"],
]);
const HREF = /\shref\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i;

/**
 * Turns inline HTML such as `<sup>` and `<a href>` into Pandoc's own nodes. Pandoc would drop the tags, and so
 * turn `10<sup>3</sup>` into 103. The tags stay around the new node, for selectors to match.
 */
export function withHtmlAsNodes(inlines: Inline[]): Inline[] {
  const result: Inline[] = [];
  const opened: { name: string; tag: string; contentStart: number }[] = [];
  for (const inline of inlines) {
    const tag = inline.t === "RawInline" && inline.c[0] === "html" ? inline.c[1] : "";
    const [, slash, name = ""] = /^<(\/?)([a-z]+)[\s/>]/.exec(tag.toLowerCase()) ?? [];
    const last = opened.at(-1);
    if (slash === "" && (STYLINGS.has(name) || (name === "a" && HREF.test(tag)))) {
      opened.push({ name, tag, contentStart: result.length + 1 });
    } else if (slash === "/" && last?.name === name) {
      opened.pop();
      const content = result.splice(last.contentStart);
      const styling = STYLINGS.get(name);
      const address = decodeAttribute(HREF.exec(last.tag)?.slice(1).join("") ?? "");
      result.push(
        styling ? { t: styling, c: content } : { t: "Link", c: [noAttr(), content, [address, ""]] },
      );
    }
    result.push(name === "br" ? { t: "LineBreak" } : inline);
  }
  return result;
}
