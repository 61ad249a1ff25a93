import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { convert, idsOf, READABLE_CSS } from "../../support/html.js";

/** `[hot|text]` for a span with that tag, and `[hot+|text]` for its continuation. */
async function outline(source, options) {
  const { html, codes } = await convert(source, { ids: "none", ...options });
  const text = html.replace(
    /<span class="(?:hh-)?([^"]+)"( data-hh-continued="")?>/g,
    (_, name, more) => `[${name}${more ? "+" : ""}|`,
  );
  return { text: text.replaceAll("</span>", "]"), codes };
}

describe("converts", () => {
  it.each([
    ["a {#hot b} c", "a [hot|b] c"],
    ["{.warn a} <.warn b> &lt;.warn c&gt;", "[warn|a] [warn|b] [warn|c]"],
    ["&lt;#hot a&gt; <#hot b> &#x3C;#hot c> &#60;#hot d&#62;", "[hot|a] [hot|b] [hot|c] [hot|d]"],
    ["&#123;&num;hot a&rbrace; {&#35;hot b} {&#46;warn c}", "[hot|a] [hot|b] [warn|c]"],
    ["{#hot\r\n  a\nb} {#hot&nbsp;c}", "[hot|a\nb] [hot|c]"],
    ["{#hot<br>a} {#hot<b>b</b>}", "[hot|<br>a] [hot|<b>b</b>]"],
    ["a{#hot }b", "a[hot|]b"],
    ["{#hot a {#ink b} c}", "[hot|a [ink|b] c]"],
    ["{#hot {#ink a}}{#ink b}", "[hot|[ink|a]][ink|b]"],
    ["<#hot a <#ink b> {#ink c}>", "[hot|a [ink|b] [ink|c]]"],
    ["{#hot set {1, {2}} end} f{x}", "[hot|set {1, {2}} end] f{x}"],
    ["{#hot a <code>}</code> <img src=x> b}", "[hot|a <code>}</code> <img src=x> b]"],
    ["{#hot a <!-- } --> b}", "[hot|a <!-- } --> b]"],
    ["<#hot p &lt; 0.05&gt; x &gt; 3", "[hot|p &lt; 0.05] x &gt; 3"],
    ["<#hot a &lt; b &gt; c&gt;", "[hot|a &lt; b &gt; c]"],
    ["<#hot List&lt;T&gt;&gt;", "[hot|List&lt;T&gt;]"],
    ["{#hot a <em>b} c</em>", "[hot|a ]<em>[hot+|b] c</em>"],
    ["<em>a {#hot b</em> c}", "<em>a [hot|b]</em>[hot+| c]"],
    ["{#hot a <#ink b} c>", "[hot|a [ink|b]][ink+| c]"],
    [
      "<p>{#hot a</p>\n<ul>\n<li>b</li>\n</ul><pre>c</pre><p>d} e</p>",
      "<p>[hot|a]</p>\n<ul>\n<li>[hot+|b]</li>\n</ul><pre>c</pre><p>[hot+|d] e</p>",
    ],
    ["<p>{#hot a<p>b}", "<p>[hot|a]<p>[hot+|b]"],
    [
      "<ul><li><p>{#hot a</p></li><li><p>b}</p></li></ul>",
      "<ul><li><p>[hot|a]</p></li><li><p>[hot+|b]</p></li></ul>",
    ],
    ["<p>{#hot a<table><tr><td>}</table>b}", "<p>[hot|a]<table><tr><td>[hot+|}]</table>[hot+|b]"],
    [
      "<title>{#hot a} b</title><select><option><#ink c><option>d</select>",
      "<title>a b</title><select><option>c<option>d</select>",
    ],
    ["{#hot a <select><option>b</select>}", "[hot|a <select><option>b</select>]"],
    [
      "{#bg <b>light blue</b>} {#color:rgb(1 2 3 / 50%) a}",
      "[bg:light_blue|<b>light blue</b>] [color:rgb(1_2_3_/_50%)|a]",
    ],
  ])("%s", async (source, expected) => {
    expect(await outline(source, { tags: READABLE_CSS })).toEqual({ text: expected, codes: [] });
  });
});

