import type { Rgba } from "../../../styling/color/rgba.js";
import type { Marking } from "./shown-text.js";

export interface Pair {
  ink: Rgba;
  ground: Rgba;
}

/** A stretch of highlighted text, with the colours that its own and its ancestors' styles give it. */
export interface Sample extends Pair {
  /** The number of its highlight. A highlight that a script made has none. */
  number: number | undefined;
  text: string;
  /** The ink before it is mixed with the ground. */
  ownInk: Rgba;
  /** No image, gradient or other element is behind the text, so computed styles give its true ground. */
  isPlain: boolean;
  /** A screenshot shows the true ground. Emulated print may show backgrounds that paper would not. */
  looksAsPainted: boolean;
  /** Samples of one kind have the same ground, so they share a screenshot. */
  kind: string;
  /** The colours of the text around the highlight. */
  around: Pair;
}

export interface Survey {
  samples: Sample[];
  /** The text node of each sample. */
  nodes: Text[];
}

interface Paint extends Pair {
  /** The nearest elements with an image or gradient, and with an opaque fill. */
  pictured: Element | undefined;
  filled: Element | undefined;
  /** The product of the opacities between the text and those elements. */
  veil: number;
  /** A fill in front of the opaque one would not print. */
  dropsFill: boolean;
}

