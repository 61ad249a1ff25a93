import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { project, ROOT } from "../support/project.js";

const CONSUMER = `
  import { colorbox, createHighlighter, highlightFile, type Options, type Warning } from "highlight-html";
  import eleventy from "highlight-html/eleventy";
  import vite from "highlight-html/vite";

  const options: Options = { tags: ["styles.scss"], rules: [{ table: "#a", rule: "n > 3 => #bgred" }] };
  export const warnings: Warning[] = (await createHighlighter(options)).process(colorbox("a", [1, 2, 3])).warnings;
  export const changed: boolean = (await highlightFile("a.md", { output: "a.html" })).changed;
  export const plugins = [vite(options).name, eleventy.length];
  // @ts-expect-error: the types are real, not any
  colorbox("a", "red", { format: "pdf" });
`;

const succeed = (files, command, ...args) => {
  const result = files.exec(command, args, { shell: process.platform === "win32" });
  expect(result.status, `${command} ${args.join(" ")}\n${result.stdout}${result.stderr}`).toBe(0);
  return result.stdout;
};

// These fetch every dependency from the registry, so they run in CI, or with CI=true.
describe.runIf(process.env.CI === "true")("outside the checkout", () => {
  let repository;
  let packed;

  beforeAll(() => {
    // A copy, because packing builds, and the other tests are using this checkout's build.
    const tracked = succeed(
      project(),
      "git",
      "-C",
      ROOT,
      "ls-files",
      "-z",
      "--cached",
      "--others",
      "--exclude-standard",
    ).split("\0");
    const present = tracked.filter((name) => name && fs.existsSync(path.join(ROOT, name)));
    repository = project(
      Object.fromEntries(present.map((name) => [name, fs.readFileSync(path.join(ROOT, name))])),
    );
    succeed(repository, "git", "init", "--quiet");
    succeed(repository, "git", "add", ".");
    succeed(
      repository,
      "git",
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.com",
      "commit",
      "--quiet",
      "--message=test",
    );
    fs.symlinkSync(path.join(ROOT, "node_modules"), repository.at("node_modules"), "junction");
    [packed] = JSON.parse(succeed(repository, "npm", "pack", "--json", "--silent"));
  });

  it("the package holds only what users need", () => {
    const tops = new Set(packed.files.map((file) => file.path.split("/")[0]));
    expect([...tops].sort()).toEqual([
      "LICENSE",
      "README.md",
      "bin",
      "config.schema.json",
      "data",
      "dist",
      "package.json",
      "r",
      "styles",
    ]);
  });

  it.each([
    ["npm pack", () => repository.at(packed.filename)],
    ["a git URL", () => `git+${pathToFileURL(repository.folder)}`],
  ])("an install from %s runs, and its types resolve", { timeout: 900_000 }, (_, source) => {
    const user = project({
      "package.json": '{ "type": "module" }',
      "out.html": "<p>{#x a}</p>",
      "doc.md": "{#bgsienna2 a}\n\n| n |\n|-|\n| 1 |",
      "styles.scss": '@use "highlight-html" as hh; #x { @include hh.colorbox(navy) }',
      "consumer.ts": CONSUMER,
    });
    succeed(user, "npm", "install", source());
    succeed(user, "npx", "--no", "highlight-html", "out.html", "--tags", "styles.scss");
    expect(user.read("out.html")).toMatch(/background-color: navy[^]*<span id="x" class="hh-x">a<\/span>/);
    expect(succeed(user, "npx", "--no", "--", "highlight-html-pandoc", "--help")).toContain("--filter");
    succeed(
      user,
      "npx",
      "--no",
      "highlight-html",
      "doc.md",
      "--strict",
      "--toc",
      "--table",
      "table",
      "-r",
      "n => scale(viridis)",
    );
    const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
    succeed(
      user,
      "node",
      tsc,
      "--strict",
      "--noEmit",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "consumer.ts",
    );
  });
});
