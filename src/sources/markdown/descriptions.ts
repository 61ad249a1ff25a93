import type { Token } from "markdown-it";
import { nearMiss } from "../../base/nearest.js";
import type { Tag } from "../../styling/tags/tag.js";

/**
 * Makes each list of inline tokens plain text, as `alt` and `<title>` need. A formula stays as it was typed. A span whose tag
 * is in `--drop`, or is a near miss of one, becomes a marker, since an edition finds markers in attributes too.
 */
export function flattenDescriptions(descriptions: readonly Token[][], drops: readonly string[]): void {
  const named = new Set(drops.flatMap((selector) => selector.match(/[#.][^\s#.,:>+~()[\]]+/g) ?? []));
  const droppedTagOf = (token: Token): Tag | undefined => {
    const classes = String(token.attrGet("class") ?? "").split(" ");
    return [`#${String(token.attrGet("id"))}`, ...classes.map((name) => `.${name}`)].find(
      (tag) => nearMiss(tag, named) !== undefined,
    );
  };
  for (const description of descriptions) {
    const closers: string[] = [];
    for (const token of description) {
      const { type, content, markup } = token;
      const tag = droppedTagOf(token);
      const [opener, closer] = tag === undefined ? ["", ""] : [`{${tag} `, "}"];
      if (type === "span_open") closers.push(closer);
      const texts: Record<string, () => string | undefined> = {
        math: () => markup + content + markup,
        code_inline: () => opener + content + closer,
        span_open: () => opener,
        span_close: () => closers.pop(),
      };
      const text = texts[type]?.();
      if (text !== undefined) Object.assign(token, { type: "text", content: text });
    }
  }
}
