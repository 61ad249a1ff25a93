import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../src/index.ts";
import {
  attribute,
  classesOf,
  convert,
  nodesOf,
  page,
  table,
  textOf,
  withoutBlock,
} from "../support/html.js";
import { project } from "../support/project.js";

const isMatch = (node) => attribute(node, "data-hh-match") !== undefined;

/** The passages that matches have marked, each joined from its spans. */
async function passages(body, ...match) {
  const { html, codes } = await convert(body, { match });
  expect(codes.filter((code) => code !== "unmatched-text")).toEqual([]);
  const found = [];
  for (const span of nodesOf(html).filter(isMatch)) {
    if (attribute(span, "data-hh-continued") === undefined) found.push(textOf(span));
    else found.push(`${found.pop()}${textOf(span)}`);
  }
  return found;
}

describe("a phrase", () => {
  it.each([
    ["cat", "Cat, cat's CAT catalogue bobcat cat_1 cat2", ["Cat", "cat", "CAT"]],
    ["Cat", "Cat cat CAT", ["Cat"]],
    ["кот", "Кот котёл кот", ["Кот", "кот"]],
    ["οδος", "ΟΔΟΣ οδος", ["ΟΔΟΣ", "οδος"]],
    ["café", "cafe\u0301 café cafés cafe", ["cafe\u0301", "café"]],
    ["cafe", "cafe\u0301 café", []],
    ["कम", "कम कमी कमल", ["कम"]],
    ["京都", "東京都と京都へ行く", ["京都"]],
    ["猫", "我的猫很可爱", ["猫"]],
    ["DNA", "这是DNA序列", ["DNA"]],
    ["5", "5 2.5 5.3 15 5, 5.", ["5", "5", "5"]],
    ["%>%", "a %&gt;% b%&gt;%c", ["%>%", "%>%"]],
    ["f()", "f() if() f()x", ["f()", "f()"]],
    ["a b", "a\n   b, a&nbsp;b, a<br>b, ab", ["a\n   b", "a\u00A0b", "ab"]],
    ["'it' -- so...", "‘it’ – so… 'it' -- so...", ["‘it’ – so…", "'it' -- so..."]],
    ["hyphen", "hy&shy;phen hy<wbr>phen", ["hy\u00ADphen", "hyphen"]],
    ["CO2", "CO<sub>2</sub>", ["CO2"]],
    [
      "big gap",
      'big<a class="footnote-ref" href="#n"><sup>1</sup></a> gap<sup><a href="#m">2</a></sup>',
      ["big gap"],
    ],
    ["one two", "one<!-- x --> <script>x</script>two", ["one two"]],
    ["one two", "one</p><p>two one <img alt='one two'> two one <code>x</code> two", []],
  ])("%j in %j", async (phrase, text, expected) => {
    expect(await passages(`<p>${text}</p>`, `${JSON.stringify(phrase)} => bold`)).toEqual(expected);
  });

  it("wraps whole elements in one span, and leaves every other byte", async () => {
    const { html } = await convert("<p>Ask <em>R</em>&amp;D&#8217;s\n  <a href=#>lead</a> now", {
      match: `"R&D's lead" => #hot`,
    });
    expect(html).toBe(
      '<p>Ask <span class="hh-hot" data-hh-match=""><em>R</em>&amp;D&#8217;s\n  <a href=#>lead</a></span> now',
    );
  });
});

