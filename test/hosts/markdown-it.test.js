import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { describe, expect, it, vi } from "vitest";
import highlightHtml from "../../src/hosts/markdown-it.ts";
import { project } from "../support/project.js";
import { documents, expectEveryWord } from "./marked-markdown.js";

const TAGS = ["#hot { background: navy } .warn { color: firebrick }"];
const STYLE = /<style data-highlight-html>[^]*?<\/style>\n?/g;

const create = (options) =>
  new MarkdownIt({ html: true }).use(highlightHtml, { tags: TAGS, ids: "none", ...options });
const bodyOf = (text, options) => create(options).render(text).replace(STYLE, "").trim();

function placesOf(text, env) {
  const places = [];
  create({ onWarning: ({ file, line, column }) => places.push([file, line, column]) }).render(text, env);
  return places;
}

/** Swallows braces at a block's end, at the step at which markdown-it-attrs does. */
function greedyAttributes({ core }) {
  core.ruler.before("linkify", "attributes", ({ tokens }) => {
    for (const last of tokens.flatMap(({ children }) => children?.at(-1) ?? [])) {
      last.content = last.content.replace(/ ?\{[^{}]+\}$/, "");
    }
  });
}

describe("content", () => {
  it("converts markers, hashtags and rules, and ends with one style element", () => {
    const text = "{#hot a} <.warn b>\n\n| p | q |\n| - | - |\n| 0.01 | 2 #bgred |";
    const html = create({ rules: ["p < 0.05 => #bggold"] }).render(text);
    expect(html).toMatch(/^<p><span class="hh-hot">a<\/span> <span class="warn">b<\/span>/);
    expect(html).toMatch(/<td class="hh-bggold"[^>]*>0.01<\/td>\n<td class="hh-bgred">2<\/td>/);
    expect(html.match(STYLE)).toEqual([expect.stringContaining("navy")]);
    expect(html).toMatch(/<\/style>\n$/);
  });

  it("leaves a document alone that needs nothing", () => {
    const text = "# C#\n\n`{#bgred a}` {{ b }} <X />";
    expect(create({ tags: [] }).render(text)).toBe(new MarkdownIt({ html: true }).render(text));
  });

  it.each([
    '<Badge text="a > b" />',
    "<Textarea/>",
    '<my-box :is="{ a }">b</my-box>',
    "{{ a }}",
    "{{ f({.warn b}) }}",
  ])("passes %s through whole, inside a marker", (syntax) => {
    expect(bodyOf(`{#hot a ${syntax} c} {#hot d}`)).toBe(
      `<p><span class="hh-hot">a ${syntax} c</span> <span class="hh-hot">d</span></p>`,
    );
  });

  it("gives an inline render styles only if it has highlights", () => {
    expect(create().renderInline("{#hot *a*}")).toMatch(/^<span class="hh-hot"><em>a<\/em><\/span><style /);
    expect(create().renderInline("*a*")).toBe("<em>a</em>");
  });

  it("converts nested renders once, with the whole", () => {
    const markdown = create({ ids: "first" });
    markdown.renderer.rules.fence = (tokens, index) => markdown.render(tokens[index].content);
    markdown.renderer.rules.hr = () => markdown.renderInline("{#hot c}");
    const html = markdown.render("```\n# {#hot a}\n```\n\n{#hot b}\n\n---");
    expect([/hh-hot">/g, /id="hot"/g, STYLE].map((part) => html.match(part).length)).toEqual([3, 1, 1]);
  });

  it("works on after a render that failed", () => {
    const markdown = create();
    markdown.renderer.rules.hr = () => JSON.parse("");
    expect(() => markdown.render("---")).toThrow();
    expect(markdown.render("{#hot a}")).toContain('"hh-hot"');
  });

  it("shows other plugins a heading without its markers", () => {
    const markdown = create();
    const tokens = markdown.parse("# A {#hot *b* < c} `{#hot d}`", {});
    expect(tokens[1].content).toBe("A b < c {#hot d}");
    expect(markdown.renderer.render(tokens, markdown.options, {})).toContain(
      '<h1>A <span class="hh-hot"><em>b</em> &lt; c</span> <code>{#hot d}</code></h1>',
    );
  });

  it("follows a stylesheet's edits", () => {
    const { at, write } = project({ "a.css": "#hot { background: navy }" });
    const markdown = create({ tags: [at("a.css")] });
    expect(markdown.render("{#hot a}")).toContain("navy");
    write("a.css", "#hot { background: crimson }");
    expect(markdown.render("{#hot a}")).toContain("crimson");
  });

  it.each([
    ["alone", () => create()],
    ["before an attribute plugin", () => create().use(greedyAttributes)],
    ["after one", () => new MarkdownIt().use(greedyAttributes).use(highlightHtml, { tags: TAGS })],
  ])("loses no word, %s", (_, make) => {
    const markdown = make();
    fc.assert(
      fc.property(documents, (document) => expectEveryWord(markdown.render(document.text), document)),
    );
  });

  it("refuses wrong options at once", () => {
    expect(() => create({ tag: [] })).toThrow('did you mean "tags"');
    expect(() => create({ onWarning: true })).toThrow("must be a function");
  });
});

describe("warnings", () => {
  it.each([
    ["# Title\n\nOne\nand *two* {#hott a}", 4, 11],
    ["```\n{#hott a}\n```\n\n{#hott a}", 5, 1],
    ["- a\n  > ## b {#hott a}", 2, 10],
    ["{{ long.name }} <Badge /> {#hot open", 1, 27],
    ["| a | b |\n| - | - |\n| 1 | 2 |\n| 3 | 4 #hott |", 4, 9],
    ["a\r\n\r\n<div>\r\n  {#hott a}\r\n</div>", 4, 3],
  ])("are placed in %j", (text, line, column) => {
    expect(placesOf(text)).toEqual([[undefined, line, column]]);
  });

  it("count the front matter that the host cut off", () => {
    const text = "{#hott a}\n\n{#hott a}\n";
    const file = project({ "a.md": `---\ntitle: A\n---\n${text}` }).at("a.md");
    for (const env of [{ path: file }, { page: { inputPath: file } }]) {
      expect(placesOf(text, env)).toEqual([
        [file, 4, 1],
        [file, 6, 1],
      ]);
    }
  });

  it("go to stderr once, unless the host takes them", ({ onTestFinished }) => {
    const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    const [env, onWarning, markdown] = [{ path: "a.md" }, vi.fn(), create()];
    for (const each of [markdown, markdown, create({ onWarning })]) each.render("{#hott a}", env);
    expect(write.mock.calls).toEqual([["a.md:1:1: warning: no style defines #hott; did you mean #hot?\n"]]);
    expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: "undefined-tag" }), env]]);
  });
});
