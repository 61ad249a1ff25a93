import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createHighlighter } from "../../../src/index.ts";
import { attribute, classesOf, CSS, idsOf, nodesOf, withoutBlock } from "../../support/html.js";

const highlighter = await createHighlighter({ tags: [CSS] });
const run = (source) => highlighter.process(source).html;

/*
 * A generated piece has three forms: `marked` is the input, `plain` is the same without its markers,
 * and `words` lists each numbered word with the classes it must end up under.
 */
const piece = (marked, plain = marked, words = []) => ({ marked, plain, words });
const join = (...pieces) =>
  piece(
    pieces.map((p) => p.marked).join(""),
    pieces.map((p) => p.plain).join(""),
    pieces.flatMap((p) => p.words),
  );
const wrap = (open, inner, close) => join(piece(open), inner, piece(close));
const under = (className, { marked, plain, words }) =>
  piece(
    marked,
    plain,
    words.map((classes) => [...classes, className]),
  );
const many = (item) => fc.array(item, { minLength: 1, maxLength: 3 }).map((pieces) => join(...pieces));

const WORD = piece("WORD", "WORD", [[]]);
const tag = fc.constantFrom(
  ["#hot", "hh-hot"],
  ["#ink", "hh-ink"],
  [".warn", "warn"],
  ["#bgred", "hh-bgred"],
);
const gap = fc.constantFrom(" ", "\n", "\r\n  ");
const signs = fc.constantFrom(
  ["{", "}"],
  ["<", ">"],
  ["&lt;", "&gt;"],
  ["&#x3C;", ">"],
  ["&#123;", "&#125;"],
);
const noise = fc.constantFrom(
  " ",
  "é中😀",
  "&amp;&nbsp;&#233;",
  "{x}",
  " C# #1 ",
  "<BR/>",
  "<!-- {#hot } -->",
  "<code>{#hot }}</code>",
  "<img alt='{#hot a}'>",
  "<svg viewBox='0 0 1 1'><text>}</text></svg>",
  "<i id=ink></i>",
);

const { block } = fc.letrec((tie) => ({
  inline: many(
    fc.oneof(
      { maxDepth: 4, depthIdentifier: "inline" },
      fc.constant(WORD),
      noise.map((text) => piece(text)),
      fc
        .tuple(fc.constantFrom("em", "STRONG", "sub"), tie("inline"))
        .map(([name, inner]) => wrap(`<${name}>`, inner, `</${name}>`)),
      fc
        .tuple(tag, signs, gap, tie("inline"))
        .map(([[name, className], [open, close], space, inner]) =>
          join(piece(open + name + space, ""), under(className, join(WORD, inner, WORD)), piece(close, "")),
        ),
      // A marker that ends inside an element.
      fc
        .tuple(tag, tie("inline"))
        .map(([[name, className], inner]) =>
          join(
            piece(`{${name} `, ""),
            under(className, join(WORD, piece("<u>"), inner)),
            piece("}", ""),
            WORD,
            piece("</u>"),
          ),
        ),
    ),
  ),
  cell: fc.tuple(tie("inline"), fc.option(tag), fc.constantFrom("</td>", "")).map(([inner, cellTag, end]) => {
    const content = join(inner, WORD);
    return wrap(
      "<td align=left>",
      cellTag ? join(under(cellTag[1], content), piece(` ${cellTag[0]}`, "")) : content,
      end,
    );
  }),
  block: many(
    fc.oneof(
      { maxDepth: 2, depthIdentifier: "block" },
      fc.tuple(tie("inline"), fc.constantFrom("</p>\n", "")).map(([inner, end]) => wrap("<p>", inner, end)),
      many(tie("inline").map((inner) => wrap("<li>", inner, ""))).map((items) =>
        wrap("<ul>", items, "</ul>"),
      ),
      many(tie("cell")).map((cells) => wrap("<table><tr>", cells, "</table>")),
      tie("block").map((inner) => wrap("<div>", inner, "</div>")),
      // A marker across paragraphs and a list.
      fc
        .tuple(tag, tie("inline"), tie("inline"))
        .map(([[name, className], first, last]) =>
          join(
            piece("<p>"),
            piece(`{${name} `, ""),
            under(className, join(WORD, first, piece("</p><ol><li>"), WORD, piece("</ol><p>"), last)),
            piece("}", ""),
            WORD,
            piece("</p>"),
          ),
        ),
    ),
  ),
}));

