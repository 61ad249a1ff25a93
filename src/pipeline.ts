import type { Warning } from "./base/diagnostics.js";
import type { UnmatchedNames } from "./base/unmatched-names.js";
import { Blocks } from "./block/blocks.js";
import type { Page } from "./block/page.js";
import type { Edition } from "./editions/edition.js";
import type { Layout } from "./layout/layout.js";
import { readMarkers } from "./markers/reader.js";
import { writeMarkers } from "./markers/writer.js";
import { listOf, makesEdition, type Options } from "./options/options.js";
import { Draft, isXmlPage } from "./page/draft.js";
import type { TableFormatter } from "./tables/formatter.js";

export interface Outcome {
  result: Pick<Draft, "text" | "isEdited" | "forEachChunk">;
  /** About this page alone; see `Pipeline.warnings` and `UnmatchedNames` for the others. */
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

export class Pipeline {
  private constructor(
    private readonly options: Options,
    private readonly blocks: Blocks,
    private readonly stages: TreeStages,
  ) {}

  static async create(options: Options, onStyleInput?: (file: string) => void): Promise<Pipeline> {
    const blocks = new Blocks(options, onStyleInput);
    const stages: TreeStages = {};
    if (makesEdition(options)) {
      stages.edition = new (await import("./editions/edition.js")).Edition(options);
    }
    if (listOf(options.rules).length > 0 || options.digits !== undefined) {
      stages.tables = new (await import("./tables/formatter.js")).TableFormatter(options);
    }
    // An edition renews the contents that an earlier run made, which may quote what it removes.
    if (options.theme !== undefined || options.toc !== undefined || stages.edition) {
      stages.layout = new (await import("./layout/layout.js")).Layout(options);
    }
    return new Pipeline(options, blocks, stages);
  }

  /** About the `--tags` styles. */
  get warnings(): Warning[] {
    return this.blocks.warnings;
  }

  process(page: Page, unmatched: UnmatchedNames): Outcome {
    const draft = new Draft(page.text, isXmlPage(page.text, page.path), page.locate);
    if (!/\S/.test(page.text)) return { result: draft, warnings: [], tagged: 0 };
    const { edition, tables, layout } = this.stages;
    return draft.attempt(() => {
      edition?.make(draft, unmatched);

      // These all read the same text, and their edits are applied together.
      const block = this.blocks.open(draft, page);
      const markers = readMarkers(draft, block.cascade.vocabulary, block.needs);
      const tableEdits = tables?.format(draft, markers, block.typedClasses, unmatched) ?? [];
      draft.apply(
        writeMarkers(markers, this.options.ids ?? "first").concat(tableEdits, block.write(markers)),
      );

      // Last, because it copies headings and footnotes, whose markers must be converted by then.
      layout?.arrange(draft);

      const tagged = markers.taggings.filter(({ tags }) => tags.length > 0).length;
      return { result: draft, warnings: [...block.warnings, ...draft.warnings()], tagged };
    });
  }
}
