import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { NAVY, useBrowser, WHITE } from "../../support/browser.js";
import { project, tools } from "../../support/project.js";

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".xml": "text/xml" };

describe.skipIf(!tools.chromium)("colours survive a theme that swaps the content and not the head", () => {
  const view = useBrowser({ offline: false });

  async function serve(folder) {
    const server = http.createServer(({ url }, response) => {
      const file = path.join(folder, new URL(url, "http://site").pathname.replace(/\/$/, "/index.html"));
      if (!fs.existsSync(file)) response.writeHead(404).end();
      else {
        response
          .writeHead(200, { "content-type": TYPES[path.extname(file)] ?? "text/plain" })
          .end(fs.readFileSync(file));
      }
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close().closeAllConnections());
    const origin = `http://127.0.0.1:${server.address().port}`;
    await view.tab.route(`${origin}/**`, (route) => route.continue());
    return origin;
  }

  async function follow(url, navigate) {
    await view.tab.goto(url, { waitUntil: "networkidle" });
    await view.tab.evaluate(() => (window.isSamePage = true));
    await navigate();
    await view.tab.getByText("alpha").waitFor();
    expect(await view.tab.evaluate(() => window.isSamePage)).toBe(true);
    expect(await view.paint(["alpha"])).toEqual({ alpha: [WHITE, NAVY] });
  }

  it.skipIf(!tools.material)("Material's instant navigation", async () => {
    const files = project({
      "docs/index.md": "# One\n\n[on](two.md)",
      "docs/two.md": "# Two\n\n{#bgnavy alpha}",
    });
    const origin = await serve(files.at("site"));
    files.write(
      "mkdocs.yml",
      `site_name: s\nsite_url: ${origin}/\ntheme: {name: material, font: false, features: [navigation.instant]}`,
    );
    files.exec(tools.material, ["build", "-q"]);
    files.run(["site"]);
    await follow(`${origin}/`, () => view.tab.click("article p a"));
  });

  it.skipIf(!tools.bookdown)("bookdown's gitbook", async () => {
    const files = project({
      "a.Rmd": "---\ntitle: t\noutput: bookdown::gitbook\n---\n# One\n\n# Two\n\n{#bgnavy alpha}\n",
    });
    files.run(["a.Rmd"]);
    // Some versions load the next page whole, so the test swaps the book as GitBook's own script does.
    await follow(`${await serve(files.folder)}/one.html`, () =>
      view.tab.evaluate(async () => {
        const next = new DOMParser().parseFromString(await (await fetch("two.html")).text(), "text/html");
        document.querySelector(".book").replaceWith(next.querySelector(".book"));
      }),
    );
  });
});
