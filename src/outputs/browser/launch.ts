import type { Browser } from "playwright-core";
import { HighlightError, messageOf } from "../../base/diagnostics.js";
import { findBrowser } from "./find-browser.js";

/** What Chromium says where the system, such as a container, allows it no sandbox. */
const NO_SANDBOX = /No usable sandbox|sandboxing failed|Failed to move to new namespace|SUID sandbox helper/i;

export async function launchBrowser(): Promise<Browser> {
  const executablePath = findBrowser();
  const { chromium } = await import("playwright-core");
  // Signals belong to the program that calls us.
  const signals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
  const launch = (chromiumSandbox: boolean): Promise<Browser> =>
    chromium.launch({ executablePath, chromiumSandbox, ...signals });
  try {
    if (process.getuid?.() === 0) return await launch(false);
    return await launch(true).catch((error: unknown) => {
      if (!NO_SANDBOX.test(messageOf(error))) throw error;
      return launch(false);
    });
  } catch (error) {
    const remedy = "set CHROME_PATH to a Chrome, Edge or Chromium that runs";
    throw new HighlightError(
      "browser-failed",
      `${executablePath} did not start (${causeOf(error)}); ${remedy}`,
    );
  }
}

/** Playwright's message, without the name of its method and its log. */
export function causeOf(error: unknown): string {
  return messageOf(error).replace(/^\w+\.\w+: |\n[^]*/g, "");
}
