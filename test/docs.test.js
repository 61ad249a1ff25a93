import fs from "node:fs";
import path from "node:path";
import GithubSlugger from "github-slugger";
import MarkdownIt from "markdown-it";
import { beforeAll, describe, expect, it } from "vitest";
import { highlightFile } from "../src/index.ts";
import { RUN_OPTIONS } from "../src/base/options/catalog.ts";
import { parseRule } from "../src/highlights/tables/rules/parser.ts";
import { FILTER } from "./support/pandocs.js";
import { convert, textsWith } from "./support/html.js";
import { BIN, isPosix, project, ROOT, tools } from "./support/project.js";
import { installRPackage } from "./support/r-package.js";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "CHANGELOG.md",
  "SECURITY.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");

const FENCE = /^(`{3,})(\w*)\n([^]*?)^\1$/gm;

/** The examples that are not run on their page, by page and section, each with the reason. */
const NOT_RUN = {
  "README.md: highlight-html": "a test of its own, below, runs these commands",
  "docs/command-line.md: Command line and config": "the files that it names are the reader's",
  "docs/hosts.md: pnpm, Yarn and bundlers": "it installs from the registry",
  "docs/plugins.md: VitePress": "test/hosts/sites/ builds a whole site",
  "docs/performance.md: Performance": "the benchmark takes minutes",
  "docs/playground.md: Playground": "it opens a browser and never ends; see test/playground/",
  "docs/quarto.md: Quarto": "see test/hosts/quarto.test.js",
  "docs/quarto.md: Without the extension": "see test/hosts/quarto.test.js",
  "README.md: Knit": "see test/hosts/knit.test.js",
  "docs/plugins.md: Astro and Starlight": "test/hosts/sites/ builds a whole site",
  "docs/plugins.md: Docusaurus": "test/hosts/sites/ builds a whole site",
};

/** A page's code blocks, each with the file name that introduces it and the program that its section needs. */
function blocksOf(text) {
  const tokens = new MarkdownIt({ html: true }).parse(text, {});
  const blocks = [];
  let section;
  let needs;
  tokens.forEach(({ type, tag, info, content, map }, index) => {
    if (type === "heading_open" && tag <= "h2") [section, needs] = [tokens[index + 1].content, undefined];
    if (type === "html_block") needs = /<!-- needs: (.*?) -->/.exec(content)?.[1] ?? needs;
    if (type !== "fence" && type !== "code_block") return;
    const file = /`([\w./-]+\.\w+)`:$/.exec(tokens[index - 2]?.content)?.[1];
    blocks.push({ language: info, code: content, line: map[0] + 1, file, section, needs });
  });
  return blocks;
}

/** The blocks that no test here runs. A file is run if a command follows in its section, or a later block names it. */
function unrunBlocks(blocks) {
  const isUsed = ({ file, section }, later) =>
    later.some(
      ({ language, code, ...next }) =>
        (language === "console" && next.section === section) || code.includes(file),
    );
  return blocks.filter((block, index) =>
    block.file
      ? !isUsed(block, blocks.slice(index + 1))
      : !["console", "rules", "text"].includes(block.language),
  );
}

/** Runs each `$ ` line of a console block. The lines below it must be printed; `...` matches anything. */
function checkTranscript(code, shell) {
  const [before, ...steps] = code.split(/^\$ /m);
  expect(before, "a console block starts with a command").toBe("");
  for (const step of steps) {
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

/** A project in which the package looks installed. `npx` is stood in for, as it would only find the same programs more slowly. */
function installedProject(env = {}) {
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
    shell: (command) => files.exec("sh", ["-c", `{ ${command}\n} 2>&1`], { env: { ...env, PATH } }),
  };
}

const copyExamples = (folder) =>
  fs.cpSync(path.join(ROOT, "examples"), folder, {
    recursive: true,
    filter: (file) => path.basename(file) !== "out",
  });

describe.each(PAGES)("%s", (name) => {
  const blocks = blocksOf(read(name));

  // A page's examples share one folder and run in order, as a reader would try them.
  let files;
  beforeAll(() => {
    if (!isPosix) return;
    const usesR = tools.rmarkdown && read(name).includes("$ Rscript");
    files = installedProject(usesR ? { R_LIBS: installRPackage() } : {});
    if (read(name).includes("highlight-html examples/")) copyExamples(files.at("examples"));
  });
  let unsaved = 0;
  blocks.forEach(({ language, code, line, needs }, index) => {
    if (language === "rules") {
      it(`line ${line} has rules that parse`, () => {
        for (const rule of code.trim().split("\n")) expect(parseRule(rule).effects).not.toEqual([]);
      });
    }
    if (language !== "console") return;
    it.runIf(isPosix && (!needs || tools[needs]))(`line ${line} prints what it shows`, () => {
      for (const block of blocks.slice(unsaved, index)) if (block.file) files.write(block.file, block.code);
      unsaved = index;
      checkTranscript(code, files.shell);
    });
  });

  it("has a reason for each example that is not run", () => {
    const unrun = new Set(unrunBlocks(blocks).map(({ section }) => `${name}: ${section}`));
    expect([...unrun].sort()).toEqual(
      Object.keys(NOT_RUN)
        .filter((key) => key.startsWith(`${name}:`))
        .sort(),
    );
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

it("every option is in the manual", () => {
  const manual = read("docs/command-line.md");
  const names = Object.entries(RUN_OPTIONS).flatMap(([key, { flag }]) => [key, flag ?? key]);
  expect(names.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});
