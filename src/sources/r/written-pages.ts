import fs from "node:fs";
import path from "node:path";
import type { Warning } from "../../base/diagnostics.js";
import { fileError } from "../../base/files/errors.js";
import { isPageName } from "../../base/files/paths.js";
import { identityOf, readFile, statOf } from "../../base/files/read.js";
import type { RRendering } from "./run-r.js";

/** The pages that a rendering wrote, by name within the output's folder. The main one comes first. */
interface WrittenPages {
  pages: Map<string, Buffer>;
  warnings: Warning[];
}

type Render = (output: string) => Promise<RRendering>;

const BY_BOOKDOWN = /<meta name="generator" content="bookdown/;

/**
 * R has to write under the page's real name, since figures, libraries and knitr's cache are stored by it.
 * The earlier files are then put back, so that a later failure leaves no half-finished page.
 */
export async function renderInPlace(source: string, output: string, render: Render): Promise<WrittenPages> {
  try {
    fs.mkdirSync(path.dirname(output), { recursive: true });
  } catch (error) {
    throw fileError(error, "write", output);
  }
  const before = new Map<string, { stats: fs.Stats; bytes: Buffer }>();
  for (const file of candidatesFor(source, output)) {
    before.set(file, { stats: fs.statSync(file), bytes: readFile(file).bytes });
  }
  const changedFiles = (): string[] =>
    candidatesFor(source, output).filter((file) => statOf(file)?.mtimeMs !== before.get(file)?.stats.mtimeMs);
  try {
    const { main, warnings } = await render(output);
    const files = [main, ...changedFiles()];
    return { pages: new Map(files.map((file) => [path.basename(file), readFile(file).bytes])), warnings };
  } finally {
    for (const file of changedFiles()) {
      const earlier = before.get(file);
      if (earlier) {
        fs.writeFileSync(file, earlier.bytes);
        fs.utimesSync(file, earlier.stats.atime, earlier.stats.mtime);
      } else fs.rmSync(file, { force: true });
    }
  }
}

/** The files that R may write: the page, its notebook, and a book's chapters, which may lie beside the source. */
function candidatesFor(source: string, output: string): string[] {
  const { dir, name } = path.parse(path.resolve(output));
  const chapters = [...new Set([dir, path.dirname(source)].map(identityOf))]
    .flatMap((folder) => fs.readdirSync(folder).map((entry) => path.join(folder, entry)))
    .filter((file) => isPageName(file) && statOf(file)?.isFile() && BY_BOOKDOWN.test(headOf(file)));
  const named = [output, path.join(dir, `${name}.nb.html`)].filter((file) => statOf(file)?.isFile());
  return [...new Set([...named.map(identityOf), ...chapters])];
}

function headOf(file: string): string {
  const head = Buffer.alloc(4096);
  try {
    const descriptor = fs.openSync(file, "r");
    fs.readSync(descriptor, head);
    fs.closeSync(descriptor);
  } catch {
    // R cannot have written a page that we may not read.
  }
  return head.toString("latin1");
}
