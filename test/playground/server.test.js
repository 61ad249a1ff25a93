import { once } from "node:events";
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { connect } from "../support/playground.js";
import { isPosix, project } from "../support/project.js";

const site = project({
  "doc/a.md": "{#x a}\n",
  "doc/pic one.png": "named",
  "doc/unnamed.png": "unnamed",
  "doc/css/theme.css": "p { background: url(../ground.png) }",
  "doc/ground.png": "ground",
  "doc/.hidden/a.png": "hidden",
  "doc/notes.txt": "notes",
  "doc/_near.scss": "$c: navy;",
  "styles/a.scss": '@use "../brand/colors"; #x { background: colors.$c }',
  "brand/_colors.scss": "$c: teal;",
  "private/secret.scss": "#secret { top: 0 }",
  "private/a.png": "outside",
});
let server;
beforeAll(async () => {
  const env = { ...process.env, XDG_CACHE_HOME: site.at("cache") };
  server = await connect(site.start(["doc/a.md", "-t", "styles/a.scss", "--playground"], { env }));
});
afterAll(() => server.child.kill());
const statusOf = async (path, options) => (await server.ask(path, options)).status;

describe("requests", () => {
  it("need the token", async () => {
    expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{48}\/$/);
    expect(await statusOf(server.root)).toBe(200);
    for (const path of ["/", "/opening", "/x/opening", `/${"0".repeat(48)}/opening`]) {
      expect(await statusOf(path), path).toBe(403);
    }
  });

  it("need the server's own Host and Origin", async () => {
    const render = `${server.root}render`;
    expect(await statusOf(server.root, { headers: { host: `other.test:${server.port}` } })).toBe(403);
    expect(await statusOf(server.root, { headers: { origin: "http://other.test" } })).toBe(403);
    for (const headers of [{}, { origin: "null" }, { origin: "http://other.test" }]) {
      expect(await statusOf(render, { body: "{}", headers })).toBe(403);
    }
  });

  it("are refused when too large or malformed", async () => {
    const render = `${server.root}render`;
    expect(await statusOf(render, { body: "x".repeat(16 * 1024 * 1024 + 1) })).toBe(413);
    for (const body of ["{", "null", '{"text":"","rules":"","styles":[1]}']) {
      expect(await statusOf(render, { body }), body).toBe(400);
    }
  });
});

describe("the preview", () => {
  it("runs nothing, stays off the network and never sees the token", async () => {
    const { previewPath, html } = await server.render({
      text: '<link rel="preconnect" href="//other.test">',
    });
    const { headers } = await server.ask(previewPath);
    expect(headers["content-security-policy"]).toMatch(/^sandbox allow-same-origin; default-src 'none';/);
    expect((await server.ask(server.root)).headers["referrer-policy"]).toBe("no-referrer");
    expect(previewPath + html).not.toContain(server.root);
    expect(html).not.toContain("preconnect");
    expect(await statusOf(`/${previewPath.split("/")[2]}/opening`)).toBe(403);
  });

  it.runIf(isPosix)("gets only the images and styles that it names in its folder", async () => {
    fs.symlinkSync(site.at("private/a.png"), site.at("doc/out.png"));
    fs.symlinkSync(site.at("doc/notes.txt"), site.at("doc/disguised.png"));
    const refused = [
      "../private/a.png",
      "..%2Fprivate%2Fa.png",
      "out.png",
      "disguised.png",
      ".hidden/a.png",
      "notes.txt",
    ];
    const images = ["pic%20one.png", ...refused].map((name) => `<img src="${name}">`);
    const { previewPath } = await server.render({
      text: `<link rel=stylesheet href="css/theme.css?v=1">${images.join("")}`,
    });
    for (const name of ["pic%20one.png", "css/theme.css?v=1", "ground.png"]) {
      expect(await statusOf(previewPath + name), name).toBe(200);
    }
    for (const name of [...refused, "unnamed.png", "a.md"]) {
      expect(await statusOf(previewPath + name), name).toBe(404);
    }
    expect(await statusOf(`${previewPath}%`)).toBe(400);
  });
});

describe("typed Sass", () => {
  it("loads what the user's files load, and from the page's folder", async () => {
    expect((await server.render()).html).toContain("teal");
    expect(
      (await server.render({ styles: ['@use "../doc/near"; #x { background: near.$c }'] })).html,
    ).toContain("navy");
  });

  it.each([
    ["styles", { styles: ['@use "../private/secret";'] }],
    ["a chunk", { text: '```{scss}\n@use "../private/secret";\n```' }],
    ["the front matter's css", { text: "---\ncss: ../private/secret.scss\n---" }],
    [
      "the front matter's load path",
      { text: "---\nhighlight-html:\n  loadPath: ../private\n---", styles: ['@use "secret";'] },
    ],
    [
      "the front matter's table",
      { text: "---\nhighlight-html:\n  lang: fr\n  translate: ../private/secret.scss\n---" },
    ],
  ])("loads nothing else through %s", async (_, edits) => {
    const { problems, html } = await server.render(edits);
    expect(html).toBeUndefined();
    expect(problems[0].message).toContain("with -I");
  });

  it.each([
    ["an endless loop", "@while true { $a: 1 }", /^stopped after 10 seconds/],
    [
      "a flood of huge strings",
      '$a: "€"; @for $i from 1 through 26 { $a: $a + $a } $all: (); @while true { $a: $a + "x"; $all: append($all, $a); $at: str-index($a, "y") }',
      // On a slow machine, time runs out first.
      /^stopped (?:at 512 MB|after)/,
    ],
  ])("is stopped in %s, and the next request works", { tags: "slow" }, async (_, style, message) => {
    expect((await server.render({ styles: [style] })).problems).toEqual([
      { level: "error", message: expect.stringMatching(message) },
    ]);
    expect((await server.render()).tagged).toBe(1);
  });
});

it("describes a colour as the color command does, with its nearest names", async () => {
  const [{ hex, text, lc, wcag }] = JSON.parse(site.run(["color", "r-green", "--json"]).stdout);
  expect(await server.json("color?value=r-green")).toMatchObject({
    ...{ hex, text, lc, wcag },
    rgb: "0, 255, 0",
    css: { name: "lime", isExact: true },
    r: { name: "green", isExact: true },
  });
  expect((await server.json("color?value=1,1,127")).css).toEqual({ name: "navy", isExact: false });
  expect((await server.json("color?value=nvy")).error).toContain('did you mean "navy"');
  expect((await server.ask(`${server.root}main.js`)).text).not.toMatch(/apca/i);
});

it.runIf(isPosix)("ends on Ctrl-C, having written no file and no cache", async () => {
  server.child.kill("SIGINT");
  expect(await once(server.child, "exit")).toEqual([null, "SIGINT"]);
  expect(site.list().filter((name) => /^cache|\.html$/.test(name))).toEqual([]);
  expect(site.read("doc/a.md")).toBe("{#x a}\n");
});
