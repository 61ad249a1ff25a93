import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { findTools } from "./tools.js";

const HINTS = {
  chromium: " Put Chromium or Chrome on PATH, or set CHROME_PATH.",
  themes: " For the themes, run npm ci in test/styling/themes.",
  currentHosts: " For Node 24 and the current hosts, run npm ci in test/hosts/sites/current, on Linux x64.",
  tablePackages: " For gt and the other table packages, run .ci/r-packages.",
  windowsNode: " For Node for Windows, run npm ci in test/cli/windows.",
};

function findToolsOrSay() {
  const tools = findTools();
  const missing = Object.keys(tools).filter((name) => !tools[name]);
  if (missing.length > 0) {
    const hint = missing.map((name) => HINTS[name] ?? "").join("");
    // Quarto is in none of the registries that CI installs from.
    const needed = process.env.CI === "true" ? missing.filter((name) => name !== "quarto") : [];
    if (needed.length > 0) throw new Error(`CI needs these programs: ${needed.join(", ")}.${hint}`);
    console.warn(`Not found: ${missing.join(", ")}. The tests that need them are skipped.${hint}`);
  }
  return tools;
}

export default function setup(project) {
  // The quick run counts every outside program as absent.
  project.provide("tools", project.getProvidedContext().isQuick ? {} : findToolsOrSay());
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "highlight-html-test-")));
  project.provide("scratch", scratch);
  return () => fs.rmSync(scratch, { recursive: true, force: true });
}
