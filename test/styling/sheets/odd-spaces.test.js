import { expect, it } from "vitest";
import { highlight, highlightFile } from "../../../src/index.ts";
import { project } from "../../support/project.js";

const BRACED = "/* it's */\n#a~{\n~~background:~navy;\n}\n";
const INDENTED = "#a\n~~background:~navy\n";

it.each([
  ["CSS", { "a.css": BRACED }, "a.css"],
  ["SCSS", { "a.scss": `// it's\n${BRACED}` }, "a.scss"],
  ["indented Sass", { "a.sass": INDENTED }, "a.sass"],
  ["a file that Sass loads", { "a.scss": '@use "b";', "_b.sass": INDENTED }, "a.scss"],
  ["a literal", {}, BRACED],
  ["a chunk", { "a.md": `{#a b}\n\n\`\`\`{css}\n${BRACED}\`\`\`` }],
  ["a page's Sass", { "a.md": `{#a b}\n\n<style type="text/sass">\n~~#a\n~~~~background: navy\n</style>` }],
])("odd spaces in %s count as plain ones", async (_, files, tags) => {
  const pageWith = async (space) => {
    const site = project();
    for (const [name, text] of Object.entries({ "a.md": "{#a b}", ...files })) {
      site.write(name, text.replaceAll("~", space));
    }
    const given = tags in files ? site.at(tags) : tags?.replaceAll("~", space);
    const { html, warnings } = await highlightFile(site.at("a.md"), given ? { tags: given } : {});
    expect(warnings).toEqual([]);
    return html.replaceAll(space, " ");
  };
  const plain = await pageWith(" ");
  expect(plain).toContain("background: navy");
  for (const space of "\u00A0\u2003\u202F\u3000") expect(await pageWith(space)).toBe(plain);
});

it("strings and font names keep their spaces, and a space without width goes", async () => {
  const tags = '#a { \u200Bcolor: red; font-family: ＭＳ\u3000明朝 } #a::after { content: "\u00A0!" }';
  const { html } = await highlight("<meta charset=utf-8>{#a b}", { tags });
  expect(html).toContain("{ color: red");
  expect(html).toMatch(/content: "(?:\u00A0|\\0*a0 ?)!"/i);
  expect(html).toMatch(/\u3000|\\0*3000/);
});