const pages = block.map((body) =>
  wrap("<!DOCTYPE html><html><head><title>t</title></head><body>", body, "</body></html>"),
);
const TAG_CLASSES = new Set(["hh-hot", "hh-ink", "warn", "hh-bgred"]);
const textNodes = (html) => nodesOf(withoutBlock(html)).filter((node) => node.nodeName === "#text");
const visibleText = (html) =>
  textNodes(html)
    .map((node) => node.value)
    .join("");
const repeats = (html) => idsOf(html).length - new Set(idsOf(html)).size;
const lineage = (node) => (node ? [node, ...lineage(node.parentNode)] : []);

describe("on generated pages", () => {
  it("the visible text is the input's, less the markers", () => {
    fc.assert(
      fc.property(
        pages,
        ({ marked, plain }) => void expect(visibleText(run(marked))).toBe(visibleText(plain)),
      ),
    );
  });

  it("each word ends up under exactly its tags", () => {
    const tagsAbove = (node) =>
      lineage(node)
        .flatMap(classesOf)
        .filter((name) => TAG_CLASSES.has(name));
    const normal = (classes) => [...new Set(classes)].sort();
    fc.assert(
      fc.property(pages, ({ marked, words }) => {
        const found = textNodes(run(marked)).flatMap((node) =>
          (node.value.match(/WORD/g) ?? []).map(() => tagsAbove(node)),
        );
        expect(found.map(normal)).toEqual(words.map(normal));
      }),
    );
  });

  it("every byte outside the edits is the same", () => {
    const withoutAdditions = (html) =>
      withoutBlock(html).replace(/<\/?span[^>]*>| (?:id|class)="[^"]*"/g, "");
    fc.assert(
      fc.property(pages, ({ marked, plain }) => void expect(withoutAdditions(run(marked))).toBe(plain)),
    );
  });

  it("a second run changes nothing, and no id is newly repeated", () => {
    fc.assert(
      fc.property(pages, ({ marked }) => {
        const once = run(marked);
        expect(run(once)).toBe(once);
        expect(repeats(once)).toBe(repeats(marked));
      }),
    );
  });
});

describe("on tag soup", () => {
  const soup = fc
    .array(
      fc.constantFrom(
        "{#hot ",
        "{.warn ",
        "&lt;#ink ",
        "<#hot\n",
        "{#nope ",
        "{",
        "}",
        "}",
        "}",
        "&gt;",
        "&gt;",
        "&lt;",
        " #hot ",
        " .warn",
        "a",
        "b",
        " ",
        "<p>",
        "</p>",
        "<div>",
        "</div>",
        "<q>",
        "</q>",
        "<ul><li>",
        "<li>",
        "</ul>",
        "<table><tr><td>",
        "<td>",
        "<tr><td>",
        "</table>",
        "<h2>",
        "</h2>",
        "<br>",
        "<pre>}</pre>",
        "<code>}</code>",
        "<!--}-->",
        "<script>}</script>",
        "<template><br>",
        "</template>",
        "<svg/>",
      ),
      { maxLength: 30, size: "max" },
    )
    .map((tokens) => `<!DOCTYPE html><body>${tokens.join("")}`);

  it("a second run changes nothing", () => {
    fc.assert(fc.property(soup, (source) => void expect(run(run(source))).toBe(run(source))));
  });

  it("every element and letter stays where a browser had it", () => {
    const isOurs = (node) => node.tagName === "span" || attribute(node, "data-highlight-html") !== undefined;
    const pathOf = (node) =>
      lineage(node)
        .flatMap((above) => (isOurs(above) ? [] : (above.tagName ?? [])))
        .join("<");
    const shape = (html) =>
      nodesOf(withoutBlock(html)).flatMap((node) => {
        if (node.tagName) return isOurs(node) ? [] : pathOf(node);
        return (node.value?.replace(/\.warn/g, "").match(/[ab]/g) ?? []).map(
          (letter) => `${letter} in ${pathOf(node)}`,
        );
      });
    fc.assert(fc.property(soup, (source) => void expect(shape(run(source))).toEqual(shape(source))));
  });
});
