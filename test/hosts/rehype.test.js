import { compile } from "@mdx-js/mdx";
import fc from "fast-check";
import { rehype } from "rehype";
import remarkDirective from "remark-directive";
import remarkGfm from "remark-gfm";
import remarkMdx from "remark-mdx";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { VFile } from "vfile";
import { describe, expect, test } from "vitest";
import withHighlights from "../../src/hosts/docusaurus.ts";
import highlightHtml from "../../src/hosts/rehype.ts";
import { highlight } from "../../src/index.ts";
import { project } from "../support/project.js";

const tags = "#hot { background: navy } p > .warn { color: firebrick } .a--b { color: red }";
const MDX_TYPES = [
  "mdxjsEsm",
  "mdxFlowExpression",
  "mdxTextExpression",
  "mdxJsxFlowElement",
  "mdxJsxTextElement",
];
const BLOCK = /<style data-highlight-html[^>]*>([^]*?)<\/style>/;

const fragments = () => rehype().data("settings", { fragment: true });
const nodesIn = (node) => [node, ...(node.children ?? []).flatMap(nodesIn)];
const textOf = (node) =>
  nodesIn(node)
    .map(({ type, value }) => (type === "text" ? value : ""))
    .join("");

/** Markdown or MDX to a tree, with a list of the nodes that the plugin was given. */
function convert(markdown, { isMdx = false, before = () => {}, ...options } = {}) {
  let given;
  const processor = unified()
    .use([remarkParse, ...(isMdx ? [remarkMdx] : []), remarkGfm, remarkDirective])
    .use(remarkRehype, { allowDangerousHtml: true, passThrough: MDX_TYPES })
    .use(() => (tree) => void (given = nodesIn(tree)).forEach(before))
    .use(highlightHtml, { tags, ids: "none", ...options });
  const file = new VFile({ value: markdown, path: "page.md" });
  const tree = processor.runSync(processor.parse(file), file);
  const nodes = nodesIn(tree);
  const tagged = nodes
    .filter(({ properties }) => properties?.className)
    .map((node) => `${node.properties.className.join(" ")}: ${textOf(node)}`);
  return { nodes, given, tagged, messages: file.messages };
}

describe("HTML", () => {
  const words = fc.constantFrom(
    ...["{#hot ", "&lt;#hot ", "{.warn ", "{#bg:red ", "{#hott ", "}", "}", "&gt;", "{", " #hot", " .warn"],
    ...["word", " ", "\n", "3.14159", "7", "&amp;lt;", '"', "é😀", "&nbsp;", "<br>", "<!-- {#hot x} -->"],
    ...['<img alt="a > &quot;b&quot;">', '<svg viewBox="0 0 1 1"><linearGradient></linearGradient></svg>'],
    ...["<script>1 < 2 && '<b>'</script>", '<span color="red">x</span>', "<input disabled>"],
  );
  const wrapped = (names, content) =>
    fc
      .tuple(fc.constantFrom(...names), content)
      .map(([tag, inner]) => `<${tag}>${inner}</${tag.split(" ")[0]}>`);
  const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(""));
  const names = ["em", 'b class="x y"', "code", 'span class="highlight-skip"'];
  const inline = joined(fc.oneof(words, words, wrapped(names, joined(words, 4))), 8);
  const table = joined(
    wrapped(
      ["tr"],
      wrapped(["td", 'td id="own" class="z"'], fc.oneof(inline, fc.constantFrom("1.234", "9"))),
    ),
    4,
  ).map((rows) => `<table><thead><tr><th>n</th></tr></thead><tbody>${rows}</tbody></table>`);
  const page = joined(
    fc.oneof(
      wrapped(["p", "h2", "div", "pre"], inline),
      wrapped(["ul"], joined(wrapped(["li"], inline), 3)),
      table,
    ),
    4,
  );
  const options = fc.constantFrom(
    { tags },
    { tags, rules: "n > 3 => #bggold", digits: 1 },
    { tags, ids: "all" },
    { tags, rules: ["n => scale(rdbu, legend)", "n => bar(blue)"] },
  );

  test("agrees with highlight()", async () => {
    const normal = (html) => String(fragments().processSync(html));
    const agrees = async (written, chosen) => {
      const html = normal(written);
      const expected = await highlight(html, chosen);
      const file = fragments().use(highlightHtml, chosen).processSync(html);
      expect(normal(String(file).replace(BLOCK, ""))).toBe(normal(expected.html.replace(BLOCK, "")));
      expect(BLOCK.exec(String(file))?.[1]).toBe(BLOCK.exec(expected.html)?.[1]);
      const codes = expected.warnings.map(({ code }) => code).filter((code) => code !== "unknown-column");
      expect(file.messages.map(({ ruleId }) => ruleId).sort()).toEqual(codes.sort());
    };
    await fc.assert(fc.asyncProperty(page, options, agrees));
  });

  test("puts the CSS in a document's head, once", () => {
    const processor = rehype().use(highlightHtml, { tags });
    const once = String(processor.processSync("<!doctype html><title>{#hot a}</title><p>{#hot b}"));
    expect(once).toMatch(
      /^<!doctype html><html><head><title>a<\/title><style[^]*p > .warn[^]*<\/style><\/head>/,
    );
    expect(String(processor.processSync(once))).toBe(once);
  });

  test("follows an edited stylesheet", () => {
    const { at, write } = project({ "a.css": "#hot { background: navy }" });
    const processor = fragments().use(highlightHtml, { tags: at("a.css") });
    expect(String(processor.processSync("{#hot a}"))).toContain("navy");
    write("a.css", "#hot { background: maroon }");
    expect(String(processor.processSync("{#hot a}"))).toContain("maroon");
  });

  test("refuses an option for whole pages", () => {
    expect(() => rehype().use(highlightHtml, { toc: true }).freeze()).toThrow(/toc/);
  });
});

