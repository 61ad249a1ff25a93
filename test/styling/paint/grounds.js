import { BLACK, BOOTSTRAP_5, GOLD, NAVY, RED, WHITE } from "../../support/browser.js";
import { column, CSS } from "../../support/html.js";

const theme = (ground, text, more = "") =>
  `<style>body { background: ${ground}; color: ${text} } ${more}</style>`;
export const DARK = theme("#1e2129", "#e2e4e9", "a { color: #8ab4f8 }");
const SOLARIZED = theme("#002b36", "#839496");
const EVERY_KIND = `<p>{#colnavy one <b>two</b>} {#own three} <span data-color="darkgreen">four</span> {#color:#00008080 five}</p>${column("six #colblue")}`;
const OWN = "#own { color: firebrick }";
const FAINT = `<p>{#bg:#ff000033 one <a href="#">two</a>} {#wash three} {#pen four} {#themed five}</p>${column("six #bg:#0078ff33", 7, 8)}`;
const FAINT_OPTIONS = {
  tags: `#wash { background: #ff000020; color: darkred } #pen { background: linear-gradient(#ff02, #ff03) }
    :root { --f: #00f2 } .other { --f: navy } #themed { background: var(--f) }`,
  rules: ["v == 7 => bar(navy)", "v == 8 => scale(transparent, #ff000066)"],
};
const FAINT_WORDS = ["one", "two", "three", "four", "five", "six", "7", "8"];

