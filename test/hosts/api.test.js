import { expect, it, vi } from "vitest";
import * as library from "../../dist/index.js";
import * as eleventy from "../../dist/hosts/eleventy.js";
import * as vite from "../../dist/hosts/vite.js";
import { project } from "../support/project.js";

// Programs depend on these names. A name may be added to a list here, but never changed or taken out.

it("the exports", () => {
  expect(Object.keys(library).sort()).toEqual([
    "colorbox",
    "colorize",
    "colorizeBg",
    "createHighlighter",
    "highlight",
    "highlightFile",
    "readableOn",
    "toHex",
  ]);
  expect([Object.keys(vite), Object.keys(eleventy)]).toEqual([["default"], ["default"]]);
});

it.each([
  [
    [],
    `-V --version -t --tags -I --load-path --ids --any-tag --brackets --totals --since --deletions -m --match --main-color --page-color --padding --contrast --no-contrast --no-print-css --no-cache
    -r --rule --table --digits --decimal --theme --toc --lang --translate --drop --param --playground -o --output --encoding --fresh --inline --indexes --paper --audit --check --strict --json -q --quiet
    -w --watch --open --ignore --quarto --config --no-config -h --help`,
  ],
  [["color"], "--main-color --page-color --contrast --json --config --no-config -h --help"],
  [
    ["extract"],
    "-t --tags -I --load-path --any-tag -m --match --since --strings --lang --drop --digits --table --decimal --param --encoding --no-cache --strict --json -q --quiet --config --no-config -h --help",
  ],
])("the flags of %j", (command, flags) => {
  const listed = [
    ...project()
      .run([...command, "--help"])
      .stdout.matchAll(/^ {2}(-[\w-]+)(?:, (--[\w-]+))?/gm),
  ];
  expect(listed.flatMap((match) => match.slice(1).filter(Boolean)).sort()).toEqual(flags.split(/\s+/).sort());
});

it("the results, and that nothing is printed", async () => {
  const writes = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write"));
  const options = { tags: '@debug 1; @warn "w"; #x { top: 1px / 2 }', cache: false };
  const { at } = project({ "a.html": "{#x a}" });
  const result = (await library.createHighlighter(options)).process("{#x a}");
  expect(Object.keys(result)).toEqual(["html", "warnings"]);
  expect(await library.highlight("{#x a}", options)).toEqual(result);
  expect(await library.highlightFile(at("a.html"), { ...options, check: true })).toEqual({
    ...result,
    output: at("a.html"),
    changed: true,
  });
  expect(await library.highlightFile(at("a.html"), options)).toMatchObject({ changed: true });
  expect(await library.highlightFile(at("a.html"), options)).toMatchObject({ changed: false });
  expect(writes.flatMap((spy) => spy.mock.calls)).toEqual([]);
});

it("the errors", async () => {
  await expect(library.highlight("a", { tagz: [] })).rejects.toMatchObject({
    name: "HighlightError",
    code: "unknown-option",
  });
  await expect(library.highlight(Buffer.from("a"))).rejects.toThrow(/must be a string/);
  await expect(library.highlightFile("gone.html")).rejects.toMatchObject({
    code: "cannot-read",
    file: "gone.html",
  });
});
