import { compile, Logger } from "sass";
import { expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { page } from "../../support/html.js";
import { project } from "../../support/project.js";

it.each([
  ['@import "x.scss";', ["_x.import.scss", "_x.scss"], "_x.import.scss"],
  ['@import "x.scss";', ["x.import.scss"], "x.import.scss"],
  ['@import "_x.scss";', ["_x.import.scss", "_x.scss"], "_x.import.scss"],
  ['@import "x.sass";', ["_x.import.sass", "_x.sass"], "_x.import.sass"],
  ['@import "x.scss";', ["_x.import.sass", "_x.scss"], "_x.scss"],
  ['@use "x.scss";', ["_x.import.scss", "_x.scss"], "_x.scss"],
])("%s chooses among %j as Sass's own loader does", async (rule, names, chosen) => {
  const contentOf = (name) =>
    name.endsWith(".sass") ? `a\n  content: "${name}"` : `a { content: "${name}" }`;
  const { at } = project({
    "main.scss": rule,
    ...Object.fromEntries(names.map((name) => [name, contentOf(name)])),
  });
  expect(compile(at("main.scss"), { logger: Logger.silent }).css).toContain(`"${chosen}"`);
  expect((await highlight("a", { tags: at("main.scss") })).html).toContain(`"${chosen}"`);
});

const ENDLESS = { code: "invalid-sass", message: expect.stringContaining("calls itself without end") };

it.each([
  "@mixin m { @include m } a { @include m }",
  "@function f($n) { @return g($n) } @function g($n) { @return f($n) } a { top: f(1) }",
  '@use "highlight-html" as hh; @function f($c) { @return f(hh.readable($c)) } a { color: f(red) }',
])("endless recursion is the stylesheet's fault: %s", async (styles) => {
  const { at } = project({ "a.scss": styles, "b.scss": "$n: 1px; a { top: $n }" });
  await expect(highlight("a", { tags: at("a.scss") })).rejects.toMatchObject({
    ...ENDLESS,
    file: at("a.scss"),
  });
  expect((await highlight("a", { tags: at("b.scss") })).html).toContain("top: 1px");
});

it("endless recursion in a page is placed at its block", async () => {
  const source = page('<style type="text/scss">@mixin m { @include m } a { @include m }</style>');
  await expect(highlight(source)).rejects.toMatchObject({ ...ENDLESS, line: 8 });
});

it("a @warn is told at its own line, also in a file that is loaded", () => {
  const { run } = project({
    "a.html": "<p>",
    "s/a.scss": '@use "b";\n\n@warn "one";',
    "s/_b.scss": '\n  @warn "two";',
  });
  const { stderr } = run(["a.html", "-t", "s/a.scss", "-t", '#a { top: 0 }\n@warn "three";']);
  expect(stderr.replaceAll("\\", "/")).toMatch(
    /^s\/_b\.scss:2:3: warning: two\ns\/a\.scss:3:1: warning: one\n--tags:2:1: warning: three\n/,
  );
});
