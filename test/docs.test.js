import fs from "node:fs";
import path from "node:path";
import GithubSlugger from "github-slugger";
import { describe, expect, it } from "vitest";
import { highlightFile } from "../src/index.ts";
import { RUN_OPTIONS } from "../src/base/options/catalog.ts";
import { parseRule } from "../src/highlights/tables/rules/parser.ts";
import { FILTER } from "./support/pandocs.js";
import { convert, textsWith } from "./support/html.js";
import { BIN, isPosix, project, ROOT, tools } from "./support/project.js";

const PAGES = [
  "README.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");

const FENCE = /^(`{3,})(\w*)\n([^]*?)^\1$/gm;

/** A page's code blocks, each with the file name that introduces it and the program that its section needs. */
function blocksOf(text) {
  return [...text.matchAll(FENCE)].map(({ 2: language, 3: code, index }) => {
    const before = text.slice(0, index);
    const section = before.replace(FENCE, "").split(/^## /m).at(-1);
    return {
      language,
      code,
      file: /`([\w./-]+\.\w+)`:\n\n$/.exec(before)?.[1],
      needs: /<!-- needs: (\w+) -->/.exec(section)?.[1],
    };
  });
}

/** A project in which the package looks installed. `npx` is stood in for, as it would only find the same programs more slowly. */
function installedProject() {
  const files = project({
    ".bin/npx": '#!/bin/sh\n[ "$1" = -c ] && exec sh "$@"\nexec "$@"\n',
    "node_modules/.keep": "",
  });
  fs.chmodSync(files.at(".bin/npx"), 0o755);
  fs.symlinkSync(BIN, files.at(".bin/highlight-html"));
  fs.symlinkSync(FILTER, files.at(".bin/highlight-html-pandoc"));
  fs.symlinkSync(ROOT, files.at("node_modules/highlight-html"));
  for (const name of ["markdown-it", "rehype"]) {
    fs.symlinkSync(path.join(ROOT, "node_modules", name), files.at(`node_modules/${name}`));
  }
  const PATH = [files.at(".bin"), path.join(ROOT, "node_modules", ".bin"), process.env.PATH].join(
    path.delimiter,
  );
  return {
    ...files,
    shell: (command) => files.exec("sh", ["-c", `{ ${command}\n} 2>&1`], { env: { PATH } }),
  };
}

const copyExamples = (folder) =>
  fs.cpSync(path.join(ROOT, "examples"), folder, {
    recursive: true,
    filter: (file) => path.basename(file) !== "out",
  });

describe.each(PAGES)("%s", (name) => {
  const blocks = blocksOf(read(name));

  it.runIf(isPosix && blocks.some(({ language }) => language === "console"))("prints what it shows", () => {
    const { write, shell, at } = installedProject();
    if (read(name).includes("highlight-html examples/")) copyExamples(at("examples"));
    for (const { language, code, file, needs } of blocks) {
      if (file) write(file, code);
      if (language !== "console" || (needs && !tools[needs])) continue;
      for (const step of code.split(/^\$ /m).slice(1)) {
        const [command, ...shown] = step.trimEnd().split("\n");
        const { stdout, status } = shell(command);
        const pattern = shown
          .join("\n")
          .split(/\s*\.\.\.\s*/)
          .map((part) => part.replace(/[^\w\s]/gu, (sign) => `\\u{${sign.codePointAt(0).toString(16)}}`));
        expect(stdout, command).toMatch(new RegExp(pattern.join("[^]*"), "u"));
        expect(status, command).toBe(step.includes("error:") ? 2 : 0);
      }
    }
  });

  it("links only to what exists", () => {
    const prose = (file) => read(file).replace(FENCE, "");
    const isBroken = (link) => {
      const [target, anchor] = link.split("#");
      const file = target ? path.join(path.dirname(name), target) : name;
      if (!fs.existsSync(path.join(ROOT, file))) return true;
      const slugger = new GithubSlugger();
      return (
        anchor !== undefined &&
        ![...prose(file).matchAll(/^#+ (.*)/gm)].some(([, heading]) => slugger.slug(heading) === anchor)
      );
    };
    const links = prose(name)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\((?!https:)(.*?)\)|<img src="(.*?)"/g);
    expect([...links].map(([, link, image]) => link ?? image).filter(isBroken)).toEqual([]);
  });
});

it("the table of marker forms is true", async () => {
  const rows = [...read("docs/markers.md").matchAll(/^\| `(.*?)` +\| `(<.*?)` +\|$/gm)];
  expect(rows.length).toBeGreaterThan(5);
  for (const [, written, becomes] of rows) expect((await convert(written)).html).toBe(becomes);
});

it.runIf(isPosix)("the README's first commands write the pages that it names", () => {
  const { shell, at, read: written } = installedProject();
  copyExamples(at("examples"));
  for (const name of ["bin", "package.json"]) fs.symlinkSync(path.join(ROOT, name), at(name));
  const [start] = read("README.md").split(/^## /m);
  // The tests already run in an installed and built clone.
  const commands = blocksOf(start)[0].code.replace("npm ci && ", "").trim().split("\n");
  for (const command of commands) expect(shell(command), command).toMatchObject({ status: 0 });
  const pages = start.match(/examples\/out\/\w+\.html/g);
  expect(pages).toHaveLength(commands.length);
  for (const page of pages) expect(written(page)).toContain('class="hh-');
});

it("the rules of the pictured example paint without a warning", async () => {
  const { html, warnings } = await highlightFile(path.join(ROOT, "examples/statistics.md"), { check: true });
  expect([textsWith(html, "hh-bgnavy"), warnings]).toEqual([["8", "4", "12"], []]);
});

it.runIf(tools.rmarkdown && tools.rTables)("the pictured models have their estimates marked", async () => {
  const { at } = project({ "models.Rmd": read("examples/models.Rmd") });
  const { html, warnings } = await highlightFile(at("models.Rmd"));
  expect([textsWith(html, "hh-bggold").map((text) => text.trim()), warnings]).toEqual([
    ["37.23", "-3.88", "-3.24", "-0.03"],
    [],
  ]);
});

it("the architecture page has the folders as the import check orders them", () => {
  const floors = /const FLOORS = \[\n([^]*?)\n\];/.exec(read(".dependency-cruiser.js"))[1].split("\n");
  const rows = read("docs/architecture.md").match(/^\| `[\w-]+(?:\/|\.ts)`[^|]*/gm);
  const namesIn = (line) => line.match(/[\w-]+(?:\/|\.ts)/g);
  expect(rows.map(namesIn)).toEqual(floors.map(namesIn));
});

it("the sample rules parse", () => {
  const { code } = blocksOf(read("docs/rules.md")).find(({ language }) => language === "rules");
  for (const rule of code.trim().split("\n")) expect(parseRule(rule).effects).not.toEqual([]);
});

it("every option and warning code is in the manual", () => {
  const manual = read("docs/command-line.md");
  const names = Object.entries(RUN_OPTIONS).flatMap(([key, { flag }]) => [key, flag ?? key]);
  const sources = fs
    .readdirSync(path.join(ROOT, "src"), { recursive: true })
    .filter((name) => name.endsWith(".ts"));
  const codes = sources.flatMap((name) =>
    [...read(`src/${name}`).matchAll(/(?:warn|note)\(\s*"([a-z-]+)"/g)].map(([, code]) => code),
  );
  expect([...names, ...codes].filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});
