import { APCAcontrast, sRGBtoY } from "apca-w3";
import { PNG } from "pngjs";
import { project, tools } from "./project.js";

/* Contrast as a reader meets it: measured in the pixels of a screenshot or a PDF, with no word from the product. */

export const READABLE = 45;
/** Fine enough that even a thin letter has pixels of its full colour. */
export const SCALE = 3;
const POINTS_TO_PIXELS = 4;
const LEAST_INK_PIXELS = 8;
/** A glow around the letters would leave no commonest colour. */
const NO_GLOW = "* { text-shadow: none !important }";

export const lc = (ink, ground) => Math.abs(APCAcontrast(sRGBtoY(ink), sRGBtoY(ground)));
export const channelsOf = (hex) => hex.match(/\w\w/g).map((pair) => parseInt(pair, 16));

/** The commonest colour in the middle band of a word is its ground, and the one farthest from that its ink. */
function measure({ data, width, pixelBytes = 4 }, { left, top, right, bottom }, scale) {
  const counts = new Map();
  const margin = (bottom - top) * 0.3;
  for (let y = Math.ceil((top + margin) * scale); y < (bottom - margin) * scale; y++) {
    for (let x = Math.ceil((left + 1) * scale); x < (right - 1) * scale; x++) {
      const at = (y * width + x) * pixelBytes;
      const color = `#${data.toString("hex", at, at + 3)}`;
      counts.set(color, (counts.get(color) ?? 0) + 1);
    }
  }
  const colors = [...counts].filter(([, count]) => count >= LEAST_INK_PIXELS).sort((a, b) => b[1] - a[1]);
  if (colors.length === 0) return undefined;
  const [[ground]] = colors;
  return colors
    .map(([ink]) => ({ ink, ground, lc: lc(channelsOf(ink), channelsOf(ground)) }))
    .reduce((best, pair) => (pair.lc > best.lc ? pair : best));
}

/** Runs in the page: the box of each word, from the page's corner. */
function findWords(words) {
  const boxes = {};
  // flextable's script moves its table into a shadow root.
  const textsIn = (node) =>
    node.nodeType === Node.TEXT_NODE
      ? [node]
      : [...node.childNodes, ...(node.shadowRoot?.childNodes ?? [])].flatMap(textsIn);
  for (const node of textsIn(document.body)) {
    for (const word of words.filter((each) => !boxes[each] && node.data.includes(each))) {
      const range = new Range();
      range.setStart(node, node.data.indexOf(word));
      range.setEnd(node, node.data.indexOf(word) + word.length);
      const { left, top, right, bottom } = range.getClientRects()[0] ?? {};
      if (right > left) boxes[word] = { left, top, right, bottom };
    }
  }
  return boxes;
}

/** `{ word: { ink, ground, lc } }` as the tab shows it. The tab must have `SCALE` as its device scale. */
export async function onScreen(tab, words) {
  const image = PNG.sync.read(await tab.screenshot({ animations: "disabled", style: NO_GLOW }));
  const boxes = await tab.evaluate(findWords, words);
  return Object.fromEntries(words.map((word) => [word, boxes[word] && measure(image, boxes[word], SCALE)]));
}

/** The same for a PDF. */
export function inPdf(pdf, words) {
  const { exec, bytes } = project({ "a.pdf": pdf });
  const found = Object.fromEntries(words.map((word) => [word, undefined]));
  const pages = exec("pdftotext", ["-bbox", "a.pdf", "-"]).stdout.split("<page ").slice(1);
  pages.forEach((page, index) => {
    let image;
    for (const [, ...parts] of page.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)) {
      const word = parts.pop();
      if (!words.includes(word) || found[word]) continue;
      if (!image) {
        const range = ["-f", index + 1, "-l", index + 1, "-r", 72 * POINTS_TO_PIXELS].map(String);
        exec(tools.pdftoppm, [...range, "-singlefile", "a.pdf", "page"]);
        image = readPpm(bytes("page.ppm"));
      }
      const [left, top, right, bottom] = parts.map(Number);
      found[word] = measure(image, { left, top, right, bottom }, POINTS_TO_PIXELS);
    }
  });
  return found;
}

function readPpm(file) {
  const [header, width] = /^P6\s(\d+)\s\d+\s255\s/.exec(file.toString("latin1", 0, 40));
  return { width: Number(width), data: file.subarray(header.length), pixelBytes: 3 };
}

/** The words that are missing or below the least contrast, for a message that shows why. */
export function unreadable(measured) {
  return Object.entries(measured).flatMap(([word, pair]) =>
    pair?.lc >= READABLE
      ? []
      : `${word}: ${pair ? `${pair.ink} on ${pair.ground}, Lc ${Math.floor(pair.lc)}` : "not found"}`,
  );
}
