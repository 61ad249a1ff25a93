import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { project } from "../../support/project.js";
import { stringsIn, translate } from "./support.js";

describe("the strings of a page", () => {
  it.each([
    ["<p>A {#bgnavy red}\n  car", ["A <1>red</1> car"]],
    ["<p> <b><i>All</i></b> </p>", ["All"]],
    ["<ul><li>One<ul><li>Two</ul>more</ul>", ["One", "Two", "more"]],
    ["<div>Loose<p>Held</p></div><dl><dt>Term<dd>Sense</dl>", ["Loose", "Held", "Term", "Sense"]],
    ["<nav><a href=a>Home</a> | <a href=b>About</a></nav>", ["Home", "About"]],
    ["<a href=a><h2>Card</h2><p>Text</p></a>", ["Card", "Text"]],
    ["<p><code>f</code> of <span class=math>x</span><br>is", ["<1/> of <2/><3/>is"]],
    ['<p>See <img alt="A cat" title=Tom> here', ["See <1/> here", "A cat", "Tom"]],
    [
      '<h2><span class="header-section-number">1</span> Aim<a class=headerlink title=Link>¶</a></h2>',
      ["Aim"],
    ],
    ["<h1><a class=toc-backref role=doc-backlink>Aim</a></h1>", ["Aim"]],
    ["<p>So<a class=footnote-ref>1</a> it is.<a class=footnote-ref>2</a>", ["So<1/> it is."]],
    ["<pre>code</pre><script>x</script><p translate=no>Acme<p>By <b translate=no>Acme</b>", ["By <1/>"]],
    ["<div translate=no><p>Acme<p translate=yes>Yes</div>", ["Yes"]],
    ["<table><tr><td>1.5e-3<td>12 kg<td>NA<td>5 #bgred<td>3 days #bgred</table>", ["3 days"]],
    ["<table><tr><td>2 of 3<td>1.5 (0.2 to 3.1)<td>7 ft</table>", ["2 of 3", "1.5 (0.2 to 3.1)"]],
    ["<ul><li><a href=a><i></i><b>1.2</b> Aim</a></ul>", ["Aim"]],
    ["<p>From $5 to $9 \\(now\\)", ["From $5 to $9 \\(now\\)"]],
    [
      "<script>MathJax.Hub.Config({ inlineMath: [['$','$']] })</script><p>It is $x < y$ now<p>$$a$$\\begin{align}b\\end{align}",
      ["It is <1/> now"],
    ],
    ["<p lang=en>Yes</p><p lang=fr>Oui</p>", []],
    ["<p>Type &lt;1&gt; <b>now</b>", ["Type <1> <2>now</2>"]],
    ["<title>A b - Site</title><a href=#x>1. A b</a><h1>A <i>b</i></h1><p>Site", ["A <1>b</1>", "Site"]],
  ])("%s", async (source, expected) => {
    expect(stringsIn(source)).toEqual(expected);
    expect(stringsIn((await highlight(source)).html)).toEqual(expected);
  });

  it("refuses a page that never closes its elements", () => {
    expect(() => stringsIn("<span>a".repeat(4000))).toThrow(/missing end tags/);
  });

  it("leaves out what --drop removes", () => {
    expect(stringsIn("<p>Ask {.teacher 42} now<p class=teacher>Secret", { drop: ".teacher" })).toEqual([
      "Ask now",
    ]);
  });
});

