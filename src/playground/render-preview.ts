import path from "node:path";
import { countOf, excerpt } from "../base/diagnostics.js";
import { kindOfSource } from "../base/files/paths.js";
import { statOf } from "../base/files/read.js";
import { type FileOptions, listOf, resolveOptions } from "../base/options/options.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import { Pipeline } from "../pipeline.js";
import { type Job, type LoadedPage, pathsOf } from "../sources/job.js";
import { loadMarkdown } from "../sources/markdown/page-template.js";
import { type TextColors, textColorsOf } from "../styling/color/contrast.js";
import { namedFiles } from "./named-files.js";
import { ProblemPlacer } from "./problem-notes.js";
import type { Edits, Problem, Recipe } from "./protocol.js";
import { recipeFor } from "./recipe.js";
import { readMatchLines, readRuleLines, type RuleLine } from "./rule-lines.js";
import { checkPaths, editedStyles, readerOf } from "./styles.js";
import type { Workspace } from "./workspace.js";

export interface RenderRequest {
  workspace: Workspace;
  edits: Edits;
  /** The files and folders that styles may load. Missing only for the user's own files, as they were at the start. */
  allowed?: readonly string[];
}

export interface Preview {
  html: string;
  isXml: boolean;
  /** The files that may be served with the page. */
  named: ReadonlySet<string>;
}

export interface Rendering {
  problems: Problem[];
  /** The stylesheets and load paths that were used, even if they failed. */
  styleInputs: string[];
  result?: { preview: Preview; tagged: number; recipe: Recipe; colors: TextColors };
}

/** Takes the editors' contents through the pipeline, as the command would take them from files. */
export async function render({ workspace, edits, allowed }: RenderRequest): Promise<Rendering> {
  const { file } = workspace;
  const styles = editedStyles(workspace.styleFiles, edits.styles);
  const readTags = readerOf(styles, allowed);
  const styleInputs: string[] = [];
  const noteInput = (input: string): void => {
    if (statOf(input)?.isFile()) styleInputs.push(input);
  };
  let rules: RuleLine[] = [];
  const matches = readMatchLines(edits.matches);
  const placer = (): ProblemPlacer => new ProblemPlacer(file, edits.text, styles, rules, matches);
  try {
    rules = readRuleLines(edits.rules);
    const given: FileOptions = {
      ...(styles.length > 0 && { tags: styles.map(({ value }) => value) }),
      ...(rules.length > 0 && { rules: rules.map(({ entry }) => entry) }),
      ...(matches.length > 0 && { match: matches.map(({ source }) => source) }),
      ...workspace.flags,
    };
    const { page, options } = load(workspace, edits.text, given);
    if (allowed) checkPaths(options, allowed);
    styleInputs.push(...listOf(options.loadPath));

    // No cache: each keystroke would push a useful entry out of it.
    const pipeline = await Pipeline.create({ ...options, cache: false }, noteInput, readTags);
    const unmatched = new UnmatchedNames();
    const { result, counts, warnings } = pipeline.process({ ...page, isInPlace: false }, unmatched);
    const place = placer();
    const { named, withheld } = namedFiles(result, path.dirname(file));
    return {
      problems: [
        ...warnings.map((warning) => place.warning(warning)),
        ...unmatched.warnings().map((warning) => place.unmatched(warning)),
        ...describeWithheld(withheld),
      ],
      styleInputs,
      result: {
        preview: { html: result.text, isXml: result.isXml, named },
        tagged: counts.tagged,
        recipe: recipeFor(workspace, edits, given),
        colors: textColorsOf(options),
      },
    };
  } catch (error) {
    return { problems: [placer().error(error)], styleInputs };
  }
}

function describeWithheld([first, ...others]: ReadonlySet<string>): Problem[] {
  if (first === undefined) return [];
  const more = others.length > 0 ? ` and ${countOf(others.length, "other file")}` : "";
  const message = `the preview goes without ${excerpt(first)}${more}, from outside this file's folder; to see all, use --watch --open`;
  return [{ level: "warning", message }];
}

/** R Markdown is read as Markdown: no keystroke may run R. */
function load({ file, config }: Workspace, text: string, flags: FileOptions): Omit<LoadedPage, "codec"> {
  const job: Job = { sources: [file], output: file };
  return kindOfSource(file) === "page"
    ? { page: { text, ...pathsOf(job) }, options: resolveOptions({ flags, config }) }
    : loadMarkdown(job, { flags, config }, () => text);
}
