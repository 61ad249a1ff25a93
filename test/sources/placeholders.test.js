import fs from "node:fs";
import { load } from "cheerio";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlightFile } from "../../src/index.ts";
import { BIN, isPosix, project, tools } from "../support/project.js";
import { runs } from "../support/runs.js";

const HEAD = `---
title: A & B in {{< meta city >}}
city: <Oslo> *x*
version: 1.10
empty:
site: "https://a.example/b c?d=1&e=(2)"
author: [{ name: Ann }, { name: Bo }]
loop: "{{< meta loop >}}!"
params: { n: 5, unit: { value: kg } }
---
`;

async function render(body, options, head = HEAD) {
  const { at } = project({ "a.md": `${head}\n${body}\n` });
  const { html, warnings } = await highlightFile(at("a.md"), { check: true, theme: "none", ...options });
  const $ = load(html);
  $("header, style").remove();
  return { $, warnings, text: $("body").text().trim() };
}

describe("in Markdown", () => {
  it.each([
    ["{{< meta city >}}", "<Oslo> *x*"],
    ['{{<meta city>}} {{< meta "version" >}} [{{< meta empty >}}]', "<Oslo> *x* 1.10 []"],
    ["{{< meta title >}}", "A & B in <Oslo> *x*"],
    ["{{< meta author >}}; {{< meta author.2.name >}}", "Ann, Bo; Bo"],
    ["{{< meta n >}} {{< meta params.unit >}}", "5 kg"],
    ["{{< meta loop >}}", "{{< meta loop >}}!!!"],
    ["{#bgred {{< meta n >}}} <#bgred {{< meta n >}}>", "5 5"],
    ["<div>{{< meta city >}}</div>", "<Oslo> *x*"],
    ["{{{< meta city >}}} \\{{< meta city >}}", "{{< meta city >}} {{< meta city >}}"],
    [
      "`{{< meta no >}}` <code>{{< meta no >}}</code><!-- {{< meta no >}} -->",
      "{{< meta no >}} {{< meta no >}}",
    ],
    ["```\n{{< meta no >}}\n```\n\n    {{< meta no >}}", "{{< meta no >}}\n\n{{< meta no >}}"],
    ["$x^{{{< meta n >}}} y_{{< meta n >}} \\frac{{{< meta unit >}}}{2}$", "x5y5kg2"],
    ["$k = {{< meta n >}}$ {{< video x >}}", "k=5 {{< video x >}}"],
  ])("%j gives %j", async (body, text) => {
    expect(await render(body)).toMatchObject({ text, warnings: [] });
  });

  it("reaches titles, addresses, attributes, ids and table rules", async () => {
    const body = `## Part {{< meta n >}}\n\n[a]({{< meta site >}}) [b]{title="{{< meta city >}}"}\n\n| v |\n|-|\n| {{< meta n >}} |`;
    const { $ } = await render(body, { rules: "v > 4 => #bgred" });
    expect([
      $("title").text(),
      $("h2").attr("id"),
      $("a").attr("href"),
      $("span").attr("title"),
      $("td").attr("class"),
    ]).toEqual([
      "A & B in <Oslo> *x*",
      "part-5",
      "https://a.example/b%20c?d=1&e=(2)",
      "<Oslo> *x*",
      "hh-bgred",
    ]);
  });

  it("keeps an unknown key, and says where it stands", async () => {
    const { text, warnings } = await render("a {{<meta town>}} {{< meta constructor >}}");
    expect(text).toBe("a {{< meta town >}} {{< meta constructor >}}");
    expect(warnings).toMatchObject([{ code: "unknown-key", line: 12, column: 3 }, { code: "unknown-key" }]);
  });

  it("gives any parameter as its own text", async () => {
    const value = fc.string({ unit: fc.constantFrom(..."a1*_`[]()<>&#$\\|!=~^:-é"), minLength: 1 });
    await fc.assert(
      fc.asyncProperty(value, async (city) => {
        fc.pre(!/<#/.test(city));
        expect((await render("{{< meta city >}}", { param: { city } }, "")).text).toBe(city);
      }),
      runs(100),
    );
  });

  it("fills a joined footer", () => {
    const { run } = project({ "a.md": HEAD, "footer.md": "Version {{< meta version >}}" });
    expect(run(["a.md", "footer.md", "-o", "-"]).stdout).toContain("<p>Version 1.10</p>");
  });
});

describe.runIf(isPosix)("a script", () => {
  const script = (name, text) => {
    const files = project({
      [name]: `#!/usr/bin/env -S ${process.execPath} ${BIN}\n${text}`,
      "footer.html": "<footer>{{< meta day >}} for {{< meta who >}}</footer>\n",
    });
    fs.chmodSync(files.at(name), 0o755);
    return files;
  };

  it("in Markdown renders itself, and its lines still count", () => {
    const { exec, read } = script("a.md", "---\ntitle: T\n---\n{#nope a}");
    expect(exec("./a.md", []).stderr).toContain("a.md:5:1: warning");
    expect(read("a.html")).not.toContain("#!");
  });

  const RMD = `---
title: In {{< meta city >}}
day: "\`r 20 + 4\` May"
params: { city: Oslo, n: !r 2 * 3 }
output:
  html_document: { theme: null, highlight: null, mathjax: null, includes: { after_body: footer.html } }
---

{{< meta city >}} {{< meta n >}} {{< meta day >}} \`{{< meta n >}}\` [a](x/{{< meta n >}}) {{< meta nope >}} \`r params$city\`
`;
  const TEXT = "<B> 6 24 May {{< meta n >}} a {{< meta nope >}}";

  it.runIf(tools.rmarkdown)(
    "in R Markdown does, with placeholders in its footer too",
    { timeout: 120_000 },
    () => {
      const { exec, read, list } = script("a.Rmd", RMD);
      const { stderr } = exec("./a.Rmd", ["--param", "city=<B>", "--param", "who=you"]);
      const $ = load(read("a.html"));
      expect(stderr).toMatch(/^\.\/a\.Rmd:10:90: warning: [^\n]*"nope".*\n.*wrote a.html \(1 warning\)\n$/);
      expect([
        $("title").text(),
        $("p").text().replace(/\s+/g, " ").trim(),
        $("p a").attr("href"),
        $("footer").text(),
      ]).toEqual(["In <B>", TEXT, "x/6", "24 May for you"]);
      expect(list()).toEqual(["a.Rmd", "a.html", "footer.html"]);
    },
  );

  it.runIf(tools.rmarkdown).each(["a.html", "a.docx"])(
    "is told of missing spaces, for %s",
    { timeout: 120_000 },
    (output) => {
      const { run } = script("a.Rmd", "---\ntitle: T\n---\n\nA {{<meta title>}} b\n");
      expect(run(["a.Rmd", "-o", output]).stderr).toContain(
        "a.Rmd:6:3: warning: Pandoc has taken this placeholder",
      );
    },
  );

  it.runIf(tools.rmarkdown)("has the same values in Word", { timeout: 120_000 }, () => {
    const { exec } = script("a.Rmd", RMD);
    expect(exec("./a.Rmd", ["--param", "city=<B>", "-o", "a.docx"]).stderr).toContain('"nope"');
    expect(exec("pandoc", ["a.docx", "-t", "plain", "--wrap=none"]).stdout.trim()).toBe(TEXT);
  });
});
