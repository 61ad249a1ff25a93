import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { expect, it } from "vitest";
import { RUN_OPTIONS } from "../../src/base/options/catalog.ts";
import { checkOptions } from "../../src/base/options/check.ts";
import { project, ROOT } from "../support/project.js";

const FILES = { "site/a.html": "{#x a}", "site/old/b.html": "{#x a}", "s/a.css": "#x { color: red }" };

it.each([
  [
    "highlight-html.config.json",
    '\uFEFF{"$schema": "x", "tags": ["s/a.css"], "ids": "none", "ignore": "site/old"}',
  ],
  ["highlight-html.config.yaml", "tags: s/a.css\r\nids: none\r\nignore: [site/old]\r\n"],
  [
    "Highlight-HTML.config.YML",
    Buffer.from("\uFEFFtags: [s/a.css]\nids: none\nignore: [site/old]", "utf16le"),
  ],
])("finds %s upward, and takes paths from its folder", (name, content) => {
  const { run, read, at } = project({ ...FILES, [name]: content });
  expect(run(["."], { cwd: at("site") }).status).toBe(0);
  expect([read("site/a.html"), read("site/old/b.html")]).toEqual([
    expect.stringContaining('<span class="hh-x">'),
    "{#x a}",
  ]);
});

it("lets flags win, and can be named or turned off", () => {
  const { run } = project({
    ...FILES,
    "highlight-html.config.json": '{"tags": "s/a.css", "ids": "none", "noPrintCss": true}',
    "s/other.yaml": "anyTag: true",
  });
  const output = (...args) => run(["site/a.html", "-o", "-", ...args]).stdout;
  expect(output()).not.toContain("@media print");
  expect(output("--ids", "first")).toContain('id="x"');
  expect(output("--no-config")).toBe("{#x a}");
  expect(output("--config", "s/other.yaml")).toBe('<span id="x" class="hh-x">a</span>');
});

it.each([
  ["json", '{\n  "tagz": []\n}', /config\.json:2:3: error: unknown option "tagz"; did you mean "tags"/],
  ["json", '{\n  "toc": true,\n}', /config\.json:3:1: error: this is not valid JSON/],
  ["json", '// note\n{ "toc": true }', /config\.json:1:1: error: this is not valid JSON/],
  ["json", "[]", /options must be keys with values/],
  ["yaml", "toc: true\nmainColor: #111", /config\.yaml:2:1: error: "mainColor" must be .*quote/],
  ["yaml", "rules:\n  - n > 3 => .warn #bgred", /config\.yaml:2:20: error: .*put the rule in quotes/],
  ["yaml", "tags: [a\n", /config\.yaml:1:\d+: error: this is not valid YAML/],
  ["yaml", "tags: !!js/function 'process.exit(7)'", /no such file/],
])("refuses the %s config %j", (extension, content, message) => {
  const { run } = project({ ...FILES, [`highlight-html.config.${extension}`]: content });
  expect(run(["site"])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

it("has a JSON Schema that agrees with the checks", () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(
    JSON.parse(fs.readFileSync(path.join(ROOT, "config.schema.json"), "utf8")),
  );
  const isAccepted = (config) => {
    try {
      return Boolean(checkOptions(config, "command"));
    } catch {
      return false;
    }
  };
  for (const key of [...Object.keys(RUN_OPTIONS), "unknown"]) {
    for (const value of [
      true,
      null,
      3,
      99,
      "none",
      "a=b",
      "",
      ["a"],
      [{ rule: "r", table: "t" }],
      [{ table: "t" }],
      { n: 1 },
    ]) {
      expect(validate({ [key]: value }), `${key}: ${JSON.stringify(value)}`).toBe(
        isAccepted({ [key]: value }),
      );
    }
  }
});
