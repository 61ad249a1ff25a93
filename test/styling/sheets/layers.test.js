import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { useBrowser } from "../../support/browser.js";
import { blocksOf, page } from "../../support/html.js";
import { project, tools } from "../../support/project.js";
import { runs } from "../../support/runs.js";

const run = async (source, tags) => (await highlight(source, { tags, cache: false })).html;

it("a layer statement stays ahead of the import that followed it", async () => {
  const html = await run(page("a"), '@layer a, b; @import url("/b.css") layer(b); @layer a { p { top: 0 } }');
  expect(blocksOf(html)[0]).toMatch(/imports \*\/\n@layer [^;]*a, b;\n@import url\("\/b.css"\) layer\(b\);/);
  expect(await run(html)).toBe(html);
});

it.each([
  ["a.css", { "a.css": '@layer a, b;\n@import "/b.css" layer(b);' }],
  ["a.sass", { "a.sass": '@layer a, b\n@import "/b.css" layer(b)' }],
  [
    "a.scss",
    { "a.scss": '@use "order"; $b: "b"; @import "/#{$b}" layer(b);', "_order.scss": "@layer a, b;" },
  ],
  ["a.scss", { "a.scss": '@layer a, b; @import "more";', "_more.scss": "@import url(/b) layer(b);" }],
])("it does so in %s, in any syntax and across files: %j", async (name, files) => {
  const html = await run(page("a"), project(files).at(name));
  expect(blocksOf(html)[0]).toMatch(/a, b;\n@import .* layer\(b\);/);
});

it("a name that is none does not spoil the statement", async () => {
  const html = await run(page("a"), '@layer a b; @layer c; @import url("/b.css"); p { top: 0 }');
  expect(blocksOf(html)[0]).toMatch(/@layer [\w, -]*hh-reset, c;\n@import/);
});

it("one sheet's namespace does not void the next one's import", async () => {
  const tags = ['@namespace x url("urn:x"); p { top: 0 }', '@import url("/b.css"); p { top: 0 }'];
  expect(blocksOf(await run(page("a"), tags))[0]).toMatch(/@import[^]*@namespace/);
});

const NAMES = ["a", "b", "c", "a.x", "a.y"];
// Each pair of layers competes for one property, so the winners tell the whole order.
const claimsOf = (name) =>
  NAMES.filter((other) => other !== name).map(
    (other) => `--${[name, other].sort().join("-").replaceAll(".", "_")}: ${name};`,
  );
const CONTEST = NAMES.map((name) => `@layer ${name} { p { ${claimsOf(name).join(" ")} } }`).join(" ");

const name = fc.constantFrom(...NAMES);
const statement = fc
  .uniqueArray(name, { minLength: 1, maxLength: 2 })
  .map((names) => `@layer ${names.join(", ")};`);
const anImport = fc.oneof(
  name.map((layer) => `@import url("data:text/css,") layer(${layer});`),
  name.map((layer) => `@import url("data:text/css,") layer(${layer}) print;`),
  name.map((layer) => `@import url("data:text/css,@layer ${layer};");`),
);
const body = fc.oneof(
  statement,
  name.map((layer) => `@layer ${layer} { b { top: 0 } }`),
  fc.constantFrom("@layer a { @layer y { b { top: 0 } } }", "@layer { @layer c { b { top: 0 } } }"),
);
const upTo = (maxLength, item) => fc.array(item, { maxLength });
const sheet = fc
  .tuple(upTo(1, statement), upTo(2, anImport), upTo(2, body))
  .map((parts) => [...parts.flat(), "i { top: 0 }"].join("\n"));
const sheets = fc.tuple(fc.array(sheet, { minLength: 1, maxLength: 3 }), upTo(1, sheet));
/** Saves the sheets as files: CSS and SCSS by turns. */
const filesOf = (contents) => {
  const entries = contents.map((css, index) => [`${index}.${index % 2 ? "scss" : "css"}`, css]);
  const { at } = project(Object.fromEntries(entries));
  return entries.map(([file]) => at(file));
};
const pageWith = (own) =>
  page("<p>{#bgred a}</p>", own.map((css) => `<style type="text/scss">${css}</style>`).join(""));

it("a second run gives the same bytes, whatever the layers and imports", async () => {
  const isStable = async ([tags, own]) => {
    const once = await run(pageWith(own), filesOf(tags));
    expect(await run(once)).toBe(once);
  };
  await fc.assert(fc.asyncProperty(sheets, isStable));
});

describe.skipIf(!tools.chromium)("in a browser", () => {
  const view = useBrowser();
  const winnersIn = async (html) => {
    await view.tab.setContent(html.replace("</body>", `<style>${CONTEST}</style></body>`));
    const properties = NAMES.flatMap(claimsOf).map((claim) => claim.split(":")[0]);
    return view.tab.$eval(
      "p",
      (p, all) => all.map((one) => getComputedStyle(p).getPropertyValue(one)),
      properties,
    );
  };

  it("layers rank as they would if each sheet stood alone", async () => {
    const ranksAlike = async ([tags, own]) => {
      const apart = page("<p>a</p>", [...tags, ...own].map((css) => `<style>${css}</style>`).join(""));
      expect(await winnersIn(await run(pageWith(own), filesOf(tags)))).toEqual(await winnersIn(apart));
    };
    await fc.assert(fc.asyncProperty(sheets, ranksAlike), runs(60));
  });
});
