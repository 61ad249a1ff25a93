import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { commandLine } from "../../src/playground/shell-words.ts";
import { connect } from "../support/playground.js";
import { BIN, isPosix, project } from "../support/project.js";
import { runs } from "../support/runs.js";

const TABLE = "| n | p |\n|-|-|\n| 1.234 | 0.01 |\n| 5.678 | 0.5 |\n";

async function play(files, ...words) {
  const site = project(files);
  const child = site.start([...words, "--playground"]);
  onTestFinished(() => child.kill());
  return { ...site, ...(await connect(child)) };
}

/** Pastes each of a result's commands into a shell, and expects the previewed page in `output`. */
function expectReproduced(site, { recipe, html }, output, encoding = "utf8") {
  site.write(recipe.configName, recipe.config);
  for (const command of [recipe.command, recipe.configCommand].filter(Boolean)) {
    site.write(output, "");
    const line = command.replace("npx highlight-html", () => commandLine([process.execPath, BIN]));
    expect(site.exec("sh", ["-c", line]).status, command).toBe(0);
    expect(site.bytes(output).toString(encoding), command).toBe(html);
  }
}

describe.runIf(isPosix)("the command and the config give the previewed page", { tags: "slow" }, () => {
  it("for the tour, with awkward characters in the styles", async () => {
    const site = await play({});
    const result = await site.render({
      styles: [`$c: navy;\n#finding { color: $c; &::after { content: "it's \`!\\\\" } }`],
    });
    expect(result).toMatchObject({ problems: [], recipe: { unsaved: ["tour.md"] } });
    site.write("tour.md", (await site.json("opening")).edits.text);
    expectReproduced(site, result, "tour.html");
  });

  it("for matches, whose faults are placed in their editor", async () => {
    const files = {
      "a.md": `TODO, it's ${"a".repeat(40)}!`,
      "highlight-html.config.json": JSON.stringify({ match: '"TODO" => #bggold' }),
    };
    const site = await play(files, "a.md");
    expect((await site.json("opening")).edits.matches).toBe('"TODO" => #bggold\n');
    const result = await site.render({ matches: `"TODO" => #bggold\n\n"it's" => bold\n/z/ => bold` });
    expect(result).toMatchObject({ tagged: 2, problems: [{ at: { editor: "matches", line: 4 } }] });
    expectReproduced(site, result, "a.html");
    for (const [match, column] of [
      ['"a", /(/ => bold', 6],
      ["/(a+)+$/ => bold", 1],
    ]) {
      const { problems } = await site.render({ matches: `\n${match}` });
      expect(problems).toMatchObject([{ level: "error", at: { editor: "matches", line: 2, column } }]);
    }
  });

  it("for Markdown whose front matter ranks between the config file and the flags", async () => {
    const matter = "---\nhighlight-html:\n  digits: 1\n  rules: 'n > 2 => #bgred'\n---\n";
    const config =
      "{ output: out/, watch: true, digits: 2, rules: 'n > 0 => bold', pageColor: [250, 250, 240], printCss: false }";
    const files = {
      "it's.md": `${matter}{#x a} {#y b}\n\n\`\`\`{scss}\n#y { color: teal }\n\`\`\`\n\n${TABLE}`,
      "css/a.sass": '@use "b"\n#x\n  background: b.$c url(dot.png)\n',
      "css/_b.scss": "$c: navy;",
      "highlight-html.config.yaml": config,
    };
    const site = await play(files, "it's.md", "-t", "css/a.sass", "--toc");
    expect((await site.json("opening")).edits).toMatchObject({ styles: [files["css/a.sass"]], rules: "" });
    expectReproduced(site, await site.render(), "it's.html");

    const style = files["css/a.sass"].replace("b.$c", "gold");
    const edited = await site.render({ styles: [style], rules: "p < 0.05 => #x" });
    expect(edited.recipe.unsaved).toEqual(["css/a.sass"]);
    expect(edited.html).toContain("css/dot.png");
    site.write("css/a.sass", style);
    expectReproduced(site, edited, "it's.html");
  });

  it("for a page in another encoding, with a rule for one table", async () => {
    const page = "<p>{#bgred café}<table id=a><tr><th>n<tr><td>3</table>";
    const files = {
      "a.html": Buffer.from(page, "latin1"),
      "c.json": '{"rules": [{"table": "#a", "rule": "n > 1 => #bggold"}]}',
    };
    const site = await play(files, "a.html", "--encoding", "latin1", "--config", "c.json");
    const result = await site.render();
    expect(result).toMatchObject({ tagged: 2, html: expect.stringContaining("café") });
    expect(result.recipe.command).toBeUndefined();
    expectReproduced(site, result, "a-highlighted.html", "latin1");
  });
});

