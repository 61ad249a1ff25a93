import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { project, ROOT } from "./support/project.js";

const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");
const { version, scripts } = JSON.parse(read("package.json"));

it("the R package, the extension and the changelog have the program's version", () => {
  expect([
    /^Version: (.*)/m.exec(read("r/highlight.html/DESCRIPTION"))[1],
    parse(read("_extensions/highlight-html/_extension.yml")).version,
    /^## (.*)/m.exec(read("CHANGELOG.md"))[1],
  ]).toEqual([version, version, version]);
});

it("publishing waits for the checks that CI runs", () => {
  const checks = read(".ci/run").match(/^npm run [\w:]+$/gm);
  expect(scripts.prepublishOnly.split(" && ")).toEqual([...checks, "npm test"]);
});

it("the hosted workflow calls only scripts that exist", () => {
  const commands = Object.values(parse(read(".github/workflows/ci.yml")).jobs).flatMap(({ steps }) =>
    steps.flatMap(({ run }) => run ?? []),
  );
  expect(commands).toContain("bash .ci/run");
  expect(Object.keys(scripts)).toEqual(
    expect.arrayContaining(commands.flatMap((command) => /^npm run (\S+)/.exec(command)?.[1] ?? [])),
  );
});

it("a build in a clone without its packages says what to run", () => {
  const names = ["scripts/build.js", "scripts/quick-start.js", "package.json"];
  const { exec } = project(Object.fromEntries(names.map((name) => [name, read(name)])));
  expect(exec(process.execPath, ["scripts/build.js"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^[^\n]*first run "npm ci" in [^\n]*\n$/),
  });
});
