import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { highlight, highlightFile } from "../../../src/index.ts";
import { project, tools } from "../../support/project.js";

const messagesOf = ({ warnings }) => warnings.map(({ code, message }) => `${code}: ${message}`);
const edition = async (html, drop = ".answer") => messagesOf(await highlight(html, { drop }));
const HEADING = '<h2 class="answer">Answers</h2>';
const CODE = '<pre class="r answer"><code>max(x)</code></pre>\n';
const PRINTED = "<pre><code>## [1] 120</code></pre>";
const cell = (content, tag = "") => `<div class="jp-Cell"><div class="${tag}">${content}</div></div>`;

describe("a dropped heading", () => {
  it.each([
    `${HEADING}<p>42`,
    `${HEADING}42`,
    `${HEADING}<h3>Part</h3>`,
    `${HEADING}<p class="answer">41<p><img src="a.png">`,
    `<section><header>${HEADING}</header><p>42</section>`,
    '<p>Q<h1 class="answer">Answers</h1><h2>Part</h2>',
    "<h2>{.answer Answers}</h2><p>42",
    cell('<h2>Answers<a class="anchor-link">¶</a></h2>', "answer") + cell("<p>42"),
  ])("is reported in %s", async (html) => {
    expect(await edition(html)).toEqual([expect.stringMatching(/^edition-leak: the heading "Answers" is/)]);
  });

  it.each([
    [`${HEADING}<h2>Next</h2><p>Q`],
    [`${HEADING}<p class="answer">42</p><div><h1>Next</h1></div>`],
    [`${HEADING}<script>go()</script><footer>Page 1</footer>`],
    [`<section class="answer">${HEADING}<p>42</section><p>Q`],
    [`<section>${HEADING}</section><p>Q`],
    [`<div class="answer">${HEADING}</div><p>Q`],
    ["<h2>Q {.answer 42}</h2><p>Why?"],
    ['<h1 class="answer">With answers</h1><h2>Q</h2>'],
    [cell("<h2>Answers</h2><p>42", "answer") + cell("<p>Q")],
    [`${HEADING}<p>42`, "main p, h2.answer"],
    ['<h4 class="author">Jo</h4><p>Q', ".author"],
  ])("is not reported in %s", async (html, drop) => expect(await edition(html, drop)).toEqual([]));
});

describe("dropped code", () => {
  it.each([
    CODE + PRINTED,
    `${CODE}<pre><code>[1] 120</code></pre>`,
    `${CODE}<pre class="bg-info"><code>#&gt; 120</code></pre>`,
    `${CODE}<p><img src="a.png"><!-- --></p>`,
    `${CODE}<div class="figure"><img src="a.png"><p class="caption">Cars</div>`,
    `${CODE}<div id="gt"><style></style><table><tr><td>120</table></div>`,
    `${CODE}<div class="html-widget"></div>`,
    `${CODE}<pre class="answer">## 1</pre><p><img src="a.png">`,
    `<div class="sourceCode">${CODE}</div>${PRINTED}`,
    `<div class="cell"><div class="sourceCode">${CODE}</div><div class="cell-output-display">120</div></div>`,
  ])("is reported in %s", async (html) => {
    expect(await edition(html)).toEqual([expect.stringMatching(/^edition-leak: the code "max\(x\)" is/)]);
  });

  it.each([
    [`${CODE}<p>Next.</p>${PRINTED}`],
    [`${CODE}<pre class="r"><code>y</code></pre>${PRINTED}`],
    [`${CODE}<p>See <img src="a.png">`],
    [`${CODE}<pre class="answer">## 1</pre><p><img class="answer" src="a.png"></p><p>Next.`],
    [`<div class="answer">${CODE}${PRINTED}</div>`],
    [CODE + PRINTED, "pre.answer"],
    [CODE + PRINTED, ".r"],
  ])("is not reported in %s", async (html, drop) => expect(await edition(html, drop)).toEqual([]));
});

it.each(["## Answers {.answer}\n\nIt is 120.", "```{.r .answer}\nmax(x)\n```\n\n```\n## 120\n```"])(
  "the advice for %j works",
  async (markdown) => {
    const student = (text, drop = ".answer") => {
      const { at } = project({ "a.md": `Find it.\n\n${text}\n` });
      return highlightFile(at("a.md"), { drop, theme: "none", output: at("s.html") });
    };
    const [, open, close, alone] = /lines "(.+?)" and "(.+?)".*--drop "(.+)"/.exec(
      messagesOf(await student(markdown)),
    );
    const wrapped = await student(`${open}\n${markdown}\n${close}`);
    expect([wrapped.html.includes("120"), wrapped.warnings]).toEqual([false, []]);
    const narrowed = await student(markdown, alone);
    expect([narrowed.html.includes("120"), narrowed.warnings]).toEqual([true, []]);
  },
);

it.runIf(tools.pandoc).each([".answer", "#answers"])(
  "the advice for %s works through Pandoc",
  async (drop) => {
    const student = (input, selectors) =>
      highlight(execFileSync("pandoc", { input, encoding: "utf8" }), { drop: selectors });
    const section = "## Answers {.answer}\n\nIt is 120.";
    const [message] = messagesOf(await student(section, drop));
    const [, open, name] = /lines "(::: \{(.+?)\})"/.exec(message);
    const moved = message.includes("take .answer off") ? section.replace(" {.answer}", "") : section;
    expect(await student(`${open}\n${moved}\n:::`, name)).toMatchObject({
      html: expect.not.stringContaining("120"),
      warnings: [],
    });
  },
);
