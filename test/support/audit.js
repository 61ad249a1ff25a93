import { afterAll, beforeAll, vi } from "vitest";
import { Session } from "../../src/run/session.ts";
import { tools } from "./project.js";

/** One offline browser for the audits of a file. Gives a function from a page or source to its warnings. */
export function useAudit(options = {}) {
  const session = new Session({ flags: { ...options, audit: true, check: true } });
  beforeAll(async () => {
    vi.stubEnv("CHROME_PATH", tools.chromium);
    const browser = await (await session.openBrowser()).viewer.start();
    // A renderer's page may link scripts on the web, and tests stay on this machine.
    const newPage = browser.newPage.bind(browser);
    browser.newPage = (settings) => newPage({ ...settings, offline: true });
  });
  afterAll(() => session.close());
  return async (file) => {
    const [{ warnings }] = await session.prepare({ sources: [file], output: file.replace(/\.md$/, ".html") });
    return warnings;
  };
}
