import type { Warning } from "./base/diagnostics.js";
import {
  type FileOptions,
  formatsTables,
  hasMatches,
  type IdMode,
  listOf,
  makesEdition,
  type Options,
} from "./base/options/options.js";
import { UnmatchedNames } from "./base/unmatched-names.js";
import { type Highlights, type HighlightSource, typedHighlights } from "./highlights/highlights.js";
import { readMarkersBeside } from "./highlights/markers/reader.js";
import type { TableFormatter } from "./highlights/tables/formatter.js";
import { writeHighlights } from "./highlights/write-highlights.js";
import { Draft, isXmlPage, type PageText } from "./page/draft.js";
import { editMarked } from "./page/marked-elements.js";
import type { Page } from "./page/page.js";
import type { Edition } from "./rewrites/editions/edition.js";
import type { Secrets } from "./rewrites/editions/secrets.js";
import type { Layout } from "./rewrites/layout/layout.js";
import { mayHoldSlides, unfoldSlides } from "./rewrites/slides/remark.js";
import type { Translator } from "./rewrites/translations/translator.js";
import { Blocks } from "./styling/block/blocks.js";
import type { ScriptedParts } from "./styling/block/scripted-parts.js";
import type { StyleBlock } from "./styling/block/stored-format.js";
import type { PaintSettings } from "./styling/paint/paint-settings.js";
import type { Cascade } from "./styling/sheets/cascade.js";
import type { ReadTags } from "./styling/sheets/sheet.js";
import { INLINE_ATTRIBUTE, withoutInlined } from "./styling/tags/inlined.js";
import { ROUNDED_ATTRIBUTE, type Tag } from "./styling/tags/tag.js";

/** Takes pages through the stages. `runStages` lists them all, and `highlight` is the everyday job. */
export class Pipeline {
  /** Use `create`, unless you cannot wait for a promise and so import the stages yourself. */
  constructor(
    private readonly options: Options,
    private readonly blocks: Blocks,
    private readonly stages: OptionalStages,
  ) {}

  private runStages(draft: Draft, page: Page, unmatched: UnmatchedNames): Outcome {
    const { edition, translator, layout, inline } = this.stages;
    const keepsExact = !edition && (page.isInPlace ?? page.text.includes(ROUNDED_ATTRIBUTE));

    const foldSlides = mayHoldSlides(page.text) ? unfoldSlides(draft) : undefined;
    this.takeBack(draft, keepsExact);
    const removed = edition?.make(draft, unmatched);
    const { styles, tagged, rounded, words, scripts, warnings } = this.highlight(
      draft,
      page,
      keepsExact,
      unmatched,
    );
    inline?.(draft, styles.cascade, styles.settings);
    foldSlides?.();
    const ofTranslation = translator?.translate(draft, page.path) ?? [];
    // Layout comes last: it copies headings and footnotes, whose markers must be converted by then.
    layout?.arrange(draft);
    removed?.checkResult(draft);

    const counts = {
      tagged,
      rounded,
      removedParts: removed?.parts ?? 0,
      removedWords: removed?.words ?? 0,
      addedWords: words?.added ?? 0,
      deletedWords: words?.deleted ?? 0,
    };
    if (tagged + rounded + counts.removedParts > 0) scripts.warnOfHydration(unmatched);
    const allWarnings = [...warnings, ...draft.warnings(), ...ofTranslation];
    return { result: draft, styles, counts, warnings: allWarnings, secrets: removed?.secrets };
  }

  /** Every step here reads the same text, and the edits are applied together at the end. */
  private highlight(draft: Draft, page: Page, keepsExact: boolean, unmatched: UnmatchedNames): Highlighted {
    // The styles define the tags, so they are read first.
    const { cascade, typedClasses, reader, write, warnings } = this.blocks.open(draft, page);
    // What gets a tag: whatever the author marked, and whatever the rules and matches choose.
    const [markers, facts] = readMarkersBeside(draft, cascade.vocabulary, reader);
    const found = [typedHighlights(markers)];

    const marked = {
      page,
      draft,
      markers,
      found,
      typedEarlier: typedClasses,
      keepsExact,
      unmatched,
    };
    for (const source of this.sources) found.push(source.find(marked));
    facts.scripts.warnOfTables(cascade.vocabulary, draft.warn, this.stages.tables?.isMeantFor);
    // Tags become spans and classes, and the style block gets the CSS for them.
    const { edits, taggings, tags } = writeHighlights(markers, found, this.options.ids ?? "first");
    const { block, edits: blockEdits } = write(facts, taggings, tags);
    draft.apply(edits.concat(blockEdits));

    const styles = { cascade, settings: this.blocks.settings, tags, block };
    const tagged = taggings.filter((tagging) => tagging.tags.length > 0).length;
    const rounded = found.reduce((sum, highlights) => sum + (highlights.rounded ?? 0), 0);
    return {
      styles,
      tagged,
      rounded,
      words: found.find((each) => each.words)?.words,
      scripts: facts.scripts,
      warnings,
    };
  }

