import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { load } from "cheerio";
import { describe, expect, onTestFinished, test } from "vitest";
import { ROOT, tools } from "../../support/project.js";
import { CURRENT_NODE } from "../../support/tools.js";
import { environment } from "./fixture-site.js";

const IMPORTS = `import { unified } from "@astrojs/markdown-remark";
import { satteri } from "@astrojs/markdown-satteri";
import mdx from "@astrojs/mdx";
import highlightHtml from "highlight-html/astro";
import rehypeHighlights from "highlight-html/rehype";`;

/** Builds a site without a theme from the members of its config and the files of its `src/pages`. */
async function build(config, pages) {
  const folder = fs.mkdtempSync(path.join(tools.currentHosts, ".copy-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const name of ["node_modules", "src/pages"]) {
    fs.mkdirSync(path.join(folder, name), { recursive: true });
  }
  fs.symlinkSync(ROOT, path.join(folder, "node_modules", "highlight-html"), "junction");
  fs.writeFileSync(path.join(folder, "astro.config.mjs"), `${IMPORTS}\nexport default { ${config} };`);
  for (const [name, text] of Object.entries(pages)) {
    fs.writeFileSync(path.join(folder, "src/pages", name), text);
  }
  const astro = path.join(tools.currentHosts, "node_modules/astro/bin/astro.mjs");
  return new Promise((resolve) => {
    execFile(CURRENT_NODE, [astro, "build"], { cwd: folder, env: environment() }, (error, stdout, stderr) =>
      resolve({
        failed: error !== null,
        log: stripVTControlCharacters(stdout + stderr),
        page: (name) => load(fs.readFileSync(path.join(folder, "dist", name, "index.html"))),
      }),
    );
  });
}

/** `«tag words»` is a marker in the marked page, and only its words in the plain one. */
const TEXT = `## A «#bgnavy heading»

*Done.*«#bg:red (Next)» to **«#bg:rgb(0,0,128) emphasis»**, "«#bgred quoted»", a note[^1] and ⸀rare⸁ signs.

Code is as typed: \`{#bg:red x}\`, and so is [a link](<#a:b c> "see #bg:red <#bgred x>").

\`\`\`txt title="{#bgred x}"
a {#bg:red x} \\{#bgred y}
\`\`\`

- [x] «#bggold A [link](/x)» in a list

| a | b |
| :- | -: |
| «#bgnavy cell» | 2 |

[^1]: «#bgnavy Noted».
`;
const MDX = `export const typed = "{#bg:red x}";

${TEXT}
<div title="{#bgred x}" data-x={"<#bg:red y>"}>
  <b title="{#bgred z}">«#bgnavy Inner {typed}»</b> {"{#bgred z}"}
</div>
`;
const marked = (text) => text.replace(/«(.*?)»/g, "{$1}");
const plain = (text) => text.replace(/«\S+ (.*?)»/g, "$1");

describe.skipIf(!tools.currentHosts)("a site on Astro 7", () => {
  test("differs from the unmarked site without the plugin only by its highlights", async () => {
    const pages = (change) => ({ "md.md": change(TEXT), "mdx.mdx": change(MDX) });
    const ours = await build("integrations: [mdx(), highlightHtml()]", pages(marked));
    const theirs = await build("integrations: [mdx()]", pages(plain));
    expect(ours.log).not.toMatch(/warn|error/i);
    for (const [name, count] of [
      ["md", 7],
      ["mdx", 8],
    ]) {
      const $ = ours.page(name);
      expect($("style[data-highlight-html]").remove().text()).toContain("navy");
      const spans = $("span[class^=hh-]");
      expect(spans).toHaveLength(count);
      spans.each((_, span) => void $(span).replaceWith($(span).contents()));
      expect($.html().replace(/\s+<\/body>/, "</body>")).toBe(
        theirs
          .page(name)
          .html()
          .replace(/\s+<\/body>/, "</body>"),
      );
    }
  });

  const RAW = {
    "raw.md": "---\ntitle: Raw\n---\n\n<div>\n{#bgnavy word}\n</div>\n\n<pre>{#bgnavy code}</pre>\n",
  };

  test("warns of markers in raw HTML, with a setting that reaches them", async () => {
    const { log } = await build("integrations: [highlightHtml()]", RAW);
    expect(log.match(/raw\.md:\d+:\d+: warning/g)).toEqual(["raw.md:5:1: warning"]);
    const [, processor] = /set markdown\.processor to (.*)/.exec(log);
    const parsed = await build(`markdown: { processor: ${processor} }, integrations: [highlightHtml()]`, RAW);
    expect(parsed.log).not.toContain("warning");
    expect(parsed.page("raw")("div span").text()).toBe("word");
  });

  test("leaves attributes and directives to Sätteri, also when a later integration sets it", async () => {
    const processor = "satteri({ features: { attributes: true, directive: true } })";
    const later = `{ name: "later", hooks: { "astro:config:setup": ({ updateConfig }) =>
      void updateConfig({ markdown: { processor: ${processor} } }) } }`;
    const { page } = await build(`integrations: [highlightHtml(), ${later}]`, {
      "a.md": "## Own {#own-id .wide}\n\n## Last {#bg:red word}\n",
    });
    expect(page("a")("h2#own-id.wide").text()).toBe("Own");
    expect(page("a")("h2#last-word span").text()).toBe("word");
  });

  test("stops at a processor that it does not know", async () => {
    const config = `markdown: { processor: { ...satteri(), name: "other" } }, integrations: [highlightHtml()]`;
    const { failed, log } = await build(config, {});
    expect(failed).toBe(true);
    expect(log).toContain('"other"; set markdown.processor to unified()');
  });

  test.each(["| a |\n| - |\n| 1 #bgred |\n", "A {#bgred word}.\n"])(
    "stops at highlights that MDX's own settings keep from it: %j",
    async (text) => {
      const config = "integrations: [mdx({ processor: satteri() }), highlightHtml()]";
      const { failed, log } = await build(config, { "a.mdx": text });
      expect(failed).toBe(true);
      expect(log).toContain("a.mdx: mdx() has Markdown settings of its own");
    },
  );

  test("lets MDX have its own settings if they list the rehype plugin", async () => {
    const own = "mdx({ processor: unified({ rehypePlugins: [rehypeHighlights] }) })";
    const { page } = await build(`integrations: [${own}, highlightHtml()]`, {
      "a.mdx": "A {#bgred word}.\n",
      "b.mdx": "Only `{#bgred code}`.\n",
    });
    expect(page("a")("p span").text()).toBe("word");
    expect(page("b")("code").text()).toBe("{#bgred code}");
  });
});
