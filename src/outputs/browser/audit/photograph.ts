import type { JSHandle, Page as Tab } from "playwright-core";
import { type Rgba, rgba } from "../../../styling/color/rgba.js";
import type { Survey } from "../in-page/samples.js";
import { finishAnimations } from "../in-page/waiting.js";

type Box = Pick<DOMRect, "x" | "y" | "width" | "height">;

/** The pixels behind a sample's first line. None if the line is out of sight or covered. */
export async function photographGround(tab: Tab, survey: JSHandle<Survey>, index: number): Promise<Rgba[]> {
  const clip = await survey.evaluate(bringIntoView, index);
  if (!clip) return [];
  const hidden = await survey.evaluateHandle(hideText, index);
  await tab.evaluate(finishAnimations);
  const picture = await tab.screenshot({ clip, caret: "initial" });
  await hidden.evaluate((restore) => {
    restore();
  });
  const pixels = await tab.evaluate(readPixels, picture.toString("base64"));
  return pixels.map(([r = 0, g = 0, b = 0]) => rgba(r, g, b));
}

/* The functions below are sent to the page as text, so none may use anything outside itself. */

function bringIntoView({ nodes }: Survey, index: number): Box | undefined {
  const node = nodes[index];
  const element = node instanceof Text ? node.parentElement : node;
  if (!node || !element?.checkVisibility({ visibilityProperty: true, opacityProperty: true })) {
    return undefined;
  }
  element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  const range = document.createRange();
  range.selectNodeContents(node);
  const line = [...(node instanceof Text ? range : node).getClientRects()].find(
    ({ width, height }) => width >= 2 && height >= 2,
  );
  if (!line) return undefined;
  const { x, y, width, height } = line;
  const root = element.getRootNode() as Document | ShadowRoot;
  return element.contains(root.elementFromPoint(x + width / 2, y + height / 2))
    ? { x, y, width, height }
    : undefined;
}

/** Leaves `color` alone, since backgrounds may derive from it. Returns a function that shows the text again. */
function hideText({ nodes }: Survey, index: number): () => void {
  const node = nodes[index];
  const style = ((node instanceof Text ? node.parentElement : node) as HTMLElement | SVGElement | null)
    ?.style;
  const before = style?.cssText ?? "";
  for (const property of ["-webkit-text-fill-color", "fill", "stroke"]) {
    style?.setProperty(property, "transparent", "important");
  }
  return () => {
    if (style) style.cssText = before;
  };
}

async function readPixels(png: string): Promise<number[][]> {
  const [COLUMNS, ROWS] = [15, 5];
  const bytes = Uint8Array.from(atob(png), (character) => character.charCodeAt(0));
  const pen = new OffscreenCanvas(COLUMNS, ROWS).getContext("2d");
  if (!pen) return [];
  pen.imageSmoothingEnabled = false;
  pen.drawImage(await createImageBitmap(new Blob([bytes])), 0, 0, COLUMNS, ROWS);
  const { data } = pen.getImageData(0, 0, COLUMNS, ROWS);
  return Array.from({ length: COLUMNS * ROWS }, (_, index) => [...data.slice(index * 4, index * 4 + 3)]);
}
