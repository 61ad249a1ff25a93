import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build, createServer } from "vite";
import { expect, it, onTestFinished } from "vitest";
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