/** The words of `reads` must have Lc 45 or more, and those of `exact` that very colour. */
export const GROUND_CASES = {
  "text colours on a dark theme": {
    head: DARK,
    tags: OWN,
    body: EVERY_KIND,
    reads: ["one", "two", "three", "four", "five", "six"],
  },
  "text colours under dim text": {
    head: SOLARIZED,
    tags: OWN,
    body: EVERY_KIND,
    reads: ["one", "three", "four", "six"],
  },
  "text colours on a light theme": {
    tags: OWN,
    body: EVERY_KIND,
    exact: { one: NAVY, two: NAVY, three: "#b22222", four: "#006400" },
  },
  "a colour that reads on dark": { head: DARK, body: "{#colgold one}", exact: { one: GOLD } },
  "one dark section": {
    body: '{#colnavy one}<section style="background: #222; color: #fff">{#colnavy two}</section>',
    exact: { one: NAVY },
    reads: ["two"],
  },
  "tags within tags on a light page": {
    body: "{#colpink {#collightgray {#colnavy one}}}",
    exact: { one: NAVY },
  },
  "tags within tags on a dark page": {
    head: DARK,
    body: "{#colpink {#colnavy one}} {#colgreen {#colred two}}",
    reads: ["one", "two"],
  },
  "within gold or a green link on white": {
    body: '<b style="color: gold">{#colnavy one}</b> <a style="color: #18bc9c">{#colnavy two}</a>',
    exact: { one: NAVY, two: NAVY },
  },
  "within grey or pink text on white": {
    body: '<p style="color: #999">{#colnavy one} {#bg:#f003 two}<p style="color: pink">{#colnavy three}',
    reads: ["one", "two", "three"],
  },
  "within a dark theme's link": { head: DARK, body: '<a href="#">{#colnavy one}</a>', reads: ["one"] },
  "within a deep blue link, where the page declares a dark scheme": {
    head: theme("#0d1117", "#eee", ":root { color-scheme: dark } a { color: #3578e5 }"),
    body: '<a href="#">{#colnavy one}</a>',
    reads: ["one"],
  },
  "under very dim text, with the page's colour given": {
    head: theme("#060606", "#888"),
    mainColor: "white",
    pageColor: "black",
    body: "{#colnavy one} {#bg:#f003 two}",
    reads: ["one", "two"],
  },
  "on the user's own fills": {
    head: DARK,
    tags: `${CSS} main { background: #111; color: #eee }`,
    body: `{#hot {#ink one}}${column("two #colnavy #bgyellow")}<main>{#colnavy three}</main>`,
    exact: { one: RED, two: NAVY, three: NAVY },
  },
  "on a cell's own fill": {
    head: DARK,
    body: '<table><tr><td bgcolor="white">one #colnavy<td style="background: #111">two #colnavy</table>',
    exact: { one: NAVY },
    reads: ["two"],
  },
  "with !important": {
    head: DARK,
    tags: "#a { color: red !important }",
    body: "{#a one}",
    exact: { one: RED },
  },
  "with contrast: false": { head: DARK, contrast: false, body: "{#colnavy one}", exact: { one: NAVY } },
  "the user's rule for a theme's dark mode": {
    head: DARK,
    tags: '#a { color: navy } [data-theme="dark"] #a { color: red } :root { --c: navy } [data-theme] { --c: blue } #b { color: var(--c) }',
    body: '<p data-theme="dark">{#a one} {#b two}',
    exact: { one: RED, two: "#0000ff" },
  },
  "faint fills and bars on a light theme": {
    ...FAINT_OPTIONS,
    body: FAINT,
    reads: FAINT_WORDS,
    exact: { one: BLACK, three: "#8b0000" },
  },
  "faint fills and bars on a dark theme": {
    ...FAINT_OPTIONS,
    head: DARK,
    body: FAINT,
    reads: FAINT_WORDS,
    exact: { one: WHITE },
  },
  "faint fills and bars under dim text": {
    ...FAINT_OPTIONS,
    head: SOLARIZED,
    body: FAINT,
    reads: FAINT_WORDS,
  },
  "dark colours on a strong tint on a dark page": {
    head: DARK,
    tags: "#a { background: #ffff0080; color: navy }",
    body: `{#bg:#ffff0040 one {#colnavy two}} {#a three}${column("four #bg:#ffff0080 #colred")}`,
    reads: ["one", "two", "three", "four"],
  },
  "a faint fill in a row that Bootstrap 5 paints": {
    head: BOOTSTRAP_5,
    body: '<table class="table"><tr class="table-dark"><td>one #bg:#ffff0040</table><div data-bs-theme="dark" class="bg-body"><table class="table"><tr class="table-warning"><td>two #bg:#ff000040</table></div>',
    reads: ["one", "two"],
  },
  "a mark in a fill": {
    head: theme("#222", "#fff", "mark { color: inherit; background: #fff3cd }"),
    body: "{#bgnavy <mark>one</mark>}",
    reads: ["one"],
  },
  "a navigation bar in a light layout box": {
    head: theme("#fff", "#000", "nav { background: #222 } .brand { color: #fff }"),
    tags: ".wrap { background: #fafafa }",
    body: '<main class="wrap"><nav><a class="brand" href="#">one</a></nav></main>',
    exact: { one: WHITE },
  },
  "a faint fill on a dark tag": { body: "{#bgnavy {#bg:#ffffff22 one}}", exact: { one: WHITE } },
  "code, keys and links under the strongest selectors": {
    head: theme(
      "#fff",
      "#000",
      "#a #b p :is(code, kbd, a), #a #b code span { color: #7d12ba !important; background: #f8f9fa !important }",
    ),
    body: '<div id="a"><div id="b"><p>{#bgnavy <code>one <span class="pre">two</span></code> <kbd>three</kbd> <a href="#">four</a>}',
    exact: { one: WHITE, two: WHITE, three: WHITE, four: WHITE },
    reads: ["one", "two", "three", "four"],
  },
  "a light tag on a dark theme": {
    head: theme("#111", "#eee", "code { background: #1a1c1e } a, strong { color: #fff }"),
    tags: ".pair { background: yellow; color: black }",
    body: '{.pair <code>one</code> <a href="#">two</a> <strong>three</strong>}',
    reads: ["one", "two", "three"],
  },
  "a block of code in a dark fill": {
    head: theme("#fff", "#000", ".sourceCode { background: #f1f3f5 } .kw { color: #003b4f }"),
    body: '<div data-bg="navy"><div class="sourceCode"><pre><code>one <span class="kw">two</span></code></pre></div></div>',
    reads: ["one", "two"],
  },
  "the user's own code colours in a fill": {
    tags: "code { background: yellow; color: red }",
    body: "{#bgnavy <code>one</code>}",
    exact: { one: RED },
    reads: ["one"],
  },
};

/** Runs in the page: a text's colour, and all the backgrounds behind it laid on one another. */
export function readPair(word) {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode() && !walker.currentNode.data.includes(word));
  const context = document.createElement("canvas").getContext("2d");
  const lay = (color) => {
    context.fillStyle = color;
    context.fillRect(0, 0, 1, 1);
    return `#${[...context.getImageData(0, 0, 1, 1).data.slice(0, 3)].map((value) => value.toString(16).padStart(2, "0")).join("")}`;
  };
  const groundOf = (element) => {
    if (!element) return lay("#fff");
    groundOf(element.parentElement);
    return lay(getComputedStyle(element).backgroundColor);
  };
  const { parentElement } = walker.currentNode;
  return { ground: groundOf(parentElement), ink: lay(getComputedStyle(parentElement).color) };
}
