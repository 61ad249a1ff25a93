import fs from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll } from "vitest";
import { highlight } from "../../src/index.ts";
import { page } from "./html.js";
import { tools } from "./project.js";

export const [BLACK, WHITE, RED, BLUE, NAVY, GOLD, YELLOW] = [
  "#000000",
  "#ffffff",
  "#ff0000",
  "#0000ff",
  "#000080",
  "#ffd700",
  "#ffff00",
];

const sheetOf = (name) =>
  fs.readFileSync(createRequire(import.meta.url).resolve(`${name}/dist/css/bootstrap.min.css`), "utf8");
export const BOOTSTRAP_3 = `<style>${sheetOf("bootstrap3")}</style>`;
export const BOOTSTRAP_5 = `<style>${sheetOf("bootstrap5")}</style>`;

/** Runs in the page: the colour of the first text that has `words`, and of the fill behind it. */
export function readPaint(words) {
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const toHex = (color) => {
    context.reset();
    context.fillStyle = color;
    context.fillRect(0, 0, 1, 1);
    const pixel = [...context.getImageData(0, 0, 1, 1).data];
    return pixel.pop() > 20
      ? `#${pixel.map((value) => value.toString(16).padStart(2, "0")).join("")}`
      : undefined;
  };
  const within = (root) =>
    [...root.querySelectorAll("*")].flatMap((el) => [el, ...(el.shadowRoot ? within(el.shadowRoot) : [])]);
  const ownTexts = (el) =>
    [...el.childNodes]
      .filter((node) => node.nodeType === 3)
      .map((node) => node.data.replace(/\s+/g, " ").trim());
  const shown = within(document.body).filter((el) => el.checkVisibility());
  const holder =
    shown.find((el) => ownTexts(el).includes(words)) ??
    shown.find((el) => ownTexts(el).some((text) => text.includes(words)));
  if (!holder) return "not found";
  const color = toHex(getComputedStyle(holder).color);
  for (let el = holder; el; el = el.parentElement) {
    const style = getComputedStyle(el);
    const stripe = style.boxShadow.endsWith("inset") && toHex(style.boxShadow.replace(/\).*/, ")"));
    const isDropped = matchMedia("print").matches && style.printColorAdjust !== "exact";
    const fill = !isDropped && (stripe || toHex(style.backgroundColor));
    if (fill) return [color, fill];
  }
  return [color, "#ffffff"];
}

/** One offline tab for the tests of a file. */
export function useBrowser(tabOptions = {}) {
  let browser;
  const view = {
    tab: undefined,
    /** Processes a page and shows it. */
    async show(body, { head, ...options } = {}) {
      const result = await highlight(page(body, head), options);
      await view.tab.setContent(result.html);
      return result;
    },
    open: (file) => view.tab.goto(pathToFileURL(file).href),
    /** `{ text: [colour, background] }` as painted; in print, with background graphics off. */
    async paint(texts, media = "screen") {
      await view.tab.emulateMedia({ media });
      const entries = [];
      for (const text of texts) entries.push([text, await view.tab.evaluate(readPaint, text)]);
      await view.tab.emulateMedia({ media: null });
      return Object.fromEntries(entries);
    },
  };
  beforeAll(async () => {
    // Loaded here, so that a file whose browser tests are skipped does not wait for it.
    const { chromium } = await import("playwright-core");
    browser = await chromium.launch({ executablePath: tools.chromium });
    view.tab = await browser.newPage({ offline: true, ...tabOptions });
    // A renderer's page may link scripts on the web, and tests stay on this machine.
    await view.tab.route(/^https?:/, (route) => route.abort());
  });
  afterAll(() => browser?.close());
  return view;
}