  /** Removes what earlier runs left, where this run replaces it or must not pass it on. */
  private takeBack(draft: Draft, keepsExact: boolean): void {
    const { inline, fresh, tags, rules, match, ids = "first" } = this.options;
    // Old inline styles would hide new colours, and in an edition they may show an answer.
    const restyles =
      inline !== undefined ||
      fresh === true ||
      [tags, rules, match].some((list) => listOf<unknown>(list).length > 0);
    if (restyles || this.stages.edition || this.stages.changes) {
      draft.apply(editMarked(draft, INLINE_ATTRIBUTE, withoutInlined));
    }
    this.stages.undo?.(draft, ids);
    for (const source of this.sources) draft.apply(source.takeBack(draft));
    if (!keepsExact) draft.apply(editMarked(draft, ROUNDED_ATTRIBUTE));
  }

  /** The sources of highlights beside the typed markers. */
  private get sources(): HighlightSource[] {
    return [this.stages.tables, this.stages.changes, this.stages.matches].filter(
      (source) => source !== undefined,
    );
  }

  /** A run of several pages passes `ofRun`, and reports its warnings at the end. Otherwise this page is the whole run. */
  process(page: Page, ofRun?: UnmatchedNames): Outcome {
    const draft = new Draft(page.text, isXmlPage(page.text, page.path), page.locate);
    const unmatched = ofRun ?? new UnmatchedNames();
    const outcome = /\S/.test(page.text)
      ? draft.attempt(() => this.runStages(draft, page, unmatched))
      : { result: draft, warnings: [], counts: NO_COUNTS };
    const warnings = [...this.blocks.warnings, ...(page.warnings ?? []), ...outcome.warnings];
    return { ...outcome, warnings: ofRun ? warnings : [...warnings, ...unmatched.warnings()] };
  }

  /** Compiles the styles, and loads only the stages that the options ask for. */
  static async create(
    options: FileOptions,
    onStyleInput?: (file: string) => void,
    readTags?: ReadTags,
  ): Promise<Pipeline> {
    const blocks = new Blocks(options, onStyleInput, readTags);
    const stages: OptionalStages = {};
    if (options.fresh) stages.undo = (await import("./rewrites/fresh.js")).undoEarlierRuns;
    if (makesEdition(options)) {
      stages.edition = new (await import("./rewrites/editions/edition.js")).Edition(options);
    }
    if (formatsTables(options)) {
      stages.tables = new (await import("./highlights/tables/formatter.js")).TableFormatter(options);
    }
    if (hasMatches(options)) {
      stages.matches = new (await import("./highlights/matches/matcher.js")).Matcher(options);
    }
    if (options.since !== undefined) {
      const { Changes } = await import("./highlights/changes/changes.js");
      stages.changes = new Changes(options, (page, isWhole) =>
        plainTextOf(
          page,
          new Pipeline(options, blocks, {
            tables: stages.tables,
            edition: isWhole ? undefined : stages.edition,
          }),
        ),
      );
    }
    if (options.translate !== undefined) {
      const { Translator } = await import("./rewrites/translations/translator.js");
      stages.translator = new Translator(options.translate, options.lang, onStyleInput);
    }
    // An edition renews the contents that an earlier run made, which may quote what it removes. `--inline` removes margin notes.
    if (options.theme !== undefined || options.toc !== undefined || options.inline || stages.edition) {
      stages.layout = new (await import("./rewrites/layout/layout.js")).Layout(options);
    }
    if (options.inline) stages.inline = (await import("./styling/inline.js")).inlineStyles;
    return new Pipeline(options, blocks, stages);
  }
}

/** A version to compare with. Its own faults are past mending, so they are not reported. */
function plainTextOf(page: Page, pipeline: Pipeline): PageText {
  const { result } = pipeline.process({ ...page, isInPlace: false }, new UnmatchedNames());
  if (mayHoldSlides(result.text)) unfoldSlides(result);
  return result;
}

/** What a run did to a page. */
export interface Counts {
  /** How many passages and cells got a tag. */
  tagged: number;
  rounded: number;
  /** What an edition left out. */
  removedParts: number;
  removedWords: number;
  /** Since the earlier version. */
  addedWords: number;
  deletedWords: number;
}

export const NO_COUNTS: Counts = {
  tagged: 0,
  rounded: 0,
  removedParts: 0,
  removedWords: 0,
  addedWords: 0,
  deletedWords: 0,
};

/** All that decides how the tags of a page look. */
export interface PageStyles {
  cascade: Cascade;
  settings: PaintSettings;
  /** Every tag in the result. */
  tags: ReadonlySet<Tag>;
  block: StyleBlock | undefined;
}

export interface Outcome {
  result: Draft;
  /** About the styles, the page's source and the page itself. */
  warnings: Warning[];
  counts: Counts;
  /** Missing for a blank page. */
  styles?: PageStyles;
  /** What `--drop` removed, to be looked for in other files. */
  secrets?: Secrets | undefined;
}

interface Highlighted extends Pick<Counts, "tagged" | "rounded"> {
  styles: PageStyles;
  words: Highlights["words"];
  scripts: ScriptedParts;
  /** About the styles that came with the page. */
  warnings: Warning[];
}

/** The optional stages. The everyday run has none, and loads none of their code. */
interface OptionalStages {
  undo?: (draft: Draft, ids: IdMode) => void;
  edition?: Edition | undefined;
  tables?: TableFormatter | undefined;
  changes?: HighlightSource;
  matches?: HighlightSource;
  translator?: Translator;
  layout?: Layout;
  inline?: (draft: Draft, cascade: Cascade, settings: PaintSettings) => void;
}