export function takeSamples({ numberAttribute, selector, foldedSelector }: Marking): Survey {
  type Channels = [r: number, g: number, b: number, alpha: number];
  const CLEAR: Channels = [0, 0, 0, 0];
  const isPrint = matchMedia("print").matches;
  const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const known = new Map<string, Channels>();
  /** Any CSS colour in sRGB, with its channels multiplied by its alpha. */
  const parse = (color: string): Channels => {
    if (pen && !known.has(color)) {
      pen.clearRect(0, 0, 1, 1);
      pen.fillStyle = color;
      pen.fillRect(0, 0, 1, 1);
      const [r = 0, g = 0, b = 0, alpha = 0] = pen.getImageData(0, 0, 1, 1).data;
      known.set(color, fade([r, g, b, 1], alpha / 255));
    }
    return known.get(color) ?? CLEAR;
  };
  const fade = (color: Channels, share: number): Channels => color.map((part) => part * share) as Channels;
  /** https://www.w3.org/TR/compositing-1/#simplealphacompositing */
  const over = (top: Channels, below: Channels): Channels =>
    top.map((part, index) => part + (below[index] ?? 0) * (1 - top[3])) as Channels;
  const toRgba = ([r, g, b, a]: Channels): Rgba => {
    const whole = (part: number): number => Math.round(part / a) || 0;
    return { r: whole(r), g: whole(g), b: whole(b), a };
  };
  const parentOf = (element: Element): Element | null =>
    element.assignedSlot ??
    (element.parentNode instanceof ShadowRoot ? element.parentNode.host : element.parentElement);
  const elementsIn = (root: ParentNode): Element[] =>
    [...root.querySelectorAll("*")].flatMap((element) =>
      element.shadowRoot ? [element, ...elementsIn(element.shadowRoot)] : element,
    );
  /** Print has no backgrounds by default: https://www.w3.org/TR/css-color-adjust-1/#print-color-adjust */
  const savesInk = (style: CSSStyleDeclaration): boolean =>
    isPrint && style.getPropertyValue("-webkit-print-color-adjust") !== "exact";

  const canvasColor = (): Channels => {
    const probe = document.documentElement.appendChild(document.createElement("hh-probe"));
    probe.style.setProperty("color", "Canvas", "important");
    const color = parse(getComputedStyle(probe).color);
    probe.remove();
    return color;
  };
  const canvas = isPrint ? parse("white") : canvasColor();

  const inkOf = (element: Element): Channels => {
    const style = getComputedStyle(element);
    const ink = parse(style.getPropertyValue("-webkit-text-fill-color"));
    const [r, g, b, alpha] = ink;
    // Where Chromium drops backgrounds, it darkens text that is near white by a third of the scale.
    if (!savesInk(style) || Math.hypot(255 - r, 255 - g, 255 - b) > 255) return ink;
    const share = 1 - 84 / Math.max(r, g, b);
    return [r * share, g * share, b * share, alpha];
  };

  const paintOf = (element: Element): Paint => {
    let [ink, ground] = [inkOf(element), CLEAR];
    let pictured: Element | undefined;
    let filled: Element | undefined;
    let [veil, dropsFill] = [1, false];
    for (let above: Element | null = element; above; above = parentOf(above)) {
      // reveal.js keeps a slide's background apart from the slide.
      const slide = (above as { slideBackgroundElement?: Element }).slideBackgroundElement;
      for (const layer of slide ? [above, ...slide.children, slide] : [above]) {
        const style = getComputedStyle(layer);
        if (savesInk(style)) {
          dropsFill ||= !filled && parse(style.backgroundColor)[3] > 0;
          continue;
        }
        // Bootstrap stripes a table with a shadow that fills each cell.
        const stripe = /^(.*\)) 0px 0px 0px \d{3,}px inset$/.exec(style.boxShadow)?.[1];
        const fill = over(parse(stripe ?? "transparent"), parse(style.backgroundColor));
        if (!filled && style.backgroundImage !== "none") pictured ??= layer;
        [ink, ground] = [over(ink, fill), over(ground, fill)];
        if (ground[3] > 0.99) filled ??= layer;
      }
      // An element with no opacity yet is judged as it will be once it has faded in.
      const opacity = Number(getComputedStyle(above).opacity) || 1;
      [ink, ground] = [fade(ink, opacity), fade(ground, opacity)];
      if (!pictured && !filled) veil *= opacity;
    }
    [ink, ground] = [over(ink, canvas), over(ground, canvas)];
    return { ink: toRgba(ink), ground: toRgba(ground), pictured, filled, veil, dropsFill };
  };

  const elements = elementsIn(document);
  const backdrops = elements
    .filter((element) => {
      const style = getComputedStyle(element);
      if (element.matches("img, video, canvas, svg")) return true;
      const isPainted = style.backgroundImage !== "none" || parse(style.backgroundColor)[3] > 0;
      return isPainted && /absolute|fixed/.test(style.position) && !savesInk(style);
    })
    .map((element) => ({ element, box: element.getBoundingClientRect() }));
  const backdropOf = (element: Element, filled: Element | undefined): Element | undefined => {
    const { left, top, width, height } = element.getBoundingClientRect();
    const [x, y] = [left + width / 2, top + height / 2];
    return backdrops.find(
      ({ element: other, box }) =>
        x > box.left &&
        x < box.right &&
        y > box.top &&
        y < box.bottom &&
        !other.contains(element) &&
        !element.contains(other) &&
        (filled?.contains(other) ?? true),
    )?.element;
  };

  const positions = new Map<Element | undefined, number>(elements.map((element, index) => [element, index]));
  const survey: Survey = { samples: [], nodes: [] };
  for (const element of elements) {
    const highlight = element.closest(selector);
    if (!highlight || element.closest(".highlight-skip, script, style") || element instanceof SVGElement) {
      continue;
    }
    const node = [...element.childNodes].find(
      (child) => child instanceof Text && /[\p{L}\p{N}]/u.test(child.data),
    );
    const isShown = element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
    const ownInk = toRgba(inkOf(element));
    if (!(node instanceof Text) || ownInk.a === 0) continue;
    if (!isShown && (isPrint || !element.closest(foldedSelector))) continue;
    const { ink, ground, pictured, filled, veil, dropsFill } = paintOf(element);
    const behind = pictured ?? (isShown ? backdropOf(element, filled) : undefined);
    const around = paintOf(parentOf(highlight) ?? highlight);
    const number = highlight.getAttribute(numberAttribute);
    const place = behind ? [positions.get(behind), positions.get(element)] : [];
    survey.nodes.push(node);
    survey.samples.push({
      number: number === null ? undefined : Number(number),
      text: node.data.trim(),
      ink,
      ownInk: { ...ownInk, a: ownInk.a * veil },
      ground,
      isPlain: !behind,
      looksAsPainted: !isPrint || (filled !== undefined && !dropsFill),
      kind: JSON.stringify([ink, ground, isShown, filled === highlight || positions.get(filled), place]),
      around: { ink: around.ink, ground: around.ground },
    });
  }
  return survey;
}
