import MarkdownIt from "markdown-it";

/* One page with every kind of highlight. Each word in `WORDS` stands in it once, and must read on any theme. */

const PARAGRAPHS = [
  "Text {#colnavy alfa **bravo** too} {#colred charlie} {#coldarkgreen delta} {#own echo} {#colblack foxtrot} {#colpink pale {#colpurple golf} end}",
  "Fills {#bgnavy hotel `india` and [juliett](#a) and <kbd>kilo</kbd> end} {#bgyellow lima `mike` and [november](#a) and <kbd>oscar</kbd> end}",
  "Pairs {.pair papa `quebec` and [romeo](#a) end} {#bg:#ff000033 sierra `tango` and [uniform](#a) end} {.callout victor}",
];
const ROWS = [
  ["whiskey #colblue", "111", "444"],
  ["xray #bg:#0078ff33", "222", "555"],
  ["yankee `zulu` #bgnavy", "333", "666"],
];

export const WORDS =
  `alfa charlie delta echo foxtrot golf hotel india juliett kilo lima mike november oscar papa quebec
  romeo sierra tango uniform victor whiskey xray yankee zulu 111 222 333 444 555 666`.split(/\s+/);

/** On a light page, these keep their colours to the digit. */
export const EXACT = {
  alfa: "#000080",
  charlie: "#ff0000",
  echo: "#b22222",
  golf: "#800080",
  whiskey: "#0000ff",
};

/** For the audit: a highlight that is all but transparent, and one that a script wipes out. */
export const FAULTS = `<span style="opacity: 0.15">{#colred murky}</span> <span id="redrawn">{#bgnavy wiped}</span>
  <script>document.getElementById("redrawn").textContent = "wiped"</script>`;

export const OPTIONS = {
  tags: "#own { color: firebrick } .pair { background: #ffd700; color: #222 } .callout { background: #ff000018; color: darkred }",
  rules: ["bars => bar(steelblue)", "scale => scale(viridis)"],
};

export const MARKDOWN = `${PARAGRAPHS.join("\n\n")}\n\n| cells | bars | scale |\n|-|-|-|\n${ROWS.map((row) => `| ${row.join(" | ")} |\n`).join("")}`;

export const HTML = new MarkdownIt({ html: true })
  .render(MARKDOWN)
  .replace("<table>", '<table class="table table-striped">');

export const RST =
  `Probe\n=====\n\n${PARAGRAPHS.join("\n\n")}\n\n.. csv-table::\n   :header: cells, bars, scale\n\n${ROWS.map((row) => `   ${row.join(", ")}\n`).join("")}`
    .replaceAll("`", "``")
    .replace(/\[(\w+)\]\(#a\)/g, "`$1 <#a>`__")
    .replace(/<kbd>(\w+)<\/kbd>/g, ":kbd:`$1`");
