import { setTimeout as sleep } from "node:timers/promises";
import type { Page as Tab, Request } from "playwright-core";
import { untilDrawn, untilStill } from "./in-page/waiting.js";
import type { ServedFile } from "./site-server.js";

export interface View {
  isDark?: boolean;
  isPrint?: boolean;
}

/** What happened while a page loaded. */
export interface Loading {
  /** The page tried to send the reader to another page. */
  redirects: boolean;
  failed: Request[];
}

/** reveal.js lays its slides out for paper only when the address says so: https://revealjs.com/pdf-export/ */
const SLIDES_FOR_PRINT = "?print-pdf&pdfSeparateFragments=false";
const POLL_MS = 25;
/** Ends the wait for a page that keeps a connection open. */
const MAX_POLLS_FOR_REQUESTS = 120;

export function hasScripts(html: string): boolean {
  return /<script[\s>]|\sonload=/i.test(html);
}

export function isRevealDeck(html: string): boolean {
  return /<\w+\s[^<>]*class=["']?(?:[\w -]* )?reveal["'\s>]/.test(html) && hasScripts(html);
}

/** Loads a page, and waits until its scripts, fonts, images and formulas have come to rest. */
export async function loadPage(tab: Tab, url: string, content: ServedFile, view: View): Promise<Loading> {
  const loading: Loading = { redirects: false, failed: [] };
  const pending = new Set<Request>();
  tab.on("request", (request) => pending.add(request));
  tab.on("requestfinished", (request) => pending.delete(request));
  tab.on("requestfailed", (request) => {
    pending.delete(request);
    loading.failed.push(request);
  });
  tab.on("response", (response) => {
    if (response.status() >= 400) loading.failed.push(response.request());
  });
  let hasArrived = false;
  await tab.route("**/*", (route) => {
    const request = route.request();
    if (!request.isNavigationRequest() || request.frame() !== tab.mainFrame()) return route.continue();
    loading.redirects = hasArrived;
    // Status 204 (No Content) keeps the browser on the page.
    if (hasArrived) return route.fulfill({ status: 204 });
    hasArrived = true;
    return url.startsWith("file:") ? route.fulfill(content) : route.continue();
  });

  const printsSlides = view.isPrint === true && isRevealDeck(content.body);
  await tab.goto(url + (printsSlides ? SLIDES_FOR_PRINT : ""), { waitUntil: "commit", timeout: 0 });
  // A page that tries to leave sends no load event.
  while (!(await tab.evaluate(() => document.readyState === "complete"))) await sleep(POLL_MS);
  if (view.isPrint) await tab.emulateMedia({ media: "print" });
  if (hasScripts(content.body)) {
    for (let polls = 0; pending.size > 0 && polls < MAX_POLLS_FOR_REQUESTS; polls++) await sleep(POLL_MS);
    await tab.evaluate(untilStill);
  }
  await tab.evaluate(untilDrawn, printsSlides);
  return loading;
}
