import { compile } from "@mdx-js/mdx";
import MarkdownIt from "markdown-it";
import { rehype } from "rehype";
import { build } from "vite";
import { expect, it, onTestFinished, vi } from "vitest";
import withHighlights from "../../dist/hosts/docusaurus.js";
import forMarkdownIt from "../../dist/hosts/markdown-it.js";
import forRehype from "../../dist/hosts/rehype.js";
import forVite from "../../dist/hosts/vite.js";
import { page } from "../support/html.js";
import { project } from "../support/project.js";

const EVERY_SIGN = "/./ => #bggold";
const withoutAdditions = (html) => html.replace(/<\/?span[^>]*>|<style[^]*<\/style>\n?/g, "");

it("markdown-it keeps Vue's syntax whole, and reads braces in a block that Vue leaves alone", () => {
  const text = "a {{ b + 1 }} <Badge /> \u{F0000} `{{ c }}`\n\n<pre v-pre>{{ d }}</pre>\n";
  const html = new MarkdownIt({ html: true })
    .use(forMarkdownIt, { match: [EVERY_SIGN, '"c", "d" => #bgred in pre, code'] })
    .render(text);
  expect(withoutAdditions(html)).toBe(new MarkdownIt({ html: true }).render(text));
  for (const kept of ["{{ b + 1 }}", "{{ c }}", ">d</span>"]) expect(html).toContain(kept);
});

it("markdown-it leaves a heading's attributes in one token, for the plugin that reads them", () => {
  const markdown = new MarkdownIt().use(forMarkdownIt, { match: EVERY_SIGN, onWarning() {} });
  let texts;
  markdown.core.ruler.before("linkify", "look", ({ tokens }) => {
    texts = tokens[1].children.map(({ content }) => content);
  });
  markdown.render("# Title {#own .wide}");
  expect(texts).toEqual(["Title {#own .wide}"]);
});

it("rehype warns of a syntax highlighter that comes later, and only then", async () => {
  const rehypeShiki = () => () => {};
  const plugin = [forRehype, { match: '"a" => #bggold in pre' }];
  const run = (plugins) => rehype().use(plugins).process("<pre><code>a b</code></pre>");
  const late = await run([plugin, rehypeShiki]);
  expect(late.messages).toMatchObject([{ ruleId: "script-code" }]);
  expect(late.value).toContain("<code>a b</code>");
  const early = await run([rehypeShiki, plugin]);
  expect(early.messages).toEqual([]);
  expect(early.value).toContain(">a</span> b</code>");
});

it("Docusaurus gets its code as plain text and its expressions whole, with a warning", async () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const { presets } = withHighlights({ presets: ["classic"] }, { match: '"one" => #bggold in p, pre' });
  const rehypePlugins = presets[0][1].docs.beforeDefaultRehypePlugins;
  const source = 'one `one` {one + 1} <A b="one" />\n\n```js\none\n```';
  const { value } = await compile(source, { rehypePlugins, jsx: true });
  expect(value.match(/<_components.span/g)).toHaveLength(1);
  for (const kept of ["{one + 1}", '<A b="one" />']) expect(value).toContain(kept);
  expect(write.mock.calls).toEqual([[expect.stringContaining("Docusaurus draws code")]]);
});

it("Vite still fills in its constants", async () => {
  const { folder, read } = project({ "index.html": page("<p>in %MODE%</p>") });
  const customLogger = { info() {}, warn: vi.fn(), warnOnce() {}, error() {} };
  const plugins = [forVite({ match: EVERY_SIGN })];
  await build({ root: folder, mode: "trial", configFile: false, customLogger, plugins });
  expect(read("dist/index.html")).toMatch(/>i<\/span>.*>trial<\/span>/);
  expect(customLogger.warn).not.toHaveBeenCalled();
});
