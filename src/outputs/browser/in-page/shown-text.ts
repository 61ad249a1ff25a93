/** The text of a page once its scripts have run. */
export interface LiveText {
  /** The classes of the numbered elements that are still there. */
  classesByNumber: Record<string, string[]>;
  /** The numbers of the elements in a shadow root that has no copy of our styles. */
  unreached: number[];
  /** The text outside highlights, without white space. */
  plainText: string;
  /** The visible paragraphs and cells that may hold a marker or a hashtag, without their code. */
  passages: { text: string; isCell: boolean }[];
  block: "applied" | "refused" | "gone";
}

export interface TextSearch {
  numberAttribute: string;
  /** Selects highlights, also those that a script has made. */
  selector: string;
  /** Selects the parts that are hidden until the reader turns to them. */
  foldedSelector: string;
  gap: string;
}

export function readLiveText({ numberAttribute, selector, foldedSelector, gap }: TextSearch): LiveText {
  const HIDDEN = "script, style, template, noscript, textarea, title, datalist, iframe";
  const VERBATIM = `pre, code, kbd, samp, xmp, listing, math, text, mjx-container, .katex, .math, .arithmatex,
    .stemblock, .highlight-skip`;
  const classesByNumber: LiveText["classesByNumber"] = {};
  const passages: LiveText["passages"] = [];
  const unreached: number[] = [];
  let plainText = "";

  const lacksStyles = (root: Node): boolean =>
    root instanceof ShadowRoot &&
    root.adoptedStyleSheets.length === 0 &&
    !root.querySelector("style[data-highlight-html], [data-hh-inline]");

  const read = (element: Element, line: { text: string }, isTagged: boolean, isVerbatim: boolean): void => {
    if (element.matches(HIDDEN)) return;
    const number = element.getAttribute(numberAttribute);
    if (number !== null) (classesByNumber[number] ??= []).push(...element.classList);
    if (number !== null && lacksStyles(element.getRootNode())) unreached.push(Number(number));
    const startsTag = element.matches(selector);
    const startsVerbatim = element.matches(VERBATIM);
    if (startsTag) plainText += gap;
    if (startsVerbatim) line.text += "\uFFFC";
    if (element.localName === "br") line.text += "\n";
    const { display } = getComputedStyle(element);
    const own = display === "inline" ? line : { text: "" };
    const isShown =
      display === "contents" ||
      element.checkVisibility({ visibilityProperty: true }) ||
      element.closest(foldedSelector) !== null;
    for (const node of [...(element.shadowRoot?.childNodes ?? []), ...element.childNodes]) {
      if (node instanceof Element) read(node, own, isTagged || startsTag, isVerbatim || startsVerbatim);
      if (!(node instanceof Text)) continue;
      if (!isTagged && !startsTag) plainText += node.data.replace(/\s+/g, "");
      if (isShown && !isVerbatim && !startsVerbatim) own.text += node.data;
    }
    if (own !== line && /#|[{<]\./.test(own.text)) {
      passages.push({ text: own.text, isCell: element.closest("td, th") !== null });
    }
  };
  read(document.documentElement, { text: "" }, false, false);

  const style = document.querySelector<HTMLStyleElement>("style[data-highlight-html]");
  const block = !style || style.disabled ? "gone" : style.sheet ? "applied" : "refused";
  return { classesByNumber, unreached, plainText, passages, block };
}
