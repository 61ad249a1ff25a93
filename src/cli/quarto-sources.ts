import path from "node:path";
import type { Warning } from "../base/diagnostics.js";
import { isPageName, PIPE } from "../base/files/paths.js";
import {
  formatsTables,
  hasMatches,
  makesEdition,
  type OptionLayers,
  resolveOptions,
} from "../base/options/options.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import { quartoOutputs, quartoRoot } from "../run/quarto-render.js";
import type { Session } from "../run/session.js";
import type { Job } from "../sources/job.js";
import { readFrontMatter } from "../sources/markdown/front-matter.js";
import { loadMarkdown } from "../sources/markdown/page-template.js";
import { quartoSourcesIn, readQuartoSource, unusedOptionsOf } from "../sources/quarto-project.js";

/* For `--quarto`: what the sources of Quarto's outputs ask for. */

const projectFolder = (): string => path.resolve(process.env.QUARTO_PROJECT_DIR ?? ".");

/** Gives a function from an output to its sources. A book's PDF has the title's name, and comes from all of them. */
function sourceFinder(): (output: string) => string[] {
  const project = projectFolder();
  const sources = quartoSourcesIn(project);
  const byOutput = new Map(
    sources.map((file) => {
      const named = /^\s*output-file:\s*["']?([^"'\r\n]+)/m.exec(readQuartoSource(file).text)?.[1]?.trim();
      return [stemOf(path.relative(project, named ? path.join(path.dirname(file), named) : file)), file];
    }),
  );
  return (output) => {
    const own = byOutput.get(stemOf(path.relative(quartoRoot() ?? project, output)));
    return own === undefined ? (isPageName(output) ? [] : sources) : [own];
  };
}

function stemOf(file: string): string {
  return file.replace(/\.[a-z]\w{1,4}$/i, "");
}

/** Gives each page the options in its source's metadata. */
export function withQuartoOptions(jobs: readonly Job[]): Job[] {
  const sourcesOf = sourceFinder();
  return jobs.map((job) => {
    const [source] = sourcesOf(path.resolve(job.sources[0]));
    const options = source === undefined ? undefined : unusedOptionsOf(source, projectFolder());
    return options ? { ...job, origin: { options } } : job;
  });
}

/** Warns of each PDF, Word file or other output that should have had colours. They can no longer be added. */
export async function warnOfOtherOutputs(session: Session, layers: OptionLayers): Promise<Warning[]> {
  const outputs = quartoOutputs().filter((output) => !isPageName(output));
  if (outputs.length === 0) return [];
  const sourcesOf = sourceFinder();
  const wantsColours = async (file: string): Promise<boolean> => {
    const own = unusedOptionsOf(file, projectFolder());
    if (!own) return false;
    const options = resolveOptions(layers, own);
    if (formatsTables(options) || hasMatches(options) || makesEdition(options)) return true;
    const { page } = loadMarkdown(
      { sources: [file], output: PIPE },
      { flags: {}, config: {} },
      () => readFrontMatter(readQuartoSource(file)).text,
    );
    return (await session.pipelineFor(options)).process(page, new UnmatchedNames()).counts.tagged > 0;
  };
  const warnings: Warning[] = [];
  for (const file of outputs) {
    const wishes = await Promise.all(sourcesOf(file).map(wantsColours));
    const message =
      'a post-render step reaches only pages, so this file has no colours and keeps its markers; use the extension, "filters: [highlight-html]"';
    if (wishes.includes(true)) warnings.push({ code: "visible-marker", message, file, line: 1, column: 1 });
  }
  return warnings;
}