describe("where a match looks", () => {
  const EVERYWHERE = `<title>x</title><p title="x">x <code>x</code><span class="math">x</span><math><mi>x</mi></math>
<svg><text>x</text></svg><select><option>x</select><textarea>x</textarea><b class="highlight-skip">x</b><style>x{}</style></p><pre>x</pre>`;
  it.each([
    ["", 1],
    [" in pre", 1],
    [" in pre, code", 2],
    [" in *", 3],
    [" in 'p > code'", 1],
  ])("%j", async (scope, count) => {
    expect(await passages(EVERYWHERE, `"x" => bold${scope}`)).toHaveLength(count);
  });

  it("sees a line of code without its number, and leaves the line breaks outside", async () => {
    const code =
      '<pre><span class="linenos">1</span><b>a</b> &lt;- 1\r\n<span class="linenos">2</span>b\r\n</pre>';
    expect(await passages(code, "/^a.*$\\n^b/m => bold in pre")).toEqual(["a <- 1b"]);
  });

  it("sees a block as one line, with single spaces", async () => {
    expect(await passages("<p>\n p &lt;\n .05 </p><td>1</td>", "/^p < \\.05$/ => bold")).toEqual([
      "p <\n .05",
    ]);
  });

  it("never cuts a character in two", async () => {
    expect(await passages("<p>😀 e\u0301 &#x1F600;</p>", "/^.|e|.$/ => bold")).toEqual([
      "😀",
      "e\u0301",
      "😀",
    ]);
  });

  it("sees the text without its markers, and numbers as they are rounded", async () => {
    expect(await passages("<p>a {#hot b} c</p>", '"a b c" => bold')).toEqual(["a  c"]);
    const { html } = await convert(table(["v"], [["0.126"]]), { match: '"0.13" => bold', digits: 2 });
    expect(html).toContain('data-hh-match="">0.13</span>');
  });
});

describe("overlaps", () => {
  const tagsAndTexts = (html) =>
    nodesOf(html)
      .filter(isMatch)
      .map((span) => `${classesOf(span)[0]} ${textOf(span)}`);

  it("go to the last match", async () => {
    const { html } = await convert("<p>a b c d</p>", {
      match: ['"a b c" => #hot', '"b" => #ink in p', '"c d" => .warn'],
    });
    expect(tagsAndTexts(html)).toEqual(["hh-hot a ", "hh-ink b", "warn c d"]);
  });

  it("within one match are one passage", async () => {
    expect(await passages("<p>New York</p>", '"New", "New York", /York/ => bold')).toEqual(["New York"]);
  });

  it("go to a marker or a hashtag, and that is no cause for a warning", async () => {
    const { html, codes } = await convert(`<p>{.warn a}</p>${table(["v"], [["a #hot"]])}`, {
      match: '"a" => #ink',
    });
    expect([tagsAndTexts(html), codes]).toEqual([[], []]);
  });
});

