import type { Rgba } from "../../../styling/color/rgba.js";
import type { TextSearch } from "./shown-text.js";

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
  /** The text node of each sample, or the element that draws a glyph of a formula. */
  nodes: (Text | Element)[];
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

export function takeSamples({ numberAttribute, selector, foldedSelector }: TextSearch): Survey {
  type Channels = [r: number, g: number, b: number, alpha: number];
  const CLEAR: Channels = [0, 0, 0, 0];
  /** MathJax draws its glyphs without text, and like KaTeX hides a copy of the formula for screen readers. */
  const GLYPH = "mjx-c, :is(.MathJax, .MathJax_SVG) use";
  const SPOKEN = "mjx-assistive-mml, .MJX_Assistive_MathML, .katex-mathml";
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

  const isPainted = (style: CSSStyleDeclaration): boolean =>
    style.backgroundImage !== "none" || parse(style.backgroundColor)[3] > 0;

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

  const lineOf = (node: Text | Element): DOMRect | undefined => {
    if (node instanceof Element) return node.getClientRects()[0];
    const range = document.createRange();
    range.selectNodeContents(node);
    return [...range.getClientRects()].find(({ width }) => width > 0);
  };
  /** An inline box paints only a strip as high as its font, which must cover the middle half of the line. */
  const stripCovers = (inline: Element, { x, y, width, height }: DOMRect): boolean =>
    [...inline.getClientRects()].some(
      ({ left, right, top, bottom }) =>
        left <= x + width / 2 &&
        x + width / 2 <= right &&
        top <= y + height / 4 &&
        y + height * 0.75 <= bottom,
    );

  /** With the `line` of a text, the fills that are not behind that line are left out. */
  const paintOf = (element: Element, line?: DOMRect): Paint => {
    // An inline box has a rectangle for a block inside it, but paints nothing there.
    let isInBlock = false;
    let [ink, ground] = [inkOf(element), CLEAR];
    let pictured: Element | undefined;
    let filled: Element | undefined;
    let [veil, dropsFill] = [1, false];
    for (let above: Element | null = element; above; above = parentOf(above)) {
      // reveal.js keeps a slide's background apart from the slide.
      const slide = (above as { slideBackgroundElement?: Element }).slideBackgroundElement;
      for (const layer of slide ? [above, ...slide.children, slide] : [above]) {
        const style = getComputedStyle(layer);
        if (style.display !== "inline" || layer instanceof SVGElement) {
          if (style.display !== "contents") isInBlock = !/^(?:inline|math|ruby)/.test(style.display);
        } else if (
          line &&
          layer !== element &&
          isPainted(style) &&
          (isInBlock || !stripCovers(layer, line))
        ) {
          continue;
        }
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
      return isPainted(style) && /absolute|fixed/.test(style.position) && !savesInk(style);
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
    if (!highlight || element.closest(`.highlight-skip, script, style, ${SPOKEN}`)) continue;
    const isGlyph = element.matches(GLYPH);
    if (element instanceof SVGElement && !isGlyph) continue;
    const node = isGlyph
      ? element
      : [...element.childNodes].find(
          (child): child is Text => child instanceof Text && /[\p{L}\p{N}]/u.test(child.data),
        );
    const isShown = element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
    const ownInk = toRgba(inkOf(element));
    if (!node || ownInk.a === 0) continue;
    if (!isShown && (isPrint || !element.closest(foldedSelector))) continue;
    const { ink, ground, pictured, filled, veil, dropsFill } = paintOf(
      element,
      isShown ? lineOf(node) : undefined,
    );
    const behind = pictured ?? (isShown ? backdropOf(element, filled) : undefined);
    const around = paintOf(parentOf(highlight) ?? highlight);
    const number = highlight.getAttribute(numberAttribute);
    const place = behind ? [positions.get(behind), positions.get(element)] : [];
    survey.nodes.push(node);
    survey.samples.push({
      number: number === null ? undefined : Number(number),
      text: (isGlyph ? (element.closest(".MathJax, .MathJax_SVG") ?? highlight) : node).textContent.trim(),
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