describe("leaves alone", () => {
  it.each([
    "#1 C# #ff0000 #rstats {#fig:a} {#fig:a b} {#hot} {1, 2} {.5 a} {#ff0000 a} <#1 a>",
    ...["pre", "code", "kbd", "samp", "script", "style", "textarea", "svg", "math"].map(
      (name) => `<${name}>{#hot a}</${name}>`,
    ),
    '<span class="math inline">\\({#hot a}\\)</span>',
    '<div class="a highlight-skip"><table><tr><td>{#hot a} #ink <span color="red">b</span></table></div>',
    "<!-- {#hot a} --><p title=\"{#hot a}\" data-x='<#hot a>'>",
    "<svg><title>{#hot a}</title><text>{#hot a}</text></svg>",
  ])("%s", async (source) => {
    expect(await convert(source)).toMatchObject({ html: source, codes: [] });
  });
});

describe("warns and keeps the text", () => {
  it.each([
    ["{#hot a", "unclosed-marker", /\{#hot is not closed/],
    ["<p><#hot a</p><p>b></p>", "unclosed-marker", /same paragraph/],
    ["<div><p>{#hot a</p></div><p>b}</p>", "unclosed-marker", /not closed/],
    ["<table><tr><td>{#hot a<td>b}</table>", "unclosed-marker", /not closed/],
    ["{#hott a}", "undefined-tag", /#hott; did you mean #hot\?/],
    ["{#warn a}", "undefined-tag", /did you mean \.warn\?/],
    ["{#bgornage a}", "undefined-tag", /did you mean #bgorange\?/],
    ["{#if x}", "undefined-tag", /nearest is #ink/],
    ["{#box:ornage a}", "unknown-color", /"ornage"; did you mean "orange"/],
    ["{#bg some words}", "unknown-color", /\{#bg:red text\}/],
    ['{#bg:red;position:fixed"onload=x a}', "unknown-color", /unknown colour/],
  ])("%s", async (source, code, message) => {
    const { html, warnings } = await convert(source);
    expect(html).toBe(source);
    expect(warnings).toMatchObject([{ code, message: expect.stringMatching(message) }]);
  });

  it("at the marker's line and column", async () => {
    const { warnings } = await convert("<p>{#hot a}\r\n&amp; {#ink b</p>");
    expect(warnings).toEqual([{ code: "unclosed-marker", message: expect.any(String), line: 2, column: 7 }]);
  });
});

describe("ids", () => {
  const source = "<p>{#hot a {#ink b}} {#hot c} {.warn d}</p><p id=ink>";
  it.each([
    ["first", ["hot", "ink"]],
    ["all", ["hot", "ink", "hot", "ink"]],
    ["none", ["ink"]],
  ])("%s", async (ids, expected) => {
    expect(idsOf((await convert(source, { ids })).html)).toEqual(expected);
  });

  it("go to the first use in reading order", async () => {
    const { html } = await convert("{#hot a {#hot b}}");
    expect(html).toBe('<span id="hot" class="hh-hot">a <span class="hh-hot">b</span></span>');
  });
});

it("takes any well-formed name with anyTag", async () => {
  const { text } = await outline("{#mine a} {.yours b} {#fig:a c} {#1 d} {#gr&ouml;&szlig;e e}", {
    anyTag: true,
  });
  expect(text).toBe("[mine|a] [yours|b] {#fig:a c} {#1 d} [größe|e]");
});

it("returns a page with nothing to do as it is", async () => {
  const source = "<!DOCTYPE html><P CLASS=x>&#233;<br/><svg viewBox='0 0 1 1'/>";
  expect(await highlight(source)).toEqual({ html: source, warnings: [] });
});

it.each([
  "<svg><foreignObject><div>x</div></foreignObject><text>y</text></b><rect/></svg>",
  "<math><mtext><p>x</p></mtext><mi>y</mi></math>",
])("puts no span inside %s", async (picture) => {
  const { html, codes } = await convert(`<p>{#hot a ${picture} b}</p>`);
  expect(html).toContain(picture);
  expect(codes).toEqual([]);
});

it("starts no span before a link that ends another", async () => {
  const { html } = await convert('<a>{.warn x<sup><a href="#n">1</a></sup>}</a>');
  expect(html).toContain('<sup><a href="#n"><span class="warn" data-hh-continued="">1</span></a>');
});