describe("a fault", () => {
  it.each([
    ["/(/ => bold", /not a regular expression: unterminated group\n {2}\/\(\/ => bold\n {2}\^/],
    ["/a/q => bold", /invalid flags/],
    ["/a => bold", /not closed/],
    ["TODO => bold", /a phrase in quotes/],
    ['"" => bold', /empty/],
    ['"a" => red', /write #bgred/],
    ['"a" => #bgreed', /did you mean #bgred/],
    ['"a" => scale(viridis)', /need a table's values/],
    ['"a" => bold in pre >', /not a CSS selector/],
    ['"a" => bold on pre', /expected a tag, a text style or "in"/],
  ])("in %s is explained", async (match, message) => {
    await expect(convert("<p>a</p>", { match })).rejects.toMatchObject({
      code: "invalid-match",
      message: expect.stringMatching(message),
    });
  });

  it("is a match that no page of the run has, but not one that some page lacks", () => {
    const files = project({ "a.html": "<p>one</p>", "b.html": "<p>two</p>" });
    const { stderr } = files.run([".", "-m", '"one" => bold', "-m", '"three" => bold']);
    expect(stderr.match(/warning:.*/g)).toEqual([
      expect.stringContaining('the match "three" => bold finds nothing'),
    ]);
  });

  it("is a pattern that runs away", { tags: ["slow"] }, () => {
    const source = `<p>fine</p>\n<p>${"a".repeat(60)}!</p>`;
    const files = project({ "a.html": source });
    const { status, stderr } = files.run(["a.html", "-m", "/^(a+)+$/ => bold"]);
    expect([status, files.read("a.html")]).toEqual([2, source]);
    expect(stderr).toMatch(/^a.html:2:4: error: the pattern in \/\^\(a\+\)\+\$\/ => bold was stopped/);
  });
});

describe("on any markup", () => {
  const PARTS = [
    "a",
    "b",
    " ",
    " ",
    "\n",
    "a b",
    "&amp;",
    "&#97;",
    "<em>",
    "</em>",
    "<a href=x>",
    "</a>",
    "<span>",
    "</span>",
    "<p>",
    "</p>",
    "<br>",
    "<img>",
    "<!-- a -->",
    "<pre>",
    "</pre>",
    "<code>a</code>",
    "<li>",
    "{#hot a}",
    "{.warn b <i>a</i>}",
    "<ruby>a<rt>b</rt></ruby>",
    "<table><tr><td>a #hot<td>a b</table>",
  ];
  const MATCHES = [
    '"a" => #bggold',
    '"a b" => #bgpink',
    "/b.*a/s => bold",
    "/\\S.+/ => italic in em, pre",
    "/[^a]+/ => underline",
  ];
  const input = [
    fc.array(fc.constantFrom(...PARTS), { maxLength: 25 }).map((parts) => page(parts.join(""))),
    fc.shuffledSubarray(MATCHES, { minLength: 1 }),
  ];
  const run = async (html, options) =>
    (await highlight(html, { tags: "#hot {background: navy} .warn {background: yellow}", ...options })).html;
  /** Each character with the elements around it, as parse5 reads them. */
  const shape = (html) =>
    nodesOf(withoutBlock(html))
      .filter((node) => node.nodeName === "#text")
      .flatMap((text) => {
        let path = "";
        for (let node = text.parentNode; node; node = node.parentNode) {
          if (!isMatch(node)) path += ` ${node.nodeName}`;
        }
        return Array.from(text.value, (character) => character + path);
      });

  it("the tree stays as it was, a second run changes nothing, and --fresh restores the bytes", () =>
    fc.assert(
      fc.asyncProperty(...input, async (html, match) => {
        const [plain, once] = [await run(html), await run(html, { match })];
        expect(shape(once)).toEqual(shape(plain));
        expect(await run(once, { match })).toBe(once);
        expect(await run(once)).toBe(once);
        expect(await run(once, { fresh: true })).toBe(plain);
        expect(await run(once, { match: MATCHES[0] })).toBe(await run(html, { match: MATCHES[0] }));
      }),
    ));

  it("a selector that needs no tree chooses what cheerio does", () =>
    fc.assert(
      fc.asyncProperty(
        input[0],
        fc.constantFrom("em", "p em a", "li span, code", ".warn i", "td"),
        async (html, selector) => {
          const within = (scope) => run(html, { match: `/.+/ => bold in ${scope}` });
          expect(await within(selector)).toBe(await within(`:is(${selector})`));
        },
      ),
    ));

  it("a phrase is found wherever a plain search of the words finds it", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.tuple(
            fc.constantFrom("ab", "Ab", "abc", "b", "é"),
            fc.constantFrom(" ", "\n ", ", "),
            fc.nat(3),
          ),
        ),
        async (words) => {
          const dressed = words.map(
            ([word, gap, kind]) =>
              (kind === 0
                ? `<i>${word[0]}</i>${word.slice(1)}`
                : kind === 1
                  ? `&#${word.charCodeAt(0)};${word.slice(1)}`
                  : word) + gap,
          );
          const expected = words.map(([word]) => word).filter((word) => /^(?:ab|é)$/i.test(word));
          expect(await passages(`<p>${dressed.join("")}</p>`, '"ab", "é" => bold')).toEqual(expected);
        },
      ),
    ));
});

it("takes a hit that is cut into more parts than a call has arguments", { tags: "slow" }, async () => {
  const lines = 150_000;
  const match = ["/[^]+/ => bold in pre", "/1/ => italic in pre"];
  const { html } = await highlight(page(`<pre>${"a 1\n".repeat(lines)}</pre>`), { match });
  expect(html.split("data-hh-match").length - 1).toBe(2 * lines);
});
