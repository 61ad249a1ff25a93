import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect } from "vitest";
import { readPaint } from "../../support/browser.js";
import { onScreen, SCALE, unreadable } from "../../support/pixels.js";
import { ROOT, tools } from "../../support/project.js";
import { CURRENT_NODE } from "../../support/tools.js";

const HOST = "127.0.0.1";
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
/** The opening of any marker or hashtag that the fixtures define. */
export const MARKER = /#(?:bg|finding)|[{<]\.[a-z]/;

/** The hosts behave differently under a test runner, and must not call home. */
export function environment() {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(?:VITEST|NODE_ENV$|TEST$|BASE_URL$|MODE$|DEV$|PROD$|SSR$)/.test(name),
  );
  return {
    ...Object.fromEntries(own),
    ASTRO_TELEMETRY_DISABLED: "1",
    ASTRO_DISABLE_UPDATE_CHECK: "true",
    NO_UPDATE_NOTIFIER: "1",
  };
}

async function listen(server) {
  await once(server.listen(0, HOST), "listening");
  return server.address().port;
}

function staticServer(folder) {
  return http.createServer((request, response) => {
    const named = path.join(folder, new URL(request.url, `http://${HOST}`).pathname);
    const file = path.extname(named) ? named : path.join(named, "index.html");
    if (!fs.existsSync(file)) return response.writeHead(404).end();
    const type = TYPES[path.extname(file)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type }).end(fs.readFileSync(file));
  });
}

/**
 * Builds and serves a copy of the site of the fixture named `source`. The copy is inside `fixture`, to find its
 * packages. `variables` are added to the host's environment.
 */
export function useSite(fixture, { source, program, output, variables }) {
  const node = fixture === tools.currentHosts ? CURRENT_NODE : process.execPath;
  let folder, browser, server, devServer;
  const command = (...args) => [node, [path.join(fixture, "node_modules", program), ...args]];
  const site = {
    errors: [],
    read: (name) => fs.readFileSync(path.join(folder, name), "utf8"),
    write: (name, text) => fs.writeFileSync(path.join(folder, name), text),
    async build() {
      const options = { cwd: folder, env: { ...environment(), ...variables } };
      const { stdout, stderr } = await promisify(execFile)(...command("build"), options);
      site.log = stripVTControlCharacters(stdout + stderr);
    },
    /** Starts the dev server, and returns its address once it answers. */
    async develop(...args) {
      const probe = http.createServer();
      const port = await listen(probe);
      await once(probe.close(), "close");
      const options = { cwd: folder, env: { ...environment(), ...variables }, stdio: "ignore" };
      devServer = spawn(...command(...args, "--host", HOST, "--port", String(port)), options);
      const url = `http://${HOST}:${port}`;
      await expect.poll(async () => (await fetch(url)).ok, { timeout: 90_000, interval: 500 }).toBe(true);
      return url;
    },
    async stopDeveloping() {
      if (devServer?.kill("SIGKILL")) await once(devServer, "exit");
      devServer = undefined;
    },
    /** Waits for the fill, since a page may still be on its way. */
    expectFill: (word, fill) =>
      expect.poll(async () => (await site.tab.evaluate(readPaint, word))[1], { timeout: 40_000 }).toBe(fill),
    /** Each word must be readable on its fill, in the pixels of a screenshot. */
    async expectHighlights(fills) {
      await site.expectFill(...Object.entries(fills)[0]);
      const measured = await onScreen(site.tab, Object.keys(fills));
      expect(unreadable(measured)).toEqual([]);
      const grounds = Object.entries(measured).map(([word, { ground }]) => [word, ground]);
      expect(Object.fromEntries(grounds)).toEqual(fills);
    },
    async screenshot(name) {
      const pictures = process.env.SITE_PICTURES;
      if (pictures) await site.tab.screenshot({ path: path.join(pictures, `${name}.png`), scale: "css" });
    },
  };

  beforeAll(async () => {
    folder = fs.mkdtempSync(path.join(fixture, ".copy-"));
    fs.cpSync(path.join(import.meta.dirname, source, "site"), folder, { recursive: true });
    fs.cpSync(path.join(fixture, "package.json"), path.join(folder, "package.json"));
    fs.mkdirSync(path.join(folder, "node_modules"));
    fs.symlinkSync(ROOT, path.join(folder, "node_modules", "highlight-html"), "junction");
    await site.build();
    server = staticServer(path.join(folder, output));
    site.url = `http://${HOST}:${await listen(server)}`;
    browser = await chromium.launch({ executablePath: tools.chromium });
    site.tab = await browser.newPage({ deviceScaleFactor: SCALE, viewport: { width: 1200, height: 950 } });
    await site.tab.route(
      ({ hostname }) => hostname !== HOST,
      (route) => route.abort(),
    );
    site.tab.on("pageerror", ({ message }) => site.errors.push(message));
    site.tab.on("console", (message) => {
      if (message.type() === "error" && !message.text().includes("404")) site.errors.push(message.text());
    });
  });
  afterAll(async () => {
    await site.stopDeveloping();
    await browser?.close();
    server?.close();
    if (folder) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return site;
}

/** The highlights of the text that the fixtures share. */
export const SHARED_FILLS = {
  braced: "#000080",
  angled: "#ff0000",
  hyphenated: "#ffd700",
  escaped: "#006400",
  leading: "#ffff00",
  0.003: "#ffd700",
  25: "#ff0000",
};
