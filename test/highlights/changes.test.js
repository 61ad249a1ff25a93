import fc from "fast-check";
import { parse } from "parse5";
import { describe, expect, it } from "vitest";
import { Pipeline } from "../../src/pipeline.ts";
import { attribute, classesOf, nodesOf, page, table, withoutBlock } from "../support/html.js";

async function compare(old, now, options = {}, pictures = []) {
  const pipeline = await Pipeline.create({ since: "old", ...options });
  const earlier = { text: old, pictures: pictures[0] };
  const { result, counts, warnings } = pipeline.process({ text: now, earlier, pictures: pictures[1] });
  return { html: result.text, counts, warnings };
}

const BLOCK = /^(?:p|li|td|th|h\d|div|pre|dd|caption|figcaption)$/;
const isAdded = (node) => classesOf(node).includes("hh-changed");
const isStruck = (node) => node.nodeName === "del";

/** The text as parse5 reads it, with `wrap` applied to each added or struck element. */
function textOf(html, wrap) {
  const visit = (node) => {
    if (node.nodeName === "head" || node.nodeName === "style") return "";
    const text = node.value ?? (node.nodeName === "img" ? "▣" : (node.childNodes ?? []).map(visit).join(""));
    return BLOCK.test(node.nodeName)
      ? `|${text}|`
      : isAdded(node) || isStruck(node)
        ? wrap(node, text)
        : text;
  };
  return visit(parse(html))
    .replace(/\s+/g, " ")
    .replace(/ ?\|[| ]*/g, "|")
    .replace(/^\||\|$/g, "");
}
/** Added text in [brackets], and struck text in ‹angles›. */
const shown = (html) =>
  textOf(html, (node, text) => (isAdded(node) ? `[${text}]` : `‹${text}›`)).replaceAll("][", "");
const marked = async (old, now, options) =>
  shown((await compare(old, now, { deletions: true, ...options })).html);
const paragraphs = (...texts) => texts.map((text) => `<p>${text}</p>`).join("\n");

describe("words", () => {
  it.each([
    ["We fed the birds.", "We fed the young birds.", "We fed the [young] birds."],
    ["We fed the young birds.", "We fed the birds.", "We fed the ‹young ›birds."],
    ["We fed birds daily.", "We fed birds.", "We fed birds‹ daily›."],
    ["Hens, and chicks ate.", "Hens and chicks ate.", "Hens‹,› and chicks ate."],
    ["It was -1.5 kg, or 20%.", "It was 1.5 kg, or 21%.", "It was ‹-1.5›[1.5] kg, or ‹20%›[21%]."],
    [
      "From 12 to 15 kg, p = .03",
      "From 13 to 16 kg, p = .04",
      "From ‹12›[13] to ‹15›[16] kg, p = ‹.03›[.04]",
    ],
    ["Weeks 3-5 of it", "Weeks 3-6 of it", "Weeks 3-‹5›[6] of it"],
    [
      "We fed them. Then we left.",
      "We weighed them. We fed them. Then we left.",
      "[We weighed them.] We fed them. Then we left.",
    ],
    [
      "It stays. The hens in the first pen grew a little.",
      "It stays. No chick of the second group gained weight.",
      "It stays. ‹The hens in the first pen grew a little›[No chick of the second group gained weight].",
    ],
    [
      "We fed hens and chicks daily.",
      "We fed old hens and young chicks daily.",
      "We fed [old] hens and [young] chicks daily.",
    ],
    ["我们每天称量小鸡的体重。", "我们每周称量小鸡的体重。", "我们‹每天›[每周]称量小鸡的体重。"],
    ["Мы взвесили всех птиц.", "Мы взвесили всех кур.", "Мы взвесили всех ‹птиц›[кур]."],
    [
      'It\'s "caf&eacute;"\n  {#bgred now} here',
      "It’s “<b>cafe\u0301</b>” now&nbsp;{#bggold here}",
      "It’s “cafe\u0301” now here",
    ],
  ])("%j becomes %j", async (old, now, expected) => {
    expect(await marked(paragraphs(old), paragraphs(now))).toBe(expected);
  });

  it("are counted without their punctuation", async () => {
    const { counts } = await compare(
      paragraphs("One, two and three stay here."),
      paragraphs("One and three stay here; so does four."),
    );
    expect(counts).toMatchObject({ addedWords: 3, deletedWords: 1 });
  });
});

