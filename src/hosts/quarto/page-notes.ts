import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { readTextFile } from "../../base/files/read.js";
import type { SearchResult } from "../../base/unmatched-names.js";
import { installVariables } from "../../sources/programs.js";
import type { Tag } from "../../styling/tags/tag.js";

/* Quarto starts the filter once for each page. What concerns the whole project waits here for the last step. */

export interface PageNotes {
  defined: Tag[];
  used: Tag[];
  /** What the project's rules and selectors looked for. */
  searches: SearchResult[];
}

/** The extension's post-render.lua reads this, and so need not look for Node and this package again. */
const INSTALL_FILE = "install.json";

const notesFolderOf = (project: string): string => path.join(project, ".quarto", "highlight-html");

/** `page` names the source and the format, so that a new render replaces the notes of one that was cut short. */
export function leaveNotes(project: string, page: string, notes: PageNotes): void {
  const folder = notesFolderOf(project);
  const { HIGHLIGHT_HTML_NODE: node, HIGHLIGHT_HTML_HOME: home } = installVariables();
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, INSTALL_FILE), JSON.stringify({ node, home }));
  fs.writeFileSync(path.join(folder, createHash("sha256").update(page).digest("hex")), JSON.stringify(notes));
}

export function takeNotes(project: string): PageNotes[] {
  const folder = notesFolderOf(project);
  const notes = fs
    .readdirSync(folder)
    .filter((name) => name !== INSTALL_FILE)
    .map((name) => JSON.parse(readTextFile(path.join(folder, name))) as PageNotes);
  fs.rmSync(folder, { recursive: true });
  return notes;
}