describe("Markdown", () => {
  test("keeps a tag's colon from directives", () => {
    const { tagged } = convert("{#bg:red a} \\{#bg:red b}\n\n| n |\n| - |\n| **2 #bg:red** |");
    expect(tagged).toEqual(["hh-bg:red: a", "hh-bg:red: b", "hh-bg:red: 2"]);
  });

  test("takes smart dashes back in tags only", () => {
    const before = (node) => node.type === "text" && (node.value = node.value.replaceAll("--", "—"));
    expect(convert("{.a--b c--d}", { before }).tagged).toEqual(["a--b: c—d"]);
  });

  test("passes raw HTML through, and leaves its code alone", () => {
    const { nodes, given, tagged } = convert(
      "{#hot a <b>b} c</b> <kbd>{#hot d}</kbd>\n\n<div>\n{#hot e}</div>",
    );
    const isRaw = ({ type }) => type === "raw";
    expect(nodes.filter(isRaw)).toHaveLength(5);
    nodes.filter(isRaw).forEach((node, index) => expect(node).toBe(given.filter(isRaw)[index]));
    expect(tagged).toEqual(["hh-hot: a ", "hh-hot: b"]);
  });

  test("reports a warning at its place in the source", () => {
    const { messages } = convert("# Title\n\n> a \\* &amp; {b}\n> c {#hott d}");
    expect(messages).toMatchObject([{ line: 4, column: 5, source: "highlight-html", file: "page.md" }]);
  });
});

describe("MDX", () => {
  const isMdx = true;

  test.each([
    "{#hot a}",
    "<#hot a>",
    "x {#hot a}",
    "x\n<#hot a>",
    "- {#hot\n  a}",
    "<Note>{#hot a}</Note>",
    "<Note><#hot a></Note>",
    "<Note>\n\n{#hot a}\n\n</Note>",
    "{1} <#hot a>",
  ])("accepts %j", (source) => {
    expect(convert(source, { isMdx }).tagged).toEqual(["hh-hot: a"]);
  });

  test("keeps every node that it does not know, also inside a marker", () => {
    const source =
      "export const n = 1;\n\n{.5 + n}\n\n{#hot a {n} <Badge {...n} on={() => 1}>b</Badge>\n\n{n}\n\nc}";
    const copies = new Map();
    const before = (node) => MDX_TYPES.includes(node.type) && copies.set(node, structuredClone(node));
    const { nodes, tagged } = convert(source, { isMdx, before });
    expect(copies.size).toBe(5);
    for (const [node, copy] of copies) {
      expect(nodes).toContain(node);
      expect(node).toEqual(copy);
    }
    expect(tagged).toEqual(["hh-hot: a  b", "hh-hot: c"]);
  });

  test("leaves code as typed", () => {
    const source =
      '`{#hot a}` <code>{#hot b}</code> <Note className="highlight-skip">{#hot c}</Note>\n\n```\n<#hot d>\n```';
    const { nodes, tagged } = convert(source, { isMdx });
    expect(tagged).toEqual([]);
    expect(textOf(nodes[0])).toContain("{#hot a} {#hot b} {#hot c}\n<#hot d>\n");
  });

  test("compiles to JSX with unescaped CSS, and adds to a cell's computed class", async () => {
    const source = "<table><tr><td className={props.own}>25 #hot</td></tr></table>";
    const code = String(await compile(source, { jsx: true, rehypePlugins: [[highlightHtml, { tags }]] }));
    expect(code).toContain('className={(props.own || "") + " hh-hot"}');
    expect(code).toMatch(/style dangerouslySetInnerHTML=[^]*p > .warn/);
  });
});

describe("the Docusaurus preset", () => {
  test("joins the site's own plugins, and leaves out what is switched off", () => {
    const own = () => {};
    const { presets, plugins } = withHighlights({
      presets: [["@docusaurus/preset-classic", { blog: false, docs: { remarkPlugins: [own] } }]],
      plugins: [["content-docs", { id: "api" }], "other", false],
    });
    const added = expect.any(Function);
    expect(presets[0][1]).toMatchObject({ blog: false, docs: { remarkPlugins: [added, own] } });
    expect(plugins).toMatchObject([
      ["content-docs", { id: "api", remarkPlugins: [added] }],
      "other",
      false,
      added,
    ]);
  });

  test("cuts titles and descriptions from text without markers", async () => {
    const { parseFrontMatter } = withHighlights({}, { tags }).markdown;
    const parsed = { frontMatter: { title: "<#hot a>" }, content: "\\{#hot b `{#hot c}` d} `e` \\<f\\>" };
    expect(await parseFrontMatter({ defaultParseFrontMatter: async () => parsed })).toEqual({
      frontMatter: { title: "a" },
      content: "b `{#hot c}` d `e` \\<f\\>",
    });
  });
});