describe("blocks", () => {
  it.each([0, 1, 2])("finds the edit in copy %i of a repeated paragraph", async (edited) => {
    const copies = (text) => [0, 1, 2].map((at) => (at === edited ? text : "No birds were ill."));
    const [same, other] = ["No birds were ill.", "No young birds were ill."].map((text) =>
      paragraphs(...copies(text)),
    );
    expect(await marked(same, other)).toBe(copies("No [young] birds were ill.").join("|"));
    expect(await marked(other, same)).toBe(copies("No ‹young ›birds were ill.").join("|"));
  });

  const [A, B, C] = [
    "The hens were weighed each morning at six.",
    "Feed came from one mill in the valley.",
    "Nobody knew which pen had which diet.",
  ];
  it.each([
    [[A, C], [A, B, C], `${A}|[${B}]|${C}`],
    [[A, B, C], [A, C], `${A}|‹${B}›|${C}`],
    [[`${A} ${B}`, C], [A, B, C], `${A}|${B}|${C}`],
    [[A, B, C], [A, `${B} ${C}`], `${A}|${B} ${C}`],
    [[A, C], [B, A.replace("six", "ten"), C], `[${B}]|${A.replace("six", "‹six›[ten]")}|${C}`],
  ])("%#", async (old, now, expected) => {
    expect(await marked(paragraphs(...old), paragraphs(...now))).toBe(expected);
  });

  it("come back as items in a list, and as paragraphs outside one", async () => {
    const list = (...items) => `<ul>${items.map((item) => `<li>${item}</li>`).join("")}</ul>`;
    const { html } = await compare(list(A, B) + paragraphs(C, "End"), list(A) + paragraphs("End"), {
      deletions: true,
    });
    const parents = nodesOf(html)
      .filter(isStruck)
      .map(({ parentNode }) => parentNode.nodeName);
    expect([shown(html), parents]).toEqual([`${A}|‹${B}›|‹${C}›|End`, ["li", "p"]]);
  });

  it("come back as a note of their own, not inside another note", async () => {
    const notes = (...texts) => `<ol>${texts.map((text) => `<li><p>${text}</p></li>`).join("")}</ol>`;
    const { html } = await compare(notes(A, B), notes(A), { deletions: true });
    expect(nodesOf(html).find(isStruck).parentNode.parentNode.nodeName).toBe("ol");
  });

  it("in code that a script draws again get a warning, and no removed words", async () => {
    const code = (text) =>
      `<script src="prism.js"></script><pre><code class="language-r">x = ${text}</code></pre>`;
    const { html, warnings } = await compare(code(1), code(2), { deletions: true });
    expect([shown(html), warnings.map(({ code }) => code)]).toEqual(["x = 2", ["undone-tag"]]);
  });

  it("of code in remark's slides get a warning", async () => {
    const deck = (text) =>
      `<textarea id="source">\n\`\`\`r\n${text}\n\`\`\`\n</textarea><script>remark.create()</script>`;
    const codesFor = async (text) => (await compare(deck(1), deck(text))).warnings.map(({ code }) => code);
    expect([await codesFor(1), await codesFor(2)]).toEqual([[], ["script-code"]]);
  });

  it("leave out navigation and contents", async () => {
    const around = (word) => `<nav>${word}</nav><div id="TOC">${word}</div><p>Text</p>`;
    expect(await marked(around("old"), around("new"))).toBe("new|new|Text");
  });

  it("in code are compared by words, and keep their lines", async () => {
    const { html } = await compare("<pre>a(1)\nb(2)\nc(3)\n</pre>", "<pre>a(1)\nc(4)\n</pre>", {
      deletions: true,
    });
    expect(
      withoutBlock(html)
        .replace(/<del.*?>|<\/del>/g, "~")
        .replace(/<.*?>/g, ""),
    ).toBe("a(1)\n~b(2)\n~c(~3~4)\n");
  });
});

