import type { Warning } from "../../base/diagnostics.js";
import { formatsTables, type Options } from "../../base/options/options.js";
import type { Draft } from "../../page/draft.js";
import type { Edit } from "../../page/edits.js";
import { folderOf, type Page } from "../../page/page.js";
import { warnOfLostText } from "../nesting/lost-text.js";
import { PaintFilter } from "../nesting/paint-filter.js";
import { checkSheets } from "../paint/check-colors.js";
import { settleInlineConflicts } from "../paint/inline-conflicts.js";
import { type PaintSettings, paintSettingsOf } from "../paint/paint-settings.js";
import type { Cascade } from "../sheets/cascade.js";
import { SheetLoader } from "../sheets/loader.js";
import type { ReadTags } from "../sheets/sheet.js";
import { rebaseUrls } from "../sheets/urls.js";
import { type Tag, type Tagging, typedClassesOf } from "../tags/tag.js";
import { Composer } from "./composer.js";
import { type EmbeddedStyles, readEmbeddedStyles } from "./embedded-styles.js";
import { NeedsReader, type PageFacts } from "./needs.js";
import { placeBlock } from "./place.js";
import { type StyleBlock, writeBlock } from "./stored-format.js";

/** One page's style block, between reading the earlier one and writing the new. */
interface OpenBlock {
  /** What the page's styles define. */
  cascade: Cascade;
  /** About the styles that came with the page. */
  warnings: Warning[];
  /** The classes that were typed in cells before this run. */
  typedClasses: readonly string[];
  /** Shares the page's scan, and gives the facts for `write`. */
  reader: NeedsReader;
  /** Gives the block, if the page needs any CSS, and the edits that put it into the page. */
  write: (
    facts: PageFacts,
    taggings: readonly Tagging[],
    tags: ReadonlySet<Tag>,
  ) => { block: StyleBlock | undefined; edits: Edit[] };
}

/** Makes the style blocks of a run. */
export class Blocks {
  /** About `--tags`, and so the same for every page. */
  readonly warnings: Warning[];
  private readonly sheets: SheetLoader;
  readonly settings: PaintSettings;
  private readonly composer: Composer;
  private filter: PaintFilter | undefined;

  constructor(
    private readonly options: Options,
    onStyleInput?: (file: string) => void,
    readTags?: ReadTags,
  ) {
    this.settings = paintSettingsOf(options);
    this.sheets = new SheetLoader(options, onStyleInput, readTags);
    this.composer = new Composer(this.sheets.given, this.settings, options.cache ?? true);
    this.warnings = this.composer.warnings;
  }

  open(draft: Draft, page: Page): OpenBlock {
    const folder = folderOf(page);
    const found = readEmbeddedStyles(draft, folder);
    const embedded: EmbeddedStyles = this.options.fresh ? { ...found, kept: [], theme: "none" } : found;
    const theme = this.options.theme ?? embedded.theme;
    const { cascade, added } = this.sheets.forPage({ ...embedded, theme, chunks: page.chunks ?? [] });
    const filter = this.filter?.cascade === cascade ? this.filter : new PaintFilter(cascade);
    this.filter = filter;
    // Rules may tag any cell and then need the ids of the whole page, so with rules the body is always read.
    const reader = new NeedsReader(
      draft,
      formatsTables(this.options) ? Infinity : found.lastStyleTag,
      filter,
    );

    const write: OpenBlock["write"] = (facts, taggings, usedTags) => {
      const { inlineColors, tableRules, themePrint, policy } = facts;
      const yielding = settleInlineConflicts(taggings, cascade, draft);
      warnOfLostText(draft, taggings, facts.painted, filter, this.settings);
      const css = this.composer.compose(cascade, {
        tags: [...usedTags].filter((tag) => !cascade.tags.has(tag)).sort(),
        inlineColors,
        tableRules,
        themePrint,
        theme,
        typedClasses: [...new Set([...embedded.typedClasses, ...typedClassesOf(taggings)])],
      });
      const block = css
        ? writeBlock(rebaseUrls(css, page.outputFolder ?? folder), draft, policy.nonce)
        : undefined;
      if (block) policy.check(block.content, draft.warn);
      const templates = taggings.flatMap(({ template, tags }) => (tags.length > 0 && template) || []);
      const markup = page.isPart && !page.keepsCopies ? "" : (block?.markup ?? "");
      const headEnd = page.isPart ? undefined : facts.headEnd;
      return {
        block,
        edits: placeBlock(markup, headEnd, embedded.blocks, [...templates, ...facts.carriers])
          // A page that already has its block is not edited at all.
          .filter(({ start, end, text }) => text !== draft.text.slice(start, end))
          .concat(yielding),
      };
    };
    const warnings = checkSheets(added, cascade, this.settings.colors);
    return { cascade, warnings, typedClasses: embedded.typedClasses, reader, write };
  }
}
