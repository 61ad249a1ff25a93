import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import net from "node:net";
import path from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import withHighlights from "../../../dist/hosts/vitepress.js";
import { documents, expectEveryWord } from "../marked-markdown.js";
import { GOLD, NAVY, RED, useBrowser, YELLOW } from "../../support/browser.js";
import { onScreen, SCALE, unreadable } from "../../support/pixels.js";
import { project, ROOT, tools } from "../../support/project.js";

const PINK = "#ffc0cb";
const FIRST_PAGE = {
  navyword: NAVY,
  endword: YELLOW,
  itemword: PINK,
  boldword: PINK,
  linkword: PINK,
  tipword: YELLOW,
  "n=5": YELLOW,
  cellword: YELLOW,
  hashword: RED,
  0.003: GOLD,
};
const SECOND_PAGE = { tealword: "#008080", secondword: NAVY };
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const PATIENCE = { timeout: 30_000 };

/** A copy of the site, in which VitePress and this package look installed. */
function copyOfSite() {
  const site = project({ "node_modules/.keep": "" });
  fs.cpSync(path.join(tools.vitepress, "site"), site.folder, { recursive: true });
  fs.symlinkSync(ROOT, site.at("node_modules/highlight-html"), "junction");
  for (const name of ["vitepress", "vue"]) {
    fs.symlinkSync(
      path.join(tools.vitepress, "node_modules", name),
      site.at(`node_modules/${name}`),
      "junction",
    );
  }
  return { ...site, vitepress: site.at("node_modules/vitepress/bin/vitepress.js") };
}

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