describe("a new number alone is no change", () => {
  const figure = (number, text) => `<figure><figcaption>Figure ${number}: ${text}</figcaption></figure>`;
  const note = (number) => `<a class="footnote-ref" href="#fn${number}"><sup>${number}</sup></a>`;

  it("for sections, figures, notes and the references to them", async () => {
    const version = (shift) =>
      `<h2>1 Start</h2>${shift ? `<h2>2 Aims</h2>${figure(1, "Pens")}` : ""}<h2>${2 + shift} Growth</h2>${figure(1 + shift, "Weights by week")}` +
      paragraphs(
        `See Fig. ${1 + shift} and Section ${2 + shift}${note(1 + shift)} in (<a href="#eq-a">${4 + shift}</a>).`,
      );
    expect(await marked(version(0), version(1))).toBe(
      "1 Start|[2 Aims]|[Figure 1: Pens]|3 Growth|Figure 2: Weights by week|See Fig. 2 and Section 32 in (5).",
    );
  });

  it("for an equation and a plain reference to it, as bookdown writes them for Word", async () => {
    const version = (number) =>
      paragraphs(
        `By (${number}) and Eq. ${number}, we have this.`,
        `<span class="math display">\\[a = b \\qquad(${number})\\]</span>`,
        `The mean was 12.5 (${number}) in all.`,
      );
    const [references, , statistic] = (await marked(version("2.1"), version("3.1"))).split("|");
    expect([references, statistic]).toEqual([
      "By (3.1) and Eq. 3.1, we have this.",
      "The mean was 12.5 (‹2.1›[3.1]) in all.",
    ]);
  });

  it("but a reference to another figure is one, and so is a number in a title", async () => {
    const version = (number) =>
      `<h2>Week ${number}</h2>${figure(1, "Pens")}${figure(2, "Weights")}<p>See Figure ${number} now.</p>`;
    expect(await marked(version(1), version(2))).toBe(
      "Week ‹1›[2]|Figure 1: Pens|Figure 2: Weights|See Figure ‹1›[2] now.",
    );
  });
});

describe("a number at the start of a heading", () => {
  const headings = (texts) => texts.map((text) => `<h2>${text}</h2>`).join("");

  it.each([
    [["10 mg dose", "20 mg dose"], ["15 mg dose", "20 mg dose"], "‹10›[15] mg dose|20 mg dose"],
    [["12 new cases", "3 deaths"], ["14 new cases", "3 deaths"], "‹12›[14] new cases|3 deaths"],
    [["2 Aims", "2.1 Hens", "3 End"], ["4 Aims", "4.1 Hens", "5 End"], "4 Aims|4.1 Hens|5 End"],
  ])("is a change unless the headings count up: %j", async (old, now, expected) => {
    expect(await marked(headings(old), headings(now))).toBe(expected);
  });
});

describe("what has no words", () => {
  it("marks a box that has been ticked", async () => {
    const task = (state) => `<ul><li><input type="checkbox"${state}> Send the forms</li></ul>`;
    expect(await marked(task(""), task(" checked"))).toBe("‹☐›[] Send the forms");
    expect(await marked(task(' checked=""'), task(" checked disabled"))).toBe("Send the forms");
  });

  it("leaves no empty deletion for a note's mark", async () => {
    const old = '<p>It stands.<a class="footnote-ref" href="#fn1">1</a> So do we.</p>';
    expect(await marked(old, "<p>It stands. So do we.</p>")).toBe("It stands. So do we.");
  });

  it("strikes a picture's description only if the description is gone", async () => {
    const picture = (address, description) => `<p><img src="${address}" alt="${description}"></p>`;
    expect(await marked(picture("a", "Hens"), picture("b", "Hens"))).toBe("[▣]");
    expect(await marked(picture("a", "Hens"), picture("b", "Pens"))).toBe("‹[Hens]›[▣]");
  });
});

describe("a formula or picture", () => {
  it("is marked whole", async () => {
    const formula = (tex) => `<p>So <span class="math inline">\\(${tex}\\)</span> holds for all.</p>`;
    expect(await marked(formula("a + b"), formula("a + c"))).toBe("So ‹a + b›[\\(a + c\\)] holds for all.");
    expect(await marked(formula("a + b"), formula("a+b"))).not.toContain("[");
  });

  it("is known by its content, where that could be read", async () => {
    const changes = async (old, now, ...pictures) =>
      shown((await compare(`<p><img src="${old}"></p>`, `<p><img src="${now}"></p>`, {}, pictures)).html) ===
      "[▣]";
    expect(await changes("a", "a", { a: "1" }, { a: "2" })).toBe(true);
    expect(await changes("a", "b", { a: "1" }, { b: "1" })).toBe(false);
    expect(await changes("a", "a", {}, { a: "1" })).toBe(false);
    expect(await changes("a", "b")).toBe(true);
  });
});

