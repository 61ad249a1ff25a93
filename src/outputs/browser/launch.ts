import path from "node:path";
import type { Browser } from "playwright-core";
import { HighlightError, messageOf } from "../../base/diagnostics.js";
import { findProgram, foldersOnPath, isProgram } from "../../base/files/find-program.js";
import { blameTemporaryFolder } from "../../base/files/temporary-folder.js";

const COMMANDS = [
  "google-chrome",
  "google-chrome-stable",
  "chromium",
  "chromium-browser",
  "microsoft-edge",
  "microsoft-edge-stable",
  "chrome",
  "msedge",
];
const ON_WINDOWS = [
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
  "Chromium/Application/chrome.exe",
];
const ON_MACOS = ["Google Chrome", "Microsoft Edge", "Chromium"];

/** What Chromium says where the system, such as a container, allows it no sandbox. */
const NO_SANDBOX = /No usable sandbox|sandboxing failed|Failed to move to new namespace|SUID sandbox helper/i;

export async function launchBrowser(): Promise<Browser> {
  const executablePath = findBrowser();
  const { chromium } = await import("playwright-core");
  // Ctrl-C and other signals are left to the calling program.
  const signals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
  const launch = (chromiumSandbox: boolean): Promise<Browser> =>
    chromium.launch({ executablePath, chromiumSandbox, ...signals });
  try {
    // Chromium refuses to run its sandbox as root.
    if (process.getuid?.() === 0) return await launch(false);
    return await launch(true).catch((error: unknown) => {
      if (!NO_SANDBOX.test(messageOf(error))) throw error;
      return launch(false);
    });
  } catch (error) {
    blameTemporaryFolder(`the browser did not start: ${causeOf(error)}`);
    const reason = `${executablePath} did not start (${causeOf(error)}); set CHROME_PATH to a Chrome, Edge or Chromium that runs`;
    throw new HighlightError("browser-failed", reason);
  }
}

/** Playwright's message, without the name of its method and its log. */
export function causeOf(error: unknown): string {
  return messageOf(error).replace(/^\w+\.\w+: |\n[^]*/g, "");
}

/** The user's own Chrome, Edge or Chromium. None is ever downloaded. */
function findBrowser(): string {
  const named = process.env.CHROME_PATH;
  // An empty entry of PATH would start a browser from the working directory.
  const folders = foldersOnPath().filter(Boolean);
  const onPath = COMMANDS.flatMap((name) => findProgram(name, folders) ?? []);
  const candidates = named ? [named] : [...onPath, ...placesOfBrowsers(process.platform, process.env)];
  const found = candidates.find(isProgram);
  if (found !== undefined) return path.resolve(found);
  const remedy = named
    ? `CHROME_PATH names ${named}, which is not a program`
    : "install one, or set CHROME_PATH to its program";
  throw new HighlightError("browser-missing", `PDF and --audit need Chrome, Edge or Chromium; ${remedy}`);
}

/** Where installers put a browser, in the order of preference. */
export function placesOfBrowsers(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  const paths = platform === "win32" ? path.win32 : path.posix;
  const within = (folders: (string | undefined)[], names: string[]): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? paths.join(folder, name) : [])));
  if (platform === "win32") {
    return within([env.LOCALAPPDATA, env.PROGRAMFILES, env["PROGRAMFILES(X86)"]], ON_WINDOWS);
  }
  if (platform !== "darwin") return [];
  const programs = ON_MACOS.map((name) => `${name}.app/Contents/MacOS/${name}`);
  return within(["/Applications", env.HOME && `${env.HOME}/Applications`], programs);
}
