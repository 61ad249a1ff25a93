import { closest, type PageElement } from "../../page/element.js";
import { scan } from "../../page/scan.js";

export type Surrounding = "text" | "address" | "formula" | "code";

/** What stands around each offset in a page. The offsets must be in order. Comments count as code. */
export function surroundingsOf(html: string, offsets: readonly number[]): Surrounding[] {
  const found: Surrounding[] = [];
  const settle = (start: number, end: number, surrounding: () => Surrounding): void => {
    for (let next = offsets[found.length]; next !== undefined && next < end; next = offsets[found.length]) {
      found.push(next < start ? "code" : surrounding());
    }
  };
  scan(
    { text: html, isXml: false },
    {
      open({ attributes, isProtected }) {
        for (const { name, start, end } of attributes) {
          settle(start, end, () =>
            isProtected || name === "id" ? "code" : /^(?:href|src)$/.test(name) ? "address" : "text",
          );
        }
      },
      text(start, end, parent) {
        settle(start, end, () => surroundingOfText(parent));
      },
    },
  );
  return offsets.map((_, index) => found[index] ?? "code");
}

function surroundingOfText(parent: PageElement | undefined): Surrounding {
  if (!parent?.isProtected) return "text";
  const isFormula = ({ kind, attributes }: PageElement): boolean =>
    kind.name === "math" || attributes.some(({ name, raw }) => name === "class" && /^math\b/.test(raw));
  return !parent.isSkipped && closest(parent, isFormula) ? "formula" : "code";
}
