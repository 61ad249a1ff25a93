// Makes the pictures in docs/ from examples/: npm run pictures
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium } from "playwright-core";
import { highlight, highlightFile } from "../dist/index.js";
import { renderPaper } from "../test/outputs/three-formats.js";
import { connect } from "../test/support/playground.js";
import { findTools } from "../test/support/tools.js";

const at = (name) => path.join(import.meta.dirname, "..", name);
const rendered = async (name) => (await highlightFile(at(`examples/${name}`), { check: true })).html;
const frame = (label, html) =>
  `<div><b>${label}</b><iframe srcdoc="${html.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"></iframe></div>`;

const before = fs.readFileSync(at("examples/report.html"), "utf8");
const after = (await highlight(before, { tags: at("examples/styles.scss") })).html;
const sideBySide = (height) => `<style>
  body { display: flex; gap: 16px; margin: 8px; font: 14px Arial, sans-serif; color: #57606a }
  iframe { display: block; width: 450px; height: ${height}px; margin-top: 6px; border: 1px solid #d0d7de; border-radius: 6px }
</style>`;
const comparison = sideBySide(340) + frame("Before", before) + frame("After", after);

const SAMPLE = `<p>{#colnavy Navy}, {#colfirebrick firebrick}, {#coldarkgreen dark green}, {#colpurple purple} and {#colteal teal} text.
<p>{#bgnavy A fill with <code>code</code> and <a href="#">a link</a>}, {#bggold a light one}.
<p>{#bg:#FF000033 A translucent fill} and {#bg:#0078FF33 another}.`;
const themed = async (ground, text) =>
  (
    await highlight(
      `<style>body { margin: 16px; font: 16px/1.5 Arial, sans-serif; background: ${ground}; color: ${text} }</style>${SAMPLE}`,
    )
  ).html;
const grounds =
  sideBySide(136) +
  frame("Light", await themed("#fff", "#222")) +
  frame("Dark", await themed("#1b1b1f", "#dfdfd6"));

const tools = findTools();
const browser = await chromium.launch({ executablePath: tools.chromium });
async function shoot(name, html, viewport, { selector, deviceScaleFactor = 1.5 } = {}) {
  const tab = await browser.newPage({ viewport, deviceScaleFactor });
  await tab.setContent(html);
  await (selector ? tab.locator(selector) : tab).screenshot({ path: at(`docs/pictures/${name}.png`) });
}
await shoot("before-after", comparison, { width: 936, height: 380 });
await shoot("dark", grounds, { width: 936, height: 176 });
const statistics = (await rendered("statistics.md")).replace(
  "</head>",
  "<style>div[id] { display: table; padding: 4px 8px } table { margin: 0 }</style></head>",
);
for (const name of ["correlations", "counts"]) {
  await shoot(
    name,
    statistics,
    { width: 700, height: 500 },
    { selector: `#${name}`, deviceScaleFactor: 1.25 },
  );
}
const models = (await highlightFile(at("examples/models.Rmd"), { output: at("examples/out/") })).html.replace(
  "</head>",
  "<style>.main-container { display: table; padding: 12px } #header { display: none }</style></head>",
);
await shoot("models", models, { width: 900, height: 600 }, { selector: ".main-container" });
const match = [
  "/geom_point\\(.*\\)/, /^wt.*/m => #bgyellow in pre",
  '"mpg ~ wt + drat" => #bgnavy in pre',
  '"TODO" => #box:orange in pre',
];
const code = async (style) => {
  const words = ["--standalone", `--highlight-style=${style}`, at("examples/code.md")];
  const { html } = await highlight(execFileSync(tools.pandoc, words, { encoding: "utf8" }), { match });
  const colors = style === "pygments" ? "" : "html { background: #1b1b1f } html, body { color: #dfdfd6 }";
  return html.replace("</head>", `<style>body { padding: 0 8px; font-size: 12px } ${colors}</style></head>`);
};
const themes = frame("Light", await code("pygments")) + frame("Dark", await code("breezedark"));
await shoot("code", sideBySide(166) + themes, { width: 936, height: 206 });
await shoot("rules", await rendered("sales.md"), { width: 545, height: 500 }, { selector: "table" });
await shoot(
  "article",
  await rendered("article.md"),
  { width: 1400, height: 1120 },
  { deviceScaleFactor: 0.75 },
);

const playground = await connect(
  spawn(process.execPath, [at("bin/highlight-html.js"), "--playground", "--no-config"]),
);
try {
  const tab = await browser.newPage({ viewport: { width: 1240, height: 860 } });
  await tab.goto(playground.address);
  await tab.locator("iframe.shown").waitFor();
  await tab.screenshot({ path: at("docs/pictures/playground.png") });
} finally {
  playground.child.kill();
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "highlight-html-pictures-"));
const exec = (program, words) => execFileSync(program, words, { cwd: scratch });
renderPaper(scratch, exec, tools);
const pageOf = (label, pdf) => {
  const crop = ["-r", "120", "-x", "90", "-y", "110", "-W", "840", "-H", "575"];
  const png = exec(tools.pdftoppm, ["-png", "-singlefile", ...crop, pdf]).toString("base64");
  return frame(
    label,
    `<body style="margin: 0"><img style="display: block; width: 100%" src="data:image/png;base64,${png}">`,
  );
};
const paper = fs.readFileSync(path.join(scratch, "paper.html"), "utf8");
const formats =
  sideBySide(310) +
  frame("HTML", paper.replace("</head>", "<style>html { zoom: 0.64 }</style></head>")) +
  pageOf("PDF, by pdflatex", "pdflatex.pdf") +
  pageOf("Word, as LibreOffice shows it", "word.pdf");
await shoot("three-formats", formats, { width: 1404, height: 350 });
fs.rmSync(scratch, { recursive: true });
await browser.close();
