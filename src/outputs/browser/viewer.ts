import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page as Tab } from "playwright-core";
import { HighlightError } from "../../base/diagnostics.js";
import { isInside } from "../../base/files/paths.js";
import { blameTemporaryFolder } from "../../base/files/temporary-folder.js";
import { MAX_BROWSER_WORK_SECONDS, MAX_LOAD_SECONDS } from "../../base/limits.js";
import { contentTypeOfPage } from "../../base/loopback.js";
import type { PageText } from "../../page/draft.js";
import { causeOf, launchBrowser } from "./launch.js";
import { type Loading, loadPage, type View } from "./load-page.js";
import { SiteServer } from "./site-server.js";

/** A site's output folder, and its source folder, which has the files that `-o` does not copy. */
export interface Site {
  output: string;
  source: string;
}

/** A page's text, and the file in whose place it is shown. */
export interface ShownPage extends PageText {
  file: string;
}

const VIEWPORT = { width: 1280, height: 900 };
const CLIMBING_LINK = /<(?:link|script)\s[^<>]*?(?:href|src)=["']?((?:\.\.\/)+)/gi;

/** One browser for all the pages of a run. */
export class Viewer {
  private browser: Promise<Browser> | undefined;
  private closing: Promise<void> | undefined;
  private readonly servers = new Map<Site, SiteServer>();

  constructor(
    private readonly sites: readonly Site[] = [],
    private readonly loadSeconds = MAX_LOAD_SECONDS,
  ) {}

  async start(): Promise<Browser> {
    if (this.closing) throw new HighlightError("browser-failed", "the browser has been closed");
    return (this.browser ??= launchBrowser());
  }

  /** Shows a page in a tab that remembers nothing of earlier ones, such as a theme's stored choice. */
  async visit<T>(page: ShownPage, view: View, use: (tab: Tab, loading: Loading) => Promise<T>): Promise<T> {
    const browser = await this.start();
    try {
      const content = { body: page.text, contentType: contentTypeOfPage(page.isXml) };
      const site = this.sites.find(({ output }) => holdsPage(output, page));
      const url = site
        ? await this.serverOf(site).show(path.relative(site.output, page.file), content)
        : pathToFileURL(page.file).href;
      const tab = await browser.newPage({
        viewport: VIEWPORT,
        colorScheme: view.isDark ? "dark" : "light",
        acceptDownloads: false,
      });
      try {
        const loading = await within(this.loadSeconds, "load", loadPage(tab, url, content, view));
        return await within(MAX_BROWSER_WORK_SECONDS, "answer", use(tab, loading));
      } finally {
        await tab.close();
      }
    } catch (error) {
      if (error instanceof HighlightError) throw error;
      const reason = `the browser could not show this page: ${causeOf(error)}`;
      blameTemporaryFolder(reason);
      throw new HighlightError("browser-failed", reason);
    }
  }

  /** Ends the browser and removes its profile. A second call waits for the first. */
  close(): Promise<void> {
    for (const server of this.servers.values()) server.close();
    return (this.closing ??= Promise.resolve(this.browser).then(
      (browser) => browser?.close(),
      () => undefined,
    ));
  }

  private serverOf(site: Site): SiteServer {
    const server = this.servers.get(site) ?? new SiteServer([site.output, site.source]);
    this.servers.set(site, server);
    return server;
  }
}

/** A page that links a style or script above `root` belongs to a larger site, and must be opened as a file. */
function holdsPage(root: string, { file, text }: ShownPage): boolean {
  const climbs = Array.from(text.matchAll(CLIMBING_LINK), ([, steps = ""]) => steps);
  return [".", ...climbs].every((steps) => isInside(path.resolve(path.dirname(file), steps), root));
}

async function within<T>(seconds: number, verb: string, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const reason = `the page did not ${verb} within ${seconds} seconds; look for a script that never ends, or a server that does not reply`;
    timer = setTimeout(() => {
      reject(new HighlightError("page-timeout", reason));
    }, seconds * 1000);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
