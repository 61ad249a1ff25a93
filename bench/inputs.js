// The benchmark's pages. They are generated from a fixed seed, so every run measures the same bytes.
import fs from "node:fs";
import { createRequire } from "node:module";
import { seeded } from "./random.js";

const read = (name, encoding = "utf8") =>
  fs.readFileSync(createRequire(import.meta.url).resolve(name), encoding);

export const STYLES = `$ink: #000080;
#hot { background: $ink; color: lighten($ink, 75%); }
#note { background: mix(gold, white, 40%); a { font-weight: bold; } }
.warn { color: darken(red, 10%); }
`;

export const RULES = [
  "weight > 900 => #bggold",
  "change => scale(blue, white, red, mid 0)",
  'feed == "linseed" and p < 0.05 => .warn in row',
];

/** The forms that look beyond one cell: at other rows, other columns, or all the values. */
export const RULE_FORMS = [
  "feed => categories(legend)",
  'weight top 10% where feed == "casein" => #bggold',
  "q1 to q3 is max => bold per row",
  "q1 > mean() and q1 > q2 => italic",
  "abs(change) => scale(viridis, legend)",
  "n => bar(steelblue)",
];

export const MATCHES = [
  '"casein" => #bgyellow',
  '"horsebean", "linseed" => italic',
  '"the weight" => #bgpink',
  '"TODO", "FIXME", "meatmeal" => #box:orange',
  '"f(x)" => #bggreen in code',
  String.raw`/^0\.00\d$/ => #bggold bold`,
  String.raw`/\b99\d\.\d\b/ => #colred`,
  String.raw`/^-9\d$/ => underline`,
  String.raw`/\b(\w+) \1 \1\b/ => strike`,
  '"sunflower" => .warn',
];

/** One phrase that the pages have, and others that they lack, as in a list of genes. */
export const phraseMatch = (count) =>
  `${Array.from({ length: count }, (_, index) => (index === 0 ? '"casein"' : `"gene${index} protein"`)).join(", ")} => #bgyellow`;

const FEEDS = ["casein", "horsebean", "linseed", "meatmeal", "soybean", "sunflower"];

/** A page of at least `size` bytes of prose and tables, and the number of tags in it. */
export function makePage(size, { seed = 1, head = "" } = {}) {
  const { random, words } = seeded(seed);
  let tags = 0;
  const tagged = (text) => {
    tags++;
    return text;
  };

  const paragraph = () =>
    `<p>${words(25)} ${tagged(`{#note ${words(3)}\n<em>${words(2)}</em>}`)} ${words(20)} <a href="#s1">${words(2)}</a> &amp; ` +
    `${tagged(`&lt;#hot ${words(3)}&gt;`)} <code>f(x)</code> ${words(20)}.</p>\n`;
  const row = (_, index) => {
    const weight = `${(random(10000) / 10).toFixed(1)}${index % 2 === 0 ? tagged(index % 4 === 0 ? " #hot" : " #bgred") : ""}`;
    const numbers = [weight, random(200) - 100, (random(1000) / 1000).toFixed(3), random(30)];
    return `<tr class="${index % 2 ? "even" : "odd"}">\n<td>${FEEDS[random(6)]}</td>\n${numbers.map((cell) => `<td>${cell}</td>\n`).join("")}</tr>\n`;
  };
  const header = `<thead><tr>${["feed", "weight", "change", "p", "n"].map((name) => `<th>${name}</th>`).join("")}</tr></thead>`;

  const parts = [
    `<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<title>Report</title>\n${head}</head>\n<body>\n`,
  ];
  for (let bytes = Buffer.byteLength(parts[0]); bytes < size; bytes += Buffer.byteLength(parts.at(-1))) {
    const table = `<table class="table">\n${header}\n<tbody>\n${Array.from({ length: 20 }, row).join("")}</tbody>\n</table>\n`;
    parts.push(
      `<section id="s${parts.length}">\n<h2>${words(4)}</h2>\n${paragraph()}${paragraph()}${paragraph()}${table}<p>${words(60)}</p>\n</section>\n`,
    );
  }
  return { html: `${parts.join("")}</body>\n</html>\n`, tags };
}

/** The same size and number of tags as a data dump has them: short cells, and a line of prose for each table. */
export function makeTablePage(size) {
  const cell = (_, index) => `<td>${((index * 37) % 1000) / 10}${index % 18 === 0 ? " #hot" : ""}</td>`;
  const rows = Array.from({ length: 396 }, cell).map((text, index) =>
    index % 9 === 0 ? `\n<tr>${text}` : index % 9 === 8 ? `${text}</tr>` : text,
  );
  const section = `<p>The weights of one week, with {#note the highest} marked.</p>\n<table><tbody>${rows.join("")}\n</tbody></table>\n`;
  const count = Math.ceil(size / section.length);
  const { html } = makePage(0);
  return { html: html.replace("</body>", `${section.repeat(count)}</body>`), tags: count * 23 };
}

/** One table, which is the worst case for rules that rank. */
export function makeLongTable(rowCount) {
  const { random } = seeded(1);
  const row = (name, cells) => `<tr>${cells.map((cell) => `<${name}>${cell}</${name}>`).join("")}</tr>\n`;
  const values = () => [
    FEEDS[random(6)],
    random(10000) / 10,
    random(200) - 100,
    random(30),
    random(900),
    random(900),
    random(900),
  ];
  const rows = Array.from({ length: rowCount }, () => row("td", values()));
  const table = `<table>${row("th", ["feed", "weight", "change", "n", "q1", "q2", "q3"])}${rows.join("")}</table>\n`;
  return { html: makePage(0).html.replace("</body>", `${table}</body>`), tags: 0 };
}

/** Like R Markdown's: a short text under embedded scripts, Bootstrap and fonts. */
export function makeReport() {
  const fonts = ["eot", "woff", "ttf", "svg"].map((type) =>
    read(`bootstrap3/dist/fonts/glyphicons-halflings-regular.${type}`, "base64"),
  );
  const faces = [...fonts, ...fonts, ...fonts]
    .map((font) => `@font-face { src: url(data:font/woff;base64,${font}) }`)
    .join("\n");
  const scripts = ["bootstrap3/dist/js/bootstrap.js", "bootstrap5/dist/js/bootstrap.bundle.js"].map(
    (name) => `<script>${read(name)}</script>\n`,
  );
  return makePage(1_400_000, {
    head: `${scripts.join("")}<style>${read("bootstrap3/dist/css/bootstrap.css")}${faces}</style>\n`,
  });
}
