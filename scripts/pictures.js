// Makes the pictures in docs/ from examples/: npm run pictures
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";
import { highlight, highlightFile } from "../dist/index.js";
import { findTools } from "../test/support/tools.js";

const at = (name) => path.join(import.meta.dirname, "..", name);
const rendered = async (name) => (await highlightFile(at(`examples/${name}`), { check: true })).html;
const frame = (label, html) =>
  `<div><b>${label}</b><iframe srcdoc="${html.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"></iframe></div>`;

const before = fs.readFileSync(at("examples/report.html"), "utf8");
const after = (await highlight(before, { tags: at("examples/styles.scss") })).html;
const comparison = `<style>
  body { display: flex; gap: 16px; margin: 8px; font: 14px Arial, sans-serif; color: #57606a }
  iframe { display: block; width: 450px; height: 340px; margin-top: 6px; border: 1px solid #d0d7de; border-radius: 6px }
</style>${frame("Before", before)}${frame("After", after)}`;

const browser = await chromium.launch({ executablePath: findTools().chromium });
async function shoot(name, html, viewport, { selector, deviceScaleFactor = 1.5 } = {}) {
  const tab = await browser.newPage({ viewport, deviceScaleFactor });
  await tab.setContent(html);
  await (selector ? tab.locator(selector) : tab).screenshot({ path: at(`docs/pictures/${name}.png`) });
}
await shoot("before-after", comparison, { width: 936, height: 380 });
await shoot("rules", await rendered("sales.md"), { width: 545, height: 500 }, { selector: "table" });
await shoot(
  "article",
  await rendered("article.md"),
  { width: 1400, height: 1120 },
  { deviceScaleFactor: 0.75 },
);
await browser.close();
