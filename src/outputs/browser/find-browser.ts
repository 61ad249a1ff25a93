import fs from "node:fs";
import path from "node:path";
import { HighlightError } from "../../base/diagnostics.js";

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

/** The user's own Chrome, Edge or Chromium. None is ever downloaded. */
export function findBrowser(): string {
  const named = process.env.CHROME_PATH;
  const found = (named ? [named] : placesOfBrowsers(process.platform, process.env)).find(isProgram);
  if (found !== undefined) return path.resolve(found);
  const remedy = named
    ? `CHROME_PATH names ${named}, which is not a program`
    : "install one, or set CHROME_PATH to its program";
  throw new HighlightError("browser-missing", `PDF and --audit need Chrome, Edge or Chromium; ${remedy}`);
}

/** In the order of preference. */
export function placesOfBrowsers(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  const paths = platform === "win32" ? path.win32 : path.posix;
  const within = (folders: (string | undefined)[], names: string[]): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? paths.join(folder, name) : [])));
  const commands = COMMANDS.map((name) => (platform === "win32" ? `${name}.exe` : name));
  const onPath = within((env.PATH ?? "").split(paths.delimiter), commands);
  if (platform === "win32") {
    return [...onPath, ...within([env.LOCALAPPDATA, env.PROGRAMFILES, env["PROGRAMFILES(X86)"]], ON_WINDOWS)];
  }
  if (platform !== "darwin") return onPath;
  const programs = ON_MACOS.map((name) => `${name}.app/Contents/MacOS/${name}`);
  return [...onPath, ...within(["/Applications", env.HOME && `${env.HOME}/Applications`], programs)];
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
