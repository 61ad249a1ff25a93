import path from "node:path";
import { expect } from "vitest";
import { project, ROOT, tools } from "./project.js";

export const R_PACKAGE = path.join(ROOT, "r", "highlight.html");

/** Installs our R package into a scratch library. Give the result to R as `R_LIBS`. */
export function installRPackage() {
  const { folder, exec } = project();
  const R = path.join(path.dirname(tools.rmarkdown), "R");
  const { status, stderr } = exec(R, [
    "CMD",
    "INSTALL",
    "--no-docs",
    "--no-test-load",
    "-l",
    folder,
    R_PACKAGE,
  ]);
  expect(status, stderr).toBe(0);
  return folder;
}
