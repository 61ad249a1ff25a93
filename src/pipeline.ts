import type { Warning } from "./base/diagnostics.js";
import { formatsTables, type IdMode, listOf, makesEdition, type Options } from "./base/options/options.js";
import type { UnmatchedNames } from "./base/unmatched-names.js";
import type { Markers } from "./highlights/markers/markers.js";
import { readMarkers } from "./highlights/markers/reader.js";
import { warnOfScriptTables } from "./highlights/script-tables.js";
import type { TableFormatter } from "./highlights/tables/formatter.js";
import { writeMarkers } from "./highlights/write-highlights.js";
import { Draft, isXmlPage } from "./page/draft.js";
import { editMarked } from "./page/marked-elements.js";
import type { Page } from "./page/page.js";
import type { Edition } from "./rewrites/editions/edition.js";
import type { Secrets } from "./rewrites/editions/secrets.js";
import type { Layout } from "./rewrites/layout/layout.js";
import { mayHoldSlides, unfoldSlides } from "./rewrites/slides/remark.js";
import type { Translator } from "./rewrites/translations/translator.js";
import { Blocks } from "./styling/block/blocks.js";
import type { PaintSettings } from "./styling/paint/paint-settings.js";
import type { Cascade } from "./styling/sheets/cascade.js";
import type { ReadTags } from "./styling/sheets/sheet.js";
import { INLINE_ATTRIBUTE, withoutInlined } from "./styling/tags/inlined.js";
import { ROUNDED_ATTRIBUTE } from "./styling/tags/tag.js";

/** What a run did to a page. */
export interface Counts {
  /** Passages and cells. */
  tagged: number;
  rounded: number;
  /** For an edition. */
  removedParts: number;
  removedWords: number;
}

export const NO_COUNTS: Counts = { tagged: 0, rounded: 0, removedParts: 0, removedWords: 0 };

/** What the looks of a page follow from. */
export interface PageStyles {
  cascade: Cascade;
  settings: PaintSettings;
}

export interface Outcome {
  result: Draft;
  /** About this page alone; see `Pipeline.warnings` and `UnmatchedNames` for the others. */
  warnings: Warning[];
  counts: Counts;
  markers?: Markers;
  styles?: PageStyles;
  /** What `--drop` removed, to be looked for in other files. */
  secrets?: Secrets | undefined;
}

/** The stages that need a tree. The everyday run has none, and loads none of their code. */
interface TreeStages {
  undo?: (draft: Draft, ids: IdMode) => void;
  edition?: Edition;
  tables?: TableFormatter;
  translator?: Translator;
  layout?: Layout;
  inline?: (draft: Draft, cascade: Cascade, settings: PaintSettings) => void;
}

export class Pipeline {
  /** For a host that cannot wait, and so imports its stages itself. Others use `create`. */
  constructor(
    private readonly options: Options,
    private readonly blocks: Blocks,
    private readonly stages: TreeStages,
  ) {}

  static async create(
    options: Options,
    onStyleInput?: (file: string) => void,
    readTags?: ReadTags,
  ): Promise<Pipeline> {
    const blocks = new Blocks(options, onStyleInput, readTags);
    const stages: TreeStages = {};
    if (options.fresh) stages.undo = (await import("./rewrites/fresh.js")).undoEarlierRuns;
    if (makesEdition(options)) {
      stages.edition = new (await import("./rewrites/editions/edition.js")).Edition(options);
    }
    if (formatsTables(options)) {
      stages.tables = new (await import("./highlights/tables/formatter.js")).TableFormatter(options);
    }
    if (options.translate !== undefined) {
      const { Translator } = await import("./rewrites/translations/translator.js");
      stages.translator = new Translator(options.translate, options.lang, onStyleInput);
    }
    // An edition renews the contents that an earlier run made, which may quote what it removes.
    if (options.theme !== undefined || options.toc !== undefined || stages.edition) {
      stages.layout = new (await import("./rewrites/layout/layout.js")).Layout(options);
    }
    if (options.inline) stages.inline = (await import("./styling/inline.js")).inlineStyles;
    return new Pipeline(options, blocks, stages);
  }

  /** About the `--tags` styles. */
  get warnings(): Warning[] {
    return this.blocks.warnings;
  }

  process(page: Page, unmatched: UnmatchedNames): Outcome {
    const draft = new Draft(page.text, isXmlPage(page.text, page.path), page.locate);
    if (!/\S/.test(page.text)) return { result: draft, warnings: [], counts: NO_COUNTS };
    const { edition, tables, translator, layout, inline } = this.stages;
    const { ids = "first" } = this.options;
    return draft.attempt(() => {
      const keepsExact = !edition && (page.isInPlace ?? page.text.includes(ROUNDED_ATTRIBUTE));
      const foldSlides = mayHoldSlides(page.text) ? unfoldSlides(draft) : undefined;
      this.takeBack(draft, keepsExact);
      const removed = edition?.make(draft, unmatched);

      // These all read the same text, and their edits are applied together.
      const block = this.blocks.open(draft, page);
      const markers = readMarkers(draft, block.cascade.vocabulary, block.needs);
      const formatted = tables?.format(draft, markers, {
        typedEarlier: block.typedClasses,
        keepsExact,
        unmatched,
      });
      warnOfScriptTables(block.needs.scripts.tables, markers, tables?.isMeantFor ?? (() => false));
      draft.apply(
        writeMarkers(markers, ids).concat(
          formatted?.edits ?? [],
          block.write(markers.taggings, markers.existing.tags),
        ),
      );
      inline?.(draft, block.cascade, this.blocks.settings);
      foldSlides?.();
      const tableWarnings = translator?.translate(draft, page.path) ?? [];

      // Last, because it copies headings and footnotes, whose markers must be converted by then.
      layout?.arrange(draft);
      removed?.checkResult(draft);

      const counts = {
        tagged: markers.taggings.filter(({ tags }) => tags.length > 0).length,
        rounded: formatted?.rounded ?? 0,
        removedParts: removed?.parts ?? 0,
        removedWords: removed?.words ?? 0,
      };
      if (counts.tagged + counts.rounded + counts.removedParts > 0) {
        block.needs.scripts.warnOfHydration(unmatched);
      }
      return {
        result: draft,
        markers,
        styles: { cascade: block.cascade, settings: this.blocks.settings },
        warnings: [...block.warnings, ...draft.warnings(), ...tableWarnings],
        counts,
        secrets: removed?.secrets,
      };
    });
  }

  /** Removes what earlier runs left and this one replaces, or must not pass on. */
  private takeBack(draft: Draft, keepsExact: boolean): void {
    const { inline, fresh, tags, rules, ids = "first" } = this.options;
    // Old inline styles would hide new colours, and in an edition they may show an answer.
    const restyles = inline !== undefined || fresh === true || listOf(tags).length + listOf(rules).length > 0;
    if (restyles || this.stages.edition) draft.apply(editMarked(draft, INLINE_ATTRIBUTE, withoutInlined));
    this.stages.undo?.(draft, ids);
    this.stages.tables?.unround(draft);
    if (!keepsExact) draft.apply(editMarked(draft, ROUNDED_ATTRIBUTE));
  }
}