describe("a translation", () => {
  it("moves markup with its words, and translates attributes within", async () => {
    const { html, codes } = await translate(
      "<p>\n <a id=a title=Go>Red</a> <!-- c --><img alt=Cat> car\n</p>",
      [
        ["<1>Red</1> <2/> car", "<2/> Voiture <1>rouge</1>"],
        ["Go", 'Va "là"'],
        ["Cat", "Chat"],
      ],
    );
    expect(html).toBe(
      '<p>\n <img alt="Chat"> Voiture <a id=a title="Va &quot;là&quot;">rouge</a><!-- c -->\n</p>',
    );
    expect(codes).toEqual([]);
  });

  it.each([
    ["<1>x</1> y", "<2>...</2> is missing"],
    ["<1>x</1> <2>y</2> <3>z</3>", "<3> is not in the source"],
    ["<1>x</1> <1>x</1> <2>y</2>", "<1> is repeated"],
    ["<1>x <2>y</1></2>", "</1> is out of order"],
    ["<1>x</1> <2>y", "</2> is missing"],
    ["<1/> <2>y</2>", "<1/> must be written <1>...</1>"],
    ["<1></1> <2>y</2>", "must be written <1>...</1>"],
    ["#NAME?", "the spreadsheet saved"],
  ])("names the row of %s", async (broken, fault) => {
    const { html, warnings } = await translate("<p><b>a</b> or <i>b</i>", [
      ["two\nlines", "x"],
      ["<1>a</1> or <2>b</2>", broken],
    ]);
    expect(html).toBe('<p lang="en"><b>a</b> or <i>b</i>');
    expect(warnings).toMatchObject([
      { code: "broken-translation", file: expect.stringMatching(/fr.csv$/), line: 4 },
    ]);
    expect(warnings[0].message).toMatch(/^row 3 /);
    expect(warnings[0].message).toContain(fault);
  });

  it("is text, for this run and the next", async () => {
    const { html } = await translate("<p>a</p><table><tr><td>b</table>", [
      ["a", "<img src=x> & {#bgred c}"],
      ["b", "d #bgred"],
    ]);
    expect(html).toContain("&lt;img src=x&gt; &amp; {#bgred c}");
    expect(await highlight(html)).toEqual({ html, warnings: [] });
  });

  it("marks the languages and their directions", async () => {
    const source = "<html lang=en><p>a<p>b<p>b<ul><li>b<ul><li>a</ul></ul>";
    const { html, codes } = await translate(source, "en,ar\na,ب", { lang: "ar" });
    const english = 'lang="en" dir="ltr"';
    expect(html).toBe(
      `<html lang="ar" dir="rtl"><p>ب<p ${english}>b<p ${english}>b<ul><li><span ${english}>b</span><ul><li>ب</ul></ul>`,
    );
    expect(codes).toEqual(["missing-translation"]);
  });

  it("keeps what a form sends", async () => {
    const { html } = await translate("<select><option>Red</select>", [["Red", "Rouge"]]);
    expect(html).toBe('<select><option value="Red">Rouge</select>');
  });

  it("lets rules read the source, and legends follow", async () => {
    const source = "<html lang=en><table><tr><th>Net cost<tr><td>1,200<tr><td>900</table>";
    const { html, codes } = await translate(source, [["Net cost", "Coût"]], {
      rules: ['"Net cost" > 1000 => bold', '"Net cost" => bar(legend)'],
    });
    expect(html).toMatch(/bold[^>]*>1,200/);
    expect(html).toContain("<b>Coût</b>");
    expect(codes).toEqual([]);
  });

  it("is followed by the title, contents and margin notes of an earlier run", async () => {
    const source = `<title>A b</title><body><h2>A <i>b</i></h2><p>Text<a class=footnote-ref href=#n>1</a> on</p>
      <section class=footnotes><ol><li id=n><p>Note</p></li></ol></section>`;
    const earlier = await highlight(source, { theme: "article", toc: true });
    expect(stringsIn(earlier.html)).toEqual(stringsIn(source));
    const { html, codes } = await translate(earlier.html, [
      ["A <1>b</1>", "<1>X</1> y"],
      ["Text<1/> on", "Sur<1/> ça"],
      ["Note", "Avis"],
    ]);
    expect(html.match(/>X y<|Avis/g)).toEqual([">X y<", ">X y<", "Avis", "Avis"]);
    expect(codes).toEqual([]);
  });
});

describe("any page", () => {
  const tokens = `<p>|</p>|<li>|<ul>|</ul>|<h2>|</h2>|<b>|</b>|<a href=#x>|</a>|<i lang=de>|</i>|<br>|<code>c</code>|<img alt=pic>|<!-- c -->|{#bgred mark}|word|other| |\n|&nbsp;|&amp;|&lt;1&gt;|=|12`;
  const pages = fc
    .array(fc.constantFrom(...tokens.split("|")), { maxLength: 25 })
    .map((parts) => `<html lang=en>${parts.join("")}`);

  it("keeps its bytes under a table that changes nothing", () =>
    fc.assert(
      fc.asyncProperty(
        pages.filter((page) => !page.includes("lang=de")),
        async (page) => {
          const plain = await highlight(page, { lang: "fr" });
          const { whole, warnings } = await translate(
            page,
            stringsIn(page).map((text) => [text, text]),
          );
          expect({ html: whole, warnings }).toEqual(plain);
        },
      ),
    ));

  it("is translated whole by its own strings, with every element once", () =>
    fc.assert(
      fc.asyncProperty(pages, async (page) => {
        const { whole, codes } = await translate(
          page,
          stringsIn(page).map((text) => [text, text.toUpperCase()]),
        );
        const elementsOf = (html) => html.match(/<(?:a|b|i|br|code|img|p|li|!--)\b| id=/g)?.sort();
        expect(codes).toEqual([]);
        expect(whole).not.toMatch(/word|other|pic/);
        expect(elementsOf(whole)).toEqual(elementsOf((await highlight(page)).html));
      }),
    ));
});

it("extract takes a folder, and rounds as the edition will", () => {
  const { run, read } = project({
    "site/a.html": "<table><tr><td>5.234<tr><td>5.234 (n = 12)</table>",
    "site/b/c.html": "<p>Two",
  });
  expect(run(["extract", "site", "--strings", "fr.csv", "--lang", "fr", "--digits", "1"]).status).toBe(0);
  expect(read("fr.csv")).toContain("5.2 (n = 12),\r\nTwo,");
});
