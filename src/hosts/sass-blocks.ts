import { isXmlPage } from "../page/draft.js";
import { applyEdits, type Edit, removal } from "../page/edits.js";
import { attributeOf, type PageElement } from "../page/element.js";
import { scan } from "../page/scan.js";

/** A processed page without the Sass blocks that were compiled into its style block. */
export function withoutSassBlocks(html: string, file: string): string {
  if (!/text\/s[ac]ss/i.test(html)) return html;
  const edits: Edit[] = [];
  scan(
    { text: html, isXml: isXmlPage(html, file) },
    {
      close(element) {
        if (isCompiled(element)) edits.push(removal(element));
      },
    },
  );
  return applyEdits(html, edits);
}

function isCompiled(element: PageElement): boolean {
  if (element.kind.name !== "style" || element.isForeign || element.isSkipped) return false;
  return /^text\/s[ac]ss$/i.test(attributeOf(element, "type")?.trim() ?? "");
}