describe("the command for PowerShell", () => {
  const onWindows = (...words) => commandLine(words, "win32");

  /** The program's command line. PowerShell quotes a word that has a space outside quotes, and escapes nothing. */
  const passedOn = (command) =>
    Array.from(
      command.replace(/^& \{ .*?; (.*) \}$/, "$1").matchAll(/'((?:[^']|'')*)'|\S+/g),
      ([bare, quoted]) => {
        const word = quoted?.replaceAll("''", "'") ?? bare;
        return /\s/.test(word.replace(/"[^"]*(?:"|$)/g, "")) ? `"${word}"` : word;
      },
    ).join(" ");
  /** https://learn.microsoft.com/cpp/c-language/parsing-c-command-line-arguments */
  const argumentsIn = (line) =>
    Array.from(line.matchAll(/"((?:""|[^"])*)"|\S+/g), ([bare, quoted]) =>
      quoted === undefined ? bare : quoted.replaceAll('""', '"').replace(/(\\+)\1$/, "$1"),
    );

  it("is plain where every version passes the words alike", () => {
    expect(onWindows("-r", "it's $a")).toBe("-r 'it''s $a'");
  });

  it("keeps inner quotes", () => {
    expect(onWindows("npx", '"Unit price" > 1 => bold')).toBe(
      `& { $PSNativeCommandArgumentPassing = 'Legacy'; npx '"""Unit price"" > 1 => bold"' }`,
    );
  });

  it("gives the program each word, and cmd.exe no sign to obey", () => {
    const word = fc.string({ unit: fc.constantFrom(...`ab "'\\>&$`), maxLength: 8 });
    const property = fc.property(fc.array(word, { minLength: 1, maxLength: 3 }), (words) => {
      fc.pre(!words.some((text) => text.includes('\\"')));
      const line = passedOn(onWindows(...words));
      expect(argumentsIn(line)).toEqual(words);
      expect(line.replace(/"[^"]*"/g, "")).not.toMatch(/[>&]/);
    });
    fc.assert(property, runs(500));
  });

  it("puts styles on one line, and is missing where a word cannot be passed", () => {
    expect(onWindows("--tags", "#a { // it's\n  background: url(//b/c);\n}")).toBe(
      "--tags '#a { /* it''s */ background: url(//b/c); }'",
    );
    expect(onWindows("--rule", String.raw`a == "\"" => bold`)).toBeUndefined();
  });
});

it("places each problem at its line in its editor, and reads R Markdown without R", async () => {
  const site = await play({ "a.Rmd": `\`\`\`{r}\nstop()\n\`\`\`\n\n${TABLE}` }, "a.Rmd");
  const placesOf = async (edits) =>
    (await site.render(edits)).problems.map(({ level, at }) => `${level} ${at?.editor}:${at?.line}`);
  expect((await site.json("opening")).notice).toContain("R does not run here");
  expect(await placesOf({})).toEqual([]);
  expect(await placesOf({ text: "a\n\nb {#bgred c" })).toEqual(["warning text:3"]);
  expect(await placesOf({ text: "---\ntitle: a\ntoc: 7\n---\n" })).toEqual(["error text:3"]);
  expect(await placesOf({ styles: ["#a {\n  color: $none;\n}"] })).toEqual(["error styles-0:2"]);
  expect(await placesOf({ styles: ["\n\n#a { color: white; background: yellow }"] })).toEqual([
    "warning styles-0:3",
  ]);
  expect(await placesOf({ rules: "n > 1 => #bgred\n\nn >" })).toEqual(["error rules:3"]);
  expect(await placesOf({ rules: "n > 1 => #bgred\nn > 1 => #bg:nvy" })).toEqual(["error rules:2"]);
  expect(await placesOf({ rules: "n > 1 => #bgred\nq > 1 => #bgred" })).toEqual(["warning rules:2"]);
  expect(await placesOf({ rules: '\n{"table"' })).toEqual(["error rules:2"]);
});

it.each([
  [["a.md", "--watch"], "--watch cannot be used with --playground"],
  [["a.md", "--check"], "--check cannot be used with --playground"],
  [["a.md", "-o", "b.html"], "--output cannot be used with --playground"],
  [["a.md", "a.md"], "takes one file, not 2"],
  [["."], "not a folder"],
  [["-"], "not a pipe"],
  [["a.scss"], "this is a stylesheet"],
  [["none.md"], "none.md: error"],
])("refuses %j", (words, message) => {
  const { status, stderr } = project({ "a.md": "", "a.scss": "" }).run([...words, "--playground"], {
    timeout: 30_000,
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it("says what the preview and the editors lack", async () => {
  const site = await play(
    { "sub/a.html": Buffer.from("<link rel=stylesheet href=../a.css><p>caf\xe9", "latin1") },
    "sub/a.html",
  );
  expect((await site.json("opening")).notice).toContain("not in UTF-8");
  expect((await site.render({})).problems).toMatchObject([
    { message: expect.stringContaining("without ../a.css") },
  ]);
});