describe("tables", () => {
  const grid = (text) => {
    const [header, ...rows] = text.split(", ").map((row) => row.split(" "));
    return table(header, rows);
  };
  it.each([
    ["k v, a 1, c 1", "k v, a 1, b 1, c 2", "k|v|a|1|[b]|[1]|c|‹1›[2]"],
    ["k v, a 1, b 2, c 3", "k v, a 1, c 3", "k|v|a|1|‹b›|‹2›|c|3"],
    ["k v, a 1, b 2", "k u v, a 2 1, b 1 2", "k|[u]|v|a|[2]|1|b|[1]|2"],
    ["k u v, a 5 1", "k v, a 1", "k‹ u›|v|a‹ 5›|1"],
    ["k may, a 1, b 2", "k june, a 2, b 3", "k|‹may›[june]|a|‹1›[2]|b|‹2›[3]"],
  ])("%s becomes %s", async (old, now, expected) => {
    expect(await marked(grid(old), grid(now))).toBe(expected);
  });

  it("keep their columns under a cell that spans the rest of its section", async () => {
    const spanned = (rowspan, value) =>
      `<table><thead><tr><th rowspan="${rowspan}">k<th>u<th>v<tr><th>g<th>h</thead><tbody><tr><td>a<td>1<td>${value}</table>`;
    for (const rowspan of [0, 2, 9]) {
      expect(await marked(spanned(2, 5), spanned(rowspan, 6))).toBe("k|u|v|g|h|a|1|‹5›[6]");
    }
  });

  it("are compared as --digits rounds them", async () => {
    expect(await marked(grid("v, 1.231, 2.5"), grid("v, 1.234, 2.678"), { digits: 2 })).toMatch(
      /^v\|1.23\|‹2.50?›\[2.68\]$/,
    );
  });
});

describe("an edition's secrets do not come back", () => {
  it.each([
    [
      '<p>Task one.</p><p class="answer">Forty apples.</p>',
      '<p>Task one.</p><p class="answer">Fifty pears.</p>',
    ],
    ["<p>Task one.</p><p>Forty apples.</p>", '<p>Task one.</p><p class="answer">Forty apples.</p>'],
    [
      "<p>Task one.</p><p>Forty apples.</p>",
      '<p>Task one.</p><div class="answer"><p>Fifty pears.</p><p>Or so.</p></div>',
    ],
    ["<p>The sum is forty apples in all.</p>", "<p>The sum is {.answer fifty pears} in all.</p>"],
    [
      "<p>Forty apples.</p><p>Task one.</p><p>Task two.</p>",
      '<p>Task one.</p><p>Task two.</p><p class="answer">Forty apples.</p>',
    ],
  ])("from %s", async (old, now) => {
    const { html } = await compare(`${old}<h2>End</h2><p>Old hint.</p>`, `${now}<h2>End</h2>`, {
      deletions: true,
      drop: ".answer",
    });
    expect(html).not.toMatch(/apples|pears/);
    expect(shown(html)).toContain("‹Old hint.›");
  });
});

it("takes the user's look in place of its own", async () => {
  const classes = async (tags) =>
    classesOf(nodesOf((await compare("<p>a</p>", "<p>b</p>", { tags })).html).find(isAdded));
  expect([await classes([]), await classes("#changed { color: red }")]).toEqual([
    ["hh-changed", "hh--change"],
    ["hh-changed"],
  ]);
});

it("finds the few changes in a long text that has been shuffled too", async () => {
  const texts = Array.from({ length: 3000 }, (_, index) => `Line w${index} has x${index} and y${index}.`);
  const { counts } = await compare(
    paragraphs(...texts),
    paragraphs(...texts.slice(1000), ...texts.slice(0, 1000).reverse()),
  );
  expect(counts.addedWords).toBe(6000);
});

