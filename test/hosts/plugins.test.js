import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build, createServer } from "vite";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import highlightHtml from "../../dist/hosts/vite.js";
import { page } from "../support/html.js";
import { project, ROOT } from "../support/project.js";

const DONE = '<span id="x" class="hh-x">a</span>';

it("a Vite build converts its pages, bundles what the styles link, and logs warnings", async () => {
  const { folder, at, read, list } = project({
    "index.html": page("<p>{#x a} <#x b> {#nope c}</p>"),
    "s/a.scss": "$c: navy; #x { background: $c url(dot.png) }",
    "s/dot.png": Buffer.alloc(5000),
  });
  const logged = [];
  const customLogger = { info() {}, warn: (line) => logged.push(line), warnOnce() {}, error() {} };
  await build({
    root: folder,
    configFile: false,
    logLevel: "warn",
    customLogger,
    plugins: [highlightHtml({ tags: at("s/a.scss") })],
  });
  expect(read("dist/index.html")).toContain(`${DONE} <span class="hh-x">b</span>`);
  expect(read("dist/index.html")).toContain(
    `/assets/${list("dist/assets").find((name) => name.startsWith("dot"))}`,
  );
  expect(logged).toEqual([expect.stringMatching(/index\.html:8:18: warning: no style defines #nope/)]);
});

it("a Vite build compiles a page's Sass blocks and takes them out", async () => {
  const head = `<style type="text/scss">// It's Sass.\n$c: #000001; @mixin m { color: $c } #x { @include m; top: #{1 + 1}px }</style>
    <STYLE TYPE=' Text/Sass '>\n  $c: #000002\n  #y\n    color: $c\n</STYLE><style>p { top: 7px }</style>`;
  const shown = '<textarea><style type="text/scss">$shown: 1;</style></textarea>';
  const { folder, read } = project({ "index.html": page(`<p>{#x a} {#y b}</p>${shown}`, head) });
  await build({ root: folder, configFile: false, logLevel: "silent", plugins: [highlightHtml()] });
  const html = read("dist/index.html");
  for (const text of [DONE, "#000001", "#000002", "7px", shown]) expect(html).toContain(text);
  expect(html.replace(shown, "")).not.toMatch(/text\/s[ac]ss/i);
});

it("a Vite build takes a layer that is declared between two imports", async () => {
  const { folder, at, read } = project({
    "index.html": page("<p>{#x a}</p>"),
    "1.css": '@import "plain.css"; #x { top: 0 }',
    "2.css": '@layer low, high; @import "high.css" layer(high); @layer low { p { top: 1px } }',
    "plain.css": "i { top: 2px }",
    "high.css": "p { top: 3px }",
  });
  const plugins = [highlightHtml({ tags: [at("1.css"), at("2.css")] })];
  await build({ root: folder, configFile: false, logLevel: "silent", plugins });
  const html = read("dist/index.html");
  expect(html.match(/\b(?:low|high)\b/)[0]).toBe("low");
  expect(html).toContain("3px");
});

it("Vite's dev server shows edited styles on the next request", async () => {
  const { folder, at, write } = project({ "index.html": page("{#x a}"), "a.css": "#x { top: 1px }" });
  const server = await createServer({
    root: folder,
    configFile: false,
    server: { middlewareMode: true, ws: false },
    plugins: [highlightHtml({ tags: at("a.css") })],
  });
  onTestFinished(() => server.close());
  const serve = () => server.transformIndexHtml("/index.html", page("{#x a}"));
  expect(await serve()).toMatch(/top: 1px[^]*hh-x/);
  write("a.css", "#x { top: 2px }");
  expect(await serve()).toContain("top: 2px");
});

it("an Eleventy build converts its pages and nothing else", () => {
  const { exec, read, at } = project({
    "eleventy.config.mjs": `import highlightHtml from "${pathToFileURL(path.join(ROOT, "dist/hosts/eleventy.js"))}";
      export default (config) => { config.addPlugin(highlightHtml, { tags: "a.scss" }); };`,
    "a.scss": "#x { background: url(dot.png) }",
    "post.md": "{#x a} {#nope b}",
    "angle.njk": "<p><#x a></p>",
    "feed.liquid": "---\npermalink: feed.xml\n---\n{#x a}",
    "unwritten.md": "---\npermalink: false\n---\n{#x a}",
  });
  const { status, stderr } = exec(process.execPath, [path.join(ROOT, "node_modules/@11ty/eleventy/cmd.cjs")]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("warning: no style defines #nope")]);
  expect(read("_site/post/index.html")).toContain('url("../../dot.png")');
  expect([read("_site/post/index.html"), read("_site/angle/index.html")]).toEqual([
    expect.stringContaining(DONE),
    expect.stringContaining(DONE),
  ]);
  expect(fs.readFileSync(at("_site/feed.xml"), "utf8")).toBe("{#x a}");
});

it(
  "Eleventy watches the partials that the styles load, and those that they come to load",
  { tags: "slow" },
  async () => {
    const { at, read, write } = project({
      "site/eleventy.config.mjs": `import highlightHtml from "${pathToFileURL(path.join(ROOT, "dist/hosts/eleventy.js"))}";
      export default (config) => { config.addPlugin(highlightHtml, { tags: "styles/a.scss" }); };`,
      "site/styles/a.scss": '@use "highlight-html"; @use "parts/x"; @use "../../common/y";',
      "site/styles/parts/_x.scss": "#x { top: 1px }",
      "common/_y.scss": "#x { left: 1px }",
      "site/index.md": "{#x a}",
    });
    const command = [path.join(ROOT, "node_modules/@11ty/eleventy/cmd.cjs"), "--watch"];
    const child = spawn(process.execPath, command, { cwd: at("site"), stdio: "ignore" });
    onTestFinished(() => child.kill());
    // Saved again and again, because Eleventy does not tell when its watch is ready.
    const save = (file, content, expected) =>
      vi.waitFor(
        () => {
          write(file, content);
          expect(read("site/_site/index.html")).toContain(expected);
        },
        { timeout: 30_000, interval: 1000 },
      );
    await vi.waitFor(() => read("site/_site/index.html"), { timeout: 30_000 });

    await save("site/styles/parts/_x.scss", "#x { top: 2px }", "top: 2px");
    await save("common/_y.scss", "#x { left: 2px }", "left: 2px");
    write("site/styles/new/_z.scss", "#x { top: 3px }");
    await save("site/styles/parts/_x.scss", '@use "../new/z";', "top: 3px");
    await save("site/styles/new/_z.scss", "#x { top: 4px }", "top: 4px");
  },
);

describe("what no page of a site has", () => {
  const PAGES = {
    "index.html": page("<p>one</p>"),
    "other.html": page("<p>two</p><table><tr><th>n<tr><td>5</table>"),
  };
  const options = {
    match: ['"one" => bold', '"two" => bold', '"absent" => bold'],
    rules: ["n > 1 => bold", "gone > 1 => bold"],
  };
  const EXPECTED = [/on all pages, .*gone/, /on all pages, the match .*absent.* finds nothing/].map(
    (pattern) => expect.stringMatching(pattern),
  );

  it("is told once, at the end of a Vite build", async () => {
    const { folder, at } = project(PAGES);
    const logged = [];
    await build({
      root: folder,
      configFile: false,
      customLogger: { info() {}, warn: (line) => logged.push(line), warnOnce() {}, error() {} },
      build: { rollupOptions: { input: Object.keys(PAGES).map((name) => at(name)) } },
      plugins: [highlightHtml(options)],
    });
    expect(logged).toEqual(EXPECTED);
  });

  it.each([
    [[], EXPECTED],
    [["--incremental"], []],
  ])("is told by Eleventy only after a full build: %j", (flags, expected) => {
    const { exec } = project({
      ...PAGES,
      "eleventy.config.mjs": `import highlightHtml from "${pathToFileURL(path.join(ROOT, "dist/hosts/eleventy.js"))}";
        export default (config) => { config.addPlugin(highlightHtml, ${JSON.stringify(options)}); };`,
    });
    const { status, stderr } = exec(process.execPath, [
      path.join(ROOT, "node_modules/@11ty/eleventy/cmd.cjs"),
      ...flags,
    ]);
    expect([status, stderr.split("\n").filter(Boolean)]).toEqual([0, expected]);
  });
});
