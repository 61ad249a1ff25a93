import fs from "node:fs";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { highlight } from "../../../src/index.ts";
import { project } from "../../support/project.js";

function setUp() {
  const files = project({
    "s/a.scss": '@use "parts/color";',
    "lib/parts/_color.scss": "a { color: #000001 }",
  });
  vi.stubEnv("XDG_CACHE_HOME", files.at("cache"));
  const run = async (options) =>
    (await highlight("a", { tags: files.at("s/a.scss"), loadPath: files.at("lib"), ...options })).html;
  return { ...files, run };
}

it("never serves an edited, added or removed partial stale", async () => {
  const { run, write, at } = setUp();
  expect(await run()).toContain("#000001");
  const { atime, mtime } = fs.statSync(at("lib/parts/_color.scss"));
  write("lib/parts/_color.scss", "a { color: #000002 }");
  fs.utimesSync(at("lib/parts/_color.scss"), atime, mtime);
  expect(await run()).toContain("#000002");
  write("s/parts/_color.scss", "a { color: #000003 }");
  expect(await run()).toContain("#000003");
  fs.rmSync(at("s/parts/_color.scss"));
  expect(await run()).toContain("#000002");
  fs.rmSync(at("lib/parts/_color.scss"));
  await expect(run()).rejects.toThrow(/find stylesheet/);
});

it("gives the same bytes cold, warm, off, corrupt and unwritable", async () => {
  const { run, write, read, list, at } = setUp();
  const expected = await run({ cache: false });
  expect(fs.existsSync(at("cache"))).toBe(false);
  expect([await run(), await run()]).toEqual([expected, expected]);
  for (const entry of list("cache").map((name) => `cache/${name}`)) {
    for (const damaged of [read(entry).replaceAll("#000001", "#000009"), read(entry).slice(0, 99), ""]) {
      write(entry, damaged);
      expect(await run()).toBe(expected);
    }
  }
  vi.stubEnv("XDG_CACHE_HOME", at("s/a.scss"));
  expect(await run()).toBe(expected);
});

it("gives each page its own block and warnings, whatever ran before", async () => {
  setUp();
  const page = fc
    .subarray([
      "<p>{#x a}",
      "<p>{#bgnavy b}",
      "<table><tr><td>1 #x</table>",
      '<p style="background: black">c',
      "<style>@media print { * { color: black !important } }</style>",
      '<style type="text/scss">#x { background: teal }</style>',
      '<link rel="stylesheet" href="theme.css">',
    ])
    .map((parts) => `<!doctype html><body>${parts.join("")}`);
  const options = fc.record({
    tags: fc.constantFrom("#x { background: navy }", "#x { background: gold; color: yellow }"),
    pageColor: fc.constantFrom("white", "black"),
  });
  const seen = ({ html, warnings }) => ({ html, warnings });
  await fc.assert(
    fc.asyncProperty(page, options, async (html, given) => {
      const expected = seen(await highlight(html, { ...given, cache: false }));
      expect(seen(await highlight(html, given))).toEqual(expected);
      expect(seen(await highlight(html, given))).toEqual(expected);
    }),
  );
});

it("tells options apart that Sass can see", async () => {
  const { run, write } = setUp();
  write("s/a.scss", '@use "highlight-html" as hh; a { @include hh.colorbox(navy) }');
  expect(await run()).toMatch(/color: white;\s+padding: 2px/);
  expect(await run({ pageColor: "cornsilk", padding: "1em" })).toMatch(/color: cornsilk;\s+padding: 1em/);
});

it("stays bounded", { tags: "slow" }, async () => {
  const { run, list } = setUp();
  for (let index = 0; index < 210; index++) await run({ tags: `a { top: ${index}px }` });
  expect(list("cache")).toHaveLength(200);
});

it("removes the oldest of the entries that earlier runs left, at each write", async () => {
  const { run, write, at, list } = setUp();
  const nameOf = (index) => `highlight-html/${String(index).padStart(64, "0")}`;
  for (let index = 0; index < 200; index++) {
    write(`cache/${nameOf(index)}`, "");
    fs.utimesSync(at(`cache/${nameOf(index)}`), index + 1, index + 1);
  }
  for (const top of [1, 2]) await run({ tags: `a { top: ${top}px }` });
  const earlier = list("cache").filter((name) => name.includes("0".repeat(60)));
  expect([list("cache").length, earlier.length <= 198]).toEqual([200, true]);
  expect(earlier[0]).toBe(nameOf(200 - earlier.length));
});