describe("for any two versions", () => {
  const word = fc.constantFrom(
    "the",
    "of",
    "hen",
    "hens",
    "feed",
    "12",
    "-3.5",
    "café",
    "grew",
    "a&amp;b",
    "<em>pen</em>",
    "{#bgred red}",
    "<code>x</code>",
  );
  const words = fc.array(word, { minLength: 1, maxLength: 9 }).map((list) => list.join(" "));
  const cells = fc.array(fc.array(word, { minLength: 2, maxLength: 3 }), { minLength: 1, maxLength: 3 });
  const block = fc.oneof(
    { weight: 4, arbitrary: words.map((text) => `<p>${text}</p>`) },
    words.map((text) => `<section><h2>A ${text}</h2></section>`),
    fc.array(words, { minLength: 1, maxLength: 3 }).map((items) => `<ol><li>${items.join("<li>")}</ol>`),
    fc
      .tuple(words, words)
      .map(([outer, inner]) => `<ul><li>${outer}<ul><li><p>${inner}</p></li></ul></li></ul>`),
    cells.map((rows) => table(["k", "v"], rows)),
  );
  /** Each block is in the old version, in the new, or in both, where it may lose or change a word. */
  const versions = fc
    .array(fc.tuple(block, fc.nat(5)), { minLength: 1, maxLength: 7 })
    .map((blocks) => [
      page(blocks.map(([html, fate]) => (fate === 0 ? "" : html)).join("\n")),
      page(
        blocks
          .map(
            ([html, fate]) =>
              [html, "", html.replace(/hens? /, ""), html.replace(/feed|12/g, "corn")][fate] ?? html,
          )
          .join("\n"),
      ),
    ]);
  const wordsOf = (html, isLeftOut = () => false) =>
    textOf(html, (node, text) => (isLeftOut(node) ? " " : ` ${text} `))
      .replace(/\{#bgred|\}/g, "")
      .match(/[^\s|&]+/g) ?? [];

  it("the unmarked and struck words are the old version, and the unmarked and marked ones the new", () =>
    fc.assert(
      fc.asyncProperty(versions, async ([old, now]) => {
        const { html } = await compare(old, now, { deletions: true });
        expect(wordsOf(html, isAdded)).toEqual(wordsOf(old));
        expect(wordsOf(html, isStruck)).toEqual(wordsOf(now));
        const plain = (await compare(old, now)).html;
        expect(wordsOf(plain, isAdded)).toEqual(wordsOf(html, (node) => isAdded(node) || isStruck(node)));
        expect(
          nodesOf(plain).filter((node) => attribute(node, "data-hh-change") !== undefined && !isAdded(node)),
        ).toEqual([]);
      }),
    ));

  it("a second run changes nothing, a later one replaces the marks, and --fresh removes them", () =>
    fc.assert(
      fc.asyncProperty(versions, fc.boolean(), async ([old, now], deletions) => {
        const run = async (text, options) => (await Pipeline.create(options)).process({ text }).result.text;
        const [plain, { html }] = [await run(now, {}), await compare(old, now, { deletions })];
        expect((await compare(old, html, { deletions })).html).toBe(html);
        expect(await run(html, {})).toBe(html);
        expect((await compare(now, html)).html).toBe(plain);
        expect(await run(html, { fresh: true })).toBe(plain);
      }),
    ));
});

describe("remark's slides", () => {
  const deck = (markdown) =>
    page(`<textarea id="source">\n${markdown}\n</textarea><script>remark.create()</script>`);
  const markdownOf = async (old, now) =>
    /<textarea id="source">\n([^]*)\n<\/textarea>/
      .exec((await compare(deck(old), deck(now), { deletions: true })).html)[1]
      .replace(/<span[^>]*>(.*?)<\/span>/g, "«$1»")
      .replace(/<del[^>]*>(.*?)<\/del>/g, "‹$1›");

  it.each([
    ["We fed the birds daily.", "We **fed** the birds daily.", "We **fed** the birds daily."],
    [
      "We fed the birds daily.",
      "We fed the .red[young birds] daily.",
      "We fed the .red[«young» birds] daily.",
    ],
    ["See the birds.", "See [the birds][b].\n\n[b]: b.html", "See [the birds][b].\n\n[b]: b.html"],
    ["We know $a+b$ is small.", "We know $a+b$ is large.", "We know $a+b$ is ‹small›«large»."],
    ["We know $a+b$ is small.", "We know $a-b$ is small.", "We know ‹a+b›«$a-b$» is small."],
  ])("marks words, and leaves Markdown's signs whole: %j to %j", async (old, now, expected) => {
    expect(await markdownOf(old, now)).toBe(expected);
  });
});

describe("code that a script draws", () => {
  const code = (text) => `<pre><code class="language-js">${text}</code></pre>`;

  it.each(["let x = 2;", "let x;"])(
    "stays whole where reveal.js would show the marks as source: %s",
    async (now) => {
      const deck = (word, text) =>
        page(`<div class="reveal"><p>It is ${word}.</p>${code(text)}</div>
<script>Reveal.initialize({ plugins: [RevealHighlight] })</script>`);
      const { html, warnings } = await compare(deck("old", "let x = 1;"), deck("new", now), {
        deletions: true,
      });
      expect(html).toContain(code(now));
      expect(shown(html)).toContain("It is ‹old›[new].");
      expect(warnings.map((warning) => warning.code)).toEqual(["script-code"]);
    },
  );

  it("warns that highlight.js will drop the marks, but only if the code has changed", async () => {
    const withScript = (text) => page(`${code(text)}<script>hljs.highlightAll()</script>`);
    const codesFor = async (now) =>
      (await compare(withScript("let x = 1;"), withScript(now))).warnings.map((warning) => warning.code);
    expect([await codesFor("let x = 2;"), await codesFor("let x = 1;")]).toEqual([["undone-tag"], []]);
  });
});