describe.runIf(tools.vitepress && tools.chromium)("VitePress", () => {
  const view = useBrowser({
    offline: false,
    deviceScaleFactor: SCALE,
    viewport: { width: 1280, height: 1100 },
  });
  const allow = (origin) => view.tab.route(`${origin}/**`, (route) => route.continue());
  const textsOf = (selector) => view.tab.locator(selector).allTextContents();

  async function visit(url) {
    await view.tab.goto(url);
    await view.tab.waitForFunction(() => document.querySelector("#app").__vue_app__);
  }

  async function expectFills(fills, ...others) {
    const words = Object.keys(fills);
    await view.tab.getByText(words[0]).first().waitFor();
    const measured = await onScreen(view.tab, [...words, ...others]);
    expect(Object.fromEntries(words.map((word) => [word, measured[word]?.ground]))).toEqual(fills);
    expect(unreadable(measured)).toEqual([]);
  }

  describe("built", () => {
    const complaints = [];
    let site, log, server, origin;

    beforeAll(async () => {
      site = copyOfSite();
      const build = site.exec(process.execPath, [site.vitepress, "build"], {
        env: { NODE_ENV: "production" },
      });
      log = build.stdout + build.stderr;
      expect(build.status, log).toBe(0);
      const files = new Set(site.list(".vitepress/dist"));
      server = http.createServer(({ url }, response) => {
        const name = url.slice(1) || "index.html";
        response.writeHead(files.has(name) ? 200 : 204, { "content-type": TYPES[path.extname(name)] ?? "" });
        response.end(files.has(name) ? site.bytes(`.vitepress/dist/${name}`) : undefined);
      });
      origin = `http://127.0.0.1:${await listen(server)}`;
      await allow(origin);
      view.tab.on("pageerror", (error) => complaints.push(error.message));
      view.tab.on("console", (message) => /hydrat/i.test(message.text()) && complaints.push(message.text()));
    });
    afterAll(() => server?.close());

    it.each(["light", "dark"])("paints after load, navigation and Back, in %s", async (colorScheme) => {
      await view.tab.emulateMedia({ colorScheme });
      await visit(origin);
      expect(await view.tab.locator("html.dark").count()).toBe(colorScheme === "dark" ? 1 : 0);
      await expectFills(FIRST_PAGE, "inkword");
      await view.tab.evaluate(() => (window.isSameDocument = true));
      await view.tab.getByText("the results").click();
      await expectFills(SECOND_PAGE);
      await view.tab.goBack();
      await expectFills(FIRST_PAGE, "inkword");
      expect(await view.tab.evaluate(() => window.isSameDocument)).toBe(true);
      expect(await view.tab.locator("style[data-highlight-html]").count()).toBe(1);
      expect(complaints).toEqual([]);
    });

    it("has the styles in the page before any script runs", () => {
      const [, css] = /<style data-highlight-html[^>]*>([^]*?)<\/style>/.exec(
        site.read(".vitepress/dist/index.html"),
      );
      expect(css).toContain("p > .warn");
      expect(css).toContain("{{ a }} &amp; ");
    });

    it("keeps components and interpolations alive inside markers", async () => {
      await visit(origin);
      await view.tab.click("#more");
      expect(await textsOf(".hh-bglime")).toEqual(["now 2 badgeword times"]);
      expect(await textsOf(".hh-bgcyan")).toEqual(["many"]);
    });

    it("leaves real attributes and the site's own Markdown set-up", async () => {
      await visit(origin);
      expect(await textsOf("p.warn[data-kind=real]")).toEqual(["Real attributes"]);
      expect(await view.tab.locator("hr.own-rule").count()).toBe(1);
    });

    it("has no markers in titles, ids, permalinks, the outline and the contents", async () => {
      await visit(origin);
      expect(await view.tab.title()).toBe("The first page | Trials");
      const links = await view.tab.$$eval(".header-anchor", (all) => all.map((a) => [a.hash, a.ariaLabel]));
      expect(links).toEqual([
        ["#the-first-page", 'Permalink to "The first page"'],
        ["#heading-headword", 'Permalink to "Heading headword"'],
        ["#own-anchor", expect.stringContaining("Anchored")],
      ]);
      const headings = ["Heading headword", "Anchored"];
      await expect.poll(() => textsOf(".VPDocAsideOutline .outline-link")).toEqual(headings);
      expect(await textsOf(".table-of-contents a")).toEqual(headings);
      expect(await textsOf("h2 .hh-bgyellow")).toEqual(["headword"]);
      await visit(`${origin}/results.html`);
      expect(await view.tab.title()).toBe("Other results | Trials");
    });

    it("finds marked words, and indexes neither markers nor CSS", async () => {
      await visit(origin);
      await view.tab.click(".DocSearch-Button");
      await view.tab.fill("#localsearch-input", "headword");
      await expect
        .poll(() => textsOf(".VPLocalSearchBox .title.main"), PATIENCE)
        .toContain("Heading headword");
      const index = site.list(".vitepress/dist").find((name) => name.includes("localSearchIndex"));
      expect(site.read(`.vitepress/dist/${index}`)).toContain("endword");
      expect(site.read(`.vitepress/dist/${index}`)).not.toMatch(/bgyellow|bgred|important/);
    });

    it("tells each slip once, at its place behind front matter or in an include", () => {
      const line = site.read("index.md").split("\n").indexOf("A slip: {#findng typoword}") + 1;
      expect(log.match(/[\w./]+:\d+:\d+: warning: no style defines #\w+|warning.*/g).sort()).toEqual([
        `index.md:${line}:9: warning: no style defines #findng`,
        "parts/note.md:3:8: warning: no style defines #bgyelow",
      ]);
      expect(site.read(".vitepress/dist/index.html")).toContain("{#findng typoword}");
    });
  });

  describe("its renderer", () => {
    let markdown;
    beforeAll(async () => {
      const entry = path.join(tools.vitepress, "node_modules/vitepress/dist/node/index.js");
      const { createMarkdownRenderer } = await import(pathToFileURL(entry).href);
      const config = withHighlights(
        { markdown: { highlight: () => "" } },
        { tags: [".warn { color: red }"] },
      );
      markdown = await createMarkdownRenderer(tools.vitepress, config.markdown);
    });

    it("loses no word to the attribute syntax", () => {
      fc.assert(
        fc.property(documents, (document) => expectEveryWord(markdown.render(document.text), document)),
      );
    });

    it.each([
      ["Text {#anchor}", '<p id="anchor">'],
      ["Text {#anchor .wide lang=en}", '<p id="anchor" class="wide" lang="en">'],
      ["{#bgred Text} {.wide}", '<p class="wide"><span'],
      ["[Text](a.zip){.button download}", 'class="button" download=""'],
      ['*Text*{.wide :title="name"}', '<em class="wide" :title="name">'],
      ["| a |\n| - |\n\n{.wide}", "</table>\n<style"],
      ["| a |\n| - |\n\n{{ b }} {.warn c}", '<p>{{ b }} <span class="warn">c</span></p>'],
      ["Text {.warn open}", '<span class="warn">open</span>'],
      ["Text {#mistyped word}", "<p>Text {#mistyped word}</p>"],
    ])("reads %j", (text, markup) => {
      expect(markdown.render(text)).toContain(markup);
    });

    it("gives a content loader plain HTML", () => {
      expect(markdown.render("{#bgred Text}")).toMatch(/<\/p>\n<style data-highlight-html>/);
    });
  });

  it("shows a stylesheet's edits in the dev server, also on pages seen earlier", async ({
    onTestFinished,
  }) => {
    const site = copyOfSite();
    const probe = net.createServer();
    const port = await listen(probe);
    await once(probe.close(), "close");
    const flags = ["--host", "127.0.0.1", "--port", String(port), "--strictPort"];
    const server = spawn(process.execPath, [site.vitepress, "dev", ...flags], {
      cwd: site.folder,
      env: { ...process.env, NODE_ENV: "development" },
    });
    onTestFinished(() => server.kill());
    let log = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (data) => (log += data));
    await expect.poll(() => log, PATIENCE).toContain("127.0.0.1");

    const origin = `http://127.0.0.1:${port}`;
    const expectFill = (word, fill) =>
      expect.poll(async () => (await view.paint([word]))[word][1], PATIENCE).toBe(fill);
    await allow(origin);
    await view.tab.goto(`${origin}/results.html`);
    await expectFill("secondword", NAVY);
    await view.tab.goto(origin);
    await expectFill("navyword", NAVY);
    site.write("styles.scss", "#finding { background: red }");
    await expectFill("navyword", RED);
    await view.tab.getByText("the results").click();
    await expectFill("secondword", RED);
    site.write("styles.scss", "#finding { background: gold }");
    await expectFill("secondword", GOLD);
  });
});
