import MarkdownIt from "markdown-it";
import { rehype } from "rehype";
import { describe, expect, it } from "vitest";
import markdownItPlugin from "../../../src/hosts/markdown-it.ts";
import { filterDocument } from "../../../src/hosts/pandoc/filter-document.ts";
import rehypePlugin from "../../../src/hosts/rehype.ts";
import { highlight, highlightFile } from "../../../src/index.ts";
import { textsWith } from "../../support/html.js";
import { project } from "../../support/project.js";

describe.each([
  ["colour", "hh-color:red"],
  ["text-color", "hh-color:red"],
  ["bg-color", "hh-bg:red"],
  ["bg-colour", "hh-bg:red"],
  ["bgcolor", "hh-bg:red"],
  ["background", "hh-bg:red"],
  ["background-color", "hh-bg:red"],
  ["colourbox", "hh-box:red"],
])("%s=red", (name, className) => {
  const html = `<p><span data-${name}="red">a</span> <span ${name}="red">b</span></p>`;

  it("colours a span in a page, in Markdown and through the plugins", async () => {
    const site = project({ "a.md": `[a]{${name}=red} [b]{.wide ${name}="red"}` });
    const results = [
      (await highlight(html)).html,
      (await highlightFile(site.at("a.md"))).html,
      new MarkdownIt({ html: true }).use(markdownItPlugin).render(html),
      String(await rehype().use(rehypePlugin).process(html)),
    ];
    for (const result of results) expect(textsWith(result, className)).toEqual(["a", "b"]);
  });

  it("colours a span through the filter", async () => {
    const span = { t: "Span", c: [["", [], [[name, "red"]]], [{ t: "Str", c: "a" }]] };
    const document = { "pandoc-api-version": [1, 23, 1], meta: {}, blocks: [{ t: "Para", c: [span] }] };
    const locatorFor = () => () => ({ line: 1, column: 1 });
    await filterDocument(document, { format: "docx", options: {}, chunks: [], locatorFor });
    expect(JSON.stringify(document.blocks)).toContain("FF0000");
  });
});

it("colours a bare div, and leaves a theme's div alone", async () => {
  const themed = '<div class="sidebar" data-background-color="white" data-bg-color="#hero">a</div>';
  expect(await highlight(themed)).toMatchObject({ html: themed, warnings: [] });
  const { html } = await highlight('<div data-bg-color="red">a</div>');
  expect(html).toMatch(/<div [^>]*class="hh-bg:red"/);
  expect((await highlight(html)).html).toBe(html);
});
