import fc from "fast-check";
import { afterAll, expect, it, vi } from "vitest";
import { createHighlighter } from "../src/index.ts";
import { page, textsWith } from "./support/html.js";

// In the quick run files share their modules, so the mock needs fresh ones, and must not outlive this file.
vi.hoisted(() => vi.resetModules());
afterAll(() => {
  vi.doUnmock("../src/page/scan.ts");
  vi.resetModules();
});

const scans = vi.hoisted(() => ({ takeShortcuts: true, skippedBodies: 0 }));

// Without its shortcuts, a scan shows its visitor every token, as the tokenizer reads it.
vi.mock("../src/page/scan.ts", async (importOriginal) => {
  const { scan } = await importOriginal();
  return {
    scan(text, visitor) {
      const hooks = scans.takeShortcuts
        ? {
            skipsBody: (start) => Boolean(visitor.skipsBody?.(start)) && ++scans.skippedBodies > 0,
            skipsCellsUntil: visitor.skipsCellsUntil?.bind(visitor),
          }
        : {};
      for (const name of ["open", "close", "text", "stray", "comment"]) {
        hooks[name] = visitor[name]?.bind(visitor);
      }
      scan(text, hooks, scans.takeShortcuts ? undefined : (_, start) => start);
    },
  };
});

const HEADS = [
  "",
  '<link rel="stylesheet" href="a.css">',
  "<script>a</script>",
  "<style>.t { color: red } #c { background: navy }</style>",
  "<title>{#bgred a}</title>",
  "<template>{#hot a}</template>",
  "{#hot stray",
  "<div>",
  "<!-- navigation.instant -->",
];
/** Markup that should mean nothing, however much it looks like a sign. */
const CALM = [
  "<p>In colour. See <a href='#a'>#1</a> or .NET &amp; C#</p>",
  '<table class=t><tr><td>1</td> <td align="right">2.5</td>\n<td style="text-align: left;">a &lt; b</td></tr></table>',
  ..."<table> <tr> <td> </td> </tr> </table> <td>3</td> <td></td> <th>h</th> <svg> </svg> <b> </b> } > <br> </body> <body>".split(
    " ",
  ),
  " ",
];
const TOO_DEEP = "<div>".repeat(5000);
/** One for each thing that a scan of the body can find. */
const SIGNS = [
  ..."{#hot {.warn &lt;#hot &#123;#hot &#x3C;.warn &lbrace;&num;hot {#nope &LT#bgred"
    .split(" ")
    .map((opener) => `${opener} a}>`),
  "{#hot open",
  ..."#hot #hot:x #hot&amp; #bg:nvy&lt; #h&#111;t&#32;x #hott #BGRED #bg:nvy #bg:rgb(1_2_3) .warn .wanr &#35;hot &nbsp&#35;hot &#32&#46;warn a&#46;warn #&#104;ot #ho&#116; &nbsp;#hot &nbsp#hot"
    .split(" ")
    .flatMap((tag) => [`<td>1 ${tag}</td>`, `<td><b>1</b> <i>${tag}</i></td>`]),
  '<td style="color: red">1</td>',
  "<p STYLE = background:navy>",
  "<p style='top: 0; Color: red'>",
  "<font color=red>",
  "<table bgcolor=navy>",
  "<span data-bg=red>a</span>",
  '<div colorbox = "red">a</div>',
  '<i class="hh-bgred">a</i>',
  '<td data-hh-rule="hh-bgred" class="hh-bgred">1</td>',
  '<a aria-label="{#hot a}">',
  "<td id=c>1</td>",
  "<style>@media print { a { color: red } }</style>",
  "<link rel=stylesheet href=b.css>",
  "<script></script>",
  "<script nonce=abc></script>",
  '<meta http-equiv="content-security-policy" content="style-src \'self\'">',
  '<script data-for="a">{"container":"<table","x":["1 #hot"]}</script>',
  '<script data-pagedtable-source>["#hot"]</script>',
  '<div class="book-body"></div>',
  "<div id=swup></div>",
  '<div data-barba="container"></div>',
  '<div data-md-component="container"></div>',
  TOO_DEEP,
];
const TAGS = "#hot { background: navy } .warn { color: red }";

it.each([{}, { tags: TAGS }, { anyTag: true }, { tags: TAGS, rules: "> 0 => bold" }])(
  "the shortcuts change no byte and no warning, with %j",
  async (options) => {
    const highlighter = await createHighlighter({ ...options, cache: false });
    const resultOf = (text, takeShortcuts) => {
      scans.takeShortcuts = takeShortcuts;
      try {
        return highlighter.process(text);
      } catch (error) {
        // Any other error would be equal on both paths, and so pass unseen.
        if (error.name !== "HighlightError" || !text.includes(TOO_DEEP)) throw error;
        return error.message;
      }
    };
    const check = (head, body) => {
      const text = page(body, head);
      expect(resultOf(text, true)).toEqual(resultOf(text, false));
    };
    const { html } = resultOf(page("<table><tr><th>n<tr><td>1</table>"), true);
    expect(textsWith(html, "hh--bold")).toEqual(options.rules ? ["1"] : []);
    scans.skippedBodies = 0;
    for (const head of HEADS) {
      for (const sign of SIGNS) check(head, `<table><tr><td>0</td>${sign}<td>1</td></tr></table>`);
    }
    const calm = fc.array(fc.constantFrom(...CALM), { maxLength: 8 }).map((parts) => parts.join(""));
    const sign = fc.option(fc.constantFrom(...SIGNS), { nil: "", freq: 3 });
    fc.assert(
      fc.property(fc.constantFrom(...HEADS), fc.tuple(calm, sign, calm, sign, calm), (head, parts) =>
        check(head, parts.join("")),
      ),
    );
    expect(scans.skippedBodies > 0).toBe(options.rules === undefined);
  },
);
