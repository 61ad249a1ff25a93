import { seeded } from "./random.js";

const ICON =
  '<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d="M3 6h18v2H3V6m0 5h18v2H3v-2m0 5h18v2H3v-2z"/></svg>';
const HEAD = `<!DOCTYPE html>
<html lang="en" class="no-js">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Notes</title>
<link rel="stylesheet" href="../assets/theme.css">
<style>:root { --font: "Inter" } @media (max-width: 60em){.sidebar { display: none }}</style>
<script>document.documentElement.dataset.theme = localStorage.getItem("theme") ?? "light";</script>
</head>
`;

/** A page of a documentation site: a theme's navigation, prose, coloured code and a table. `markers` go into each section. */
export function makeThemedPage(size, seed, markers = []) {
  const { random, words } = seeded(seed);
  const times = (count, make) => Array.from({ length: count }, make).join("");
  const entry = (_, index) =>
    `<li class="nav-item"><a class="nav-link" href="../page-${index}/index.html" title="${words(2)}">${words(3)}</a></li>\n`;
  const codeLine = () =>
    `<span class="n">weight</span> <span class="o">&lt;-</span> <span class="nf">mean</span><span class="p">(</span>x<span class="p">)</span> <span class="c"># ${words(4)}</span>\n`;
  const row = () => `<tr><td>${words(2)}</td><td style="text-align: right">${random(1000) / 10}</td></tr>\n`;
  const paragraph = () =>
    `<p>${words(40)}, <a href="#s${random(9)}">${words(2)}</a>. ${words(30)} <code>f(x)</code> &amp; <em>${words(2)}</em> ${words(30)}.</p>\n`;

  let html = `${HEAD}<body>\n<header class="bar">${times(3, () => ICON)}</header>\n<nav class="sidebar"><ul>\n${times(60, entry)}</ul></nav>\n<main>\n`;
  let sections = 0;
  while (Buffer.byteLength(html) < size - 2000) {
    html += `<section id="s${++sections}">
<h2>${words(4)}<a class="headerlink" href="#s${sections}" title="Link to this heading">#</a></h2>
${times(3, paragraph)}${markers.map((tag) => `<p>{${tag} ${words(5)}}</p>\n`).join("")}<div class="highlight"><pre>${times(5, codeLine)}</pre></div>
<table><thead><tr><th>feed</th><th>weight</th></tr></thead><tbody>\n${times(4, row)}</tbody></table>\n</section>\n`;
  }
  const foot = '</main>\n<!-- footer -->\n<script src="../assets/theme.js"></script>\n</body>\n</html>\n';
  return { html: html + foot, tags: sections * markers.length };
}
