import { chosen, create, find, setText } from "./dom.js";
import { applyMode, type PreviewMode } from "./modes.js";

/** Each result loads in an unseen frame, which then takes the shown one's place and scroll position. */
export class PreviewFrame {
  private path: string | undefined;
  private shown: HTMLIFrameElement | undefined;
  private loading: HTMLIFrameElement | undefined;

  constructor() {
    find("#modes", HTMLElement).addEventListener("change", () => {
      if (this.path !== undefined) this.show(this.path);
    });
  }

  show(path: string): void {
    const mode = chosen("mode") as PreviewMode;
    const frame = create("iframe", { title: "Preview", className: "loading", referrerPolicy: "no-referrer" });
    // Never add `allow-scripts`: with the same origin, the page could then reach the editors and the token.
    frame.sandbox.add("allow-same-origin");
    frame.dataset.mode = mode;
    frame.src = path;
    const reveal = this.reveal.bind(this, frame, mode);
    frame.addEventListener("load", reveal, { once: true });
    this.loading?.remove();
    this.loading = frame;
    this.path = path;
    find("#stage", HTMLElement).append(frame);
  }

  private reveal(frame: HTMLIFrameElement, mode: PreviewMode): void {
    this.loading = undefined;
    // The frame shows the browser's error page, whose document cannot be read. The last good preview stays.
    if (!frame.contentDocument) {
      frame.remove();
      return;
    }
    const view = frame.contentWindow as typeof window;
    setText("#mode-note", applyMode(view, mode));
    view.document.addEventListener("click", stayOnPage);
    const earlier = this.shown?.contentDocument?.defaultView;
    view.scrollTo({ left: earlier?.scrollX, top: earlier?.scrollY, behavior: "instant" });
    if (earlier) showNewTags(view, earlier.document);
    this.shown?.remove();
    this.shown = frame;
    frame.className = "shown";
  }
}

/** In a long page, a new marker or rule mostly colours something out of sight. Scrolls there if so. */
function showNewTags(view: Window, earlier: Document): void {
  const taggedIn = (page: Document): Element[] => Array.from(page.querySelectorAll('[class*="hh-"]'));
  const keyOf = (element: Element): string => `${element.classList.value} ${element.textContent}`;
  const [before, after] = [taggedIn(earlier).map(keyOf), taggedIn(view.document)];
  const unmatched = new Map<string, number>();
  for (const key of before) unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
  const isNew = (element: Element): boolean => {
    const left = unmatched.get(keyOf(element)) ?? 0;
    unmatched.set(keyOf(element), left - 1);
    return left <= 0;
  };
  const boxes = after
    .filter(isNew)
    .map((element) => element.getBoundingClientRect())
    .filter(({ height }) => height > 0);
  if (!boxes[0] || boxes.some(({ top, bottom }) => bottom > 0 && top < view.innerHeight)) return;
  view.scrollBy({ top: boxes[0].top - view.innerHeight / 3, behavior: "instant" });
}

/** A link to another page would end on an error page. */
function stayOnPage(event: MouseEvent): void {
  const href = (event.target as Element).closest("a, area")?.getAttribute("href");
  if (typeof href === "string" && !href.startsWith("#")) event.preventDefault();
}
