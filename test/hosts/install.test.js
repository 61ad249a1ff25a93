import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { build as viteBuild } from "vite";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { connect } from "../support/playground.js";
import { isPosix, isQuick, project, ROOT } from "../support/project.js";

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

const USER_FILES = {
  "package.json": '{ "type": "module" }',
  "index.html": "<p>{#x a}</p>",
  "doc.md": "{#bgsienna2 a} $x^2$\n\n| n |\n|-|\n| 1 |\n| 2 |",
  "report.Rmd": "---\ntitle: a\n---\n{#bgred `r 1 + 1`}\n",
  "styles.scss": '@use "highlight-html" as hh; #x { @include hh.colorbox(navy) }',
  "program.js": `
    import { highlight } from "highlight-html";
    highlight("{#x a}", { tags: "styles.scss" }).then(({ html }) => console.log(html));`,
};
const HIGHLIGHTED = /background-color: navy[^]*<span id="x" class="hh-x">a<\/span>/;

// These fetch every dependency from the registry, so they run in CI, or with CI=true.
describe.runIf(process.env.CI === "true" && !isQuick)("outside the checkout", () => {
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
      "_extensions",
      "bin",
      "config.schema.json",
      "data",
      "dist",
      "lua",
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
      ...USER_FILES,
      "consumer.ts": CONSUMER,
    });
    succeed(user, "npm", "install", source());
    succeed(user, "npx", "--no", "highlight-html", "index.html", "--tags", "styles.scss");
    expect(user.read("index.html")).toMatch(HIGHLIGHTED);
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

  describe("with npm", () => {
    let user;
    beforeAll(() => {
      user = project(USER_FILES);
      succeed(user, "npm", "install", repository.at(packed.filename));
    });

    it("the package and its dependencies take less than 60 MB", () => {
      const sizes = fs
        .readdirSync(user.at("node_modules"), { recursive: true })
        .map((name) => fs.lstatSync(user.at(path.join("node_modules", name))).size);
      // As `du` counts on the usual disk, whichever this one is.
      const onDisk = sizes.reduce((sum, size) => sum + Math.ceil(size / 4096) * 4096, 0);
      expect(onDisk).toBeLessThan(60e6);
    });

    const esbuild = (format) => (outfile, external) =>
      buildSync({
        absWorkingDir: user.folder,
        entryPoints: ["program.js"],
        bundle: true,
        platform: "node",
        logLevel: "silent",
        format,
        outfile,
        external,
      });
    const vite = (outfile, external) =>
      viteBuild({
        root: user.folder,
        logLevel: "silent",
        // By default, Vite leaves dependencies outside.
        ssr: external.length > 0 ? {} : { noExternal: ["highlight-html"] },
        build: { ssr: "program.js", outDir: path.dirname(outfile) },
      });

    it.each([
      ["esbuild", "esm/program.js", esbuild("esm")],
      ["esbuild for CommonJS", "cjs/program.cjs", esbuild("cjs")],
      ["Vite", "ssr/program.js", vite],
    ])("a bundle from %s runs with the package outside, and otherwise says so", async (_, file, bundle) => {
      await bundle(file, ["highlight-html"]);
      expect(succeed(user, "node", file)).toMatch(HIGHLIGHTED);
      await bundle(file, []);
      expect(user.exec("node", [file]).stderr).toMatch(/^Error: highlight-html cannot be bundled/m);
    });
  });

  describe.runIf(isPosix)("with other package managers", () => {
    let managers;
    let env;
    const nodePackage = `node-${process.platform}-${process.arch}`;
    beforeAll(() => {
      managers = project({ "package.json": "{}" });
      // The first Node on which Plug'n'Play works, and the last on which it does not.
      const nodes = [`new-node@npm:${nodePackage}@22.15`, `old-node@npm:${nodePackage}@22.14`];
      succeed(managers, "npm", "install", "pnpm@12", "@yarnpkg/cli-dist@4", ...nodes);
      env = {
        YARN_NPM_REGISTRY_SERVER: succeed(managers, "npm", "config", "get", "registry").trim(),
        YARN_GLOBAL_FOLDER: managers.at("yarn"),
        YARN_ENABLE_TELEMETRY: "false",
        XDG_DATA_HOME: managers.at("data"),
      };
    });
    const onNode = (name) => {
      const folders = [`node_modules/${name}/bin`, "node_modules/.bin"].map(managers.at);
      return { env: { ...process.env, ...env, PATH: [...folders, process.env.PATH].join(path.delimiter) } };
    };

    it.each([
      ["pnpm", { "pnpm-workspace.yaml": 'hoist: false\nallowBuilds: { "@parcel/watcher": false }' }],
      ["yarn", { ".yarnrc.yml": "nodeLinker: pnp\npnpFallbackMode: none", "yarn.lock": "" }],
    ])("%s finds every dependency and file", { timeout: 600_000 }, async (manager, settings) => {
      const user = project({ ...USER_FILES, ...settings });
      const options = onNode("new-node");
      const run = (...words) =>
        succeed({ exec: (command, args) => user.exec(command, args, options) }, manager, ...words);
      const highlight = (...words) => run("exec", "highlight-html", ...words);

      run("add", `highlight-html@file:${repository.at(packed.filename)}`);
      expect(run("exec", "node", "program.js")).toMatch(HIGHLIGHTED);
      expect(highlight("index.html", "-t", "styles.scss", "-o", "-")).toMatch(HIGHLIGHTED);
      expect(highlight("doc.md", "--table", "table", "-r", "n => scale(viridis)", "-o", "-")).toMatch(
        /<math[^]*hh--scale-/,
      );
      highlight("doc.md", "-o", "doc.docx");
      highlight("doc.md", "-o", "doc.pdf");
      expect(run("exec", "pandoc", "doc.md", "--filter", "highlight-html-pandoc", "-t", "latex")).toMatch(
        /HighlightHtmlWord a/,
      );
      highlight("report.Rmd");
      expect(user.read("report.html")).toContain('class="hh-bgred">2<');

      const words = ["exec", "highlight-html", "index.html", "-t", "styles.scss", "--playground"];
      const child = spawn(manager, words, { ...options, cwd: user.folder, detached: true });
      onTestFinished(() => process.kill(-child.pid));
      expect((await (await connect(child)).render()).html).toMatch(HIGHLIGHTED);

      if (manager === "yarn") {
        const cold = ["highlight-html", "index.html", "-t", "styles.scss", "--no-cache", "-o", "-"];
        const { stderr, status } = user.exec("yarn", cold, onNode("old-node"));
        expect([stderr, status]).toEqual([expect.stringContaining("highlight-html needs Node 22.15"), 2]);
      }
    });
  });
});
