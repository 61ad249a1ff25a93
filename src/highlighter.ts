import path from "node:path";
import { writeBlock } from "./css/block.js";
import { warnOfInlineConflicts } from "./css/inline-conflicts.js";
import { readPageStyles } from "./css/page-styles.js";
import { PageSurvey } from "./css/page-survey.js";
import { placeBlock } from "./css/place-block.js";
import type { StyleSource } from "./css/sheet.js";
import { Styles } from "./css/styles.js";
import { rebaseUrls } from "./css/urls.js";
import type { Warning } from "./diagnostics.js";
import type { Edition } from "./editions/edition.js";
import { readMarkers } from "./markers/reader.js";
import { typedClassesOf } from "./markers/tag.js";
import { writeMarkers } from "./markers/writer.js";
import { listOf, makesEdition, type Options } from "./options/options.js";
import { Draft, isXmlPage } from "./page/draft.js";
import type { Locate } from "./page/positions.js";
import type { Layout } from "./render/layout.js";
import type { Sightings } from "./sightings.js";
import type { TableFormatter } from "./tables/formatter.js";

export interface Page {
  text: string;
  /** The file it was read or rendered from. Styles in the page load from its folder. */
  path?: string | undefined;
  /** Where the result will be, for `url()`. Default: the page's folder. */
  outputFolder?: string;
  /** For a rendered page: places in its source, and the style chunks found there. */
  locate?: Locate;
  chunks?: readonly StyleSource[];
}

export interface Outcome {
  result: Pick<Draft, "text" | "isEdited" | "forEachChunk">;
  /** About this page alone; see `Pipeline.warnings` and `Sightings` for the others. */
  warnings: Warning[];
  /** How many passages and cells this run tagged. */
  tagged: number;
}

/** The stages that need a tree. The everyday run has none, and loads none of their code. */
interface TreeStages {
  edition?: Edition;
  tables?: TableFormatter;
  layout?: Layout;
}

export function folderOf(page: Page): string {
  return path.resolve(page.path === undefined ? "." : path.dirname(page.path));
}

export class Pipeline {
  private constructor(
    private readonly options: Options,
    private readonly styles: Styles,
    private readonly stages: TreeStages,
  ) {}

  static async create(options: Options, onStyleInput?: (file: string) => void): Promise<Pipeline> {
    const styles = new Styles(options, onStyleInput);
    const stages: TreeStages = {};
    if (makesEdition(options)) {
      stages.edition = new (await import("./editions/edition.js")).Edition(options);
    }
    if (listOf(options.rules).length > 0 || options.digits !== undefined) {
      stages.tables = new (await import("./tables/formatter.js")).TableFormatter(options);
    }
    // An edition renews the contents that an earlier run made, which may quote what it removes.
    if (options.theme !== undefined || options.toc !== undefined || stages.edition) {
      stages.layout = new (await import("./render/layout.js")).Layout(options);
    }
    return new Pipeline(options, styles, stages);
  }

  /** About the `--tags` styles. */
  get warnings(): Warning[] {
    return this.styles.warnings;
  }

  process(page: Page, sightings: Sightings): Outcome {
    const draft = new Draft(page.text, isXmlPage(page.text, page.path), page.locate);
    if (!/\S/.test(page.text)) return { result: draft, warnings: [], tagged: 0 };
    return draft.attempt(() => {
      this.stages.edition?.make(draft, sightings);
      const { warnings, tagged } = this.highlight(draft, page, sightings);
      // Last, because it copies headings and footnotes, whose markers must be converted by then.
      this.stages.layout?.arrange(draft);
      return { result: draft, warnings: [...warnings, ...draft.warnings()], tagged };
    });
  }

  /** Markers, table rules and the style block all read the same text, and their edits are applied together. */
  private highlight(draft: Draft, page: Page, sightings: Sightings): Omit<Outcome, "result"> {
    const { ids = "first" } = this.options;
    const folder = folderOf(page);
    const pageStyles = readPageStyles(draft, folder);
    const theme = this.options.theme ?? pageStyles.theme;
    const { stylesheet, warnings } = this.styles.forPage(pageStyles, theme, page.chunks);

    const survey = new PageSurvey(draft);
    const markers = readMarkers(draft, stylesheet.vocabulary, survey);
    const { taggings, inventory } = markers;
    const typedClasses = [...new Set([...pageStyles.typedClasses, ...typedClassesOf(taggings)])];
    const roundings = this.stages.tables?.format(draft, markers, typedClasses, sightings) ?? [];
    const markup = writeMarkers(markers, ids);
    warnOfInlineConflicts(taggings, stylesheet, draft.warn);

    for (const { tags } of taggings) for (const tag of tags) inventory.tags.add(tag);
    const { inlineColors, themePrint, blockOffset } = survey;
    const css = stylesheet.cssFor({
      tags: [...inventory.tags],
      inlineColors,
      themePrint,
      theme,
      typedClasses,
    });
    const block = css && writeBlock(rebaseUrls(css, page.outputFolder ?? folder), draft);

    draft.apply(markup.concat(roundings, placeBlock(block, blockOffset, pageStyles.blocks, taggings)));
    return { warnings, tagged: taggings.filter(({ tags }) => tags.length > 0).length };
  }
}
