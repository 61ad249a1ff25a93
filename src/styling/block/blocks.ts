import type { Warning } from "../../base/diagnostics.js";
import { formatsTables, type Options } from "../../base/options/options.js";
import type { Draft } from "../../page/draft.js";
import type { Edit } from "../../page/edits.js";
import { folderOf, type Page } from "../../page/page.js";
import { checkSheets } from "../paint/check-colors.js";
import { warnOfInlineConflicts } from "../paint/inline-conflicts.js";
import { type PaintSettings, paintSettingsOf } from "../paint/paint-settings.js";
import type { Cascade } from "../sheets/cascade.js";
import { SheetLoader } from "../sheets/loader.js";
import type { ReadTags } from "../sheets/sheet.js";
import { rebaseUrls } from "../sheets/urls.js";
import { type Tag, type Tagging, typedClassesOf } from "../tags/tag.js";
import { Composer } from "./composer.js";
import { type EmbeddedStyles, readEmbeddedStyles } from "./embedded-styles.js";
import { NeedsReader } from "./needs.js";
import { placeBlock } from "./place.js";
import { writeBlock } from "./stored-format.js";

/** One page's style block, between reading the earlier one and writing the new. */
export interface OpenBlock {
  /** What the page's styles define. */
  cascade: Cascade;
  /** About the styles that came with the page. */
  warnings: Warning[];
  /** The classes that were typed in cells before this run. */
  typedClasses: readonly string[];
  /** Must see the page's scan before `write` is called. */
  needs: NeedsReader;
  write: (taggings: readonly Tagging[], otherTags: Iterable<Tag>) => Edit[];
}

/** Makes the style blocks of a run. */
export class Blocks {
  /** About `--tags`, and so the same for every page. */
  readonly warnings: Warning[];
  private readonly sheets: SheetLoader;
  readonly settings: PaintSettings;
  private readonly composer: Composer;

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
    // Rules may tag any cell, and then need the ids of the whole page.
    const needs = new NeedsReader(draft, formatsTables(this.options) ? Infinity : found.lastStyleTag);

    const write = (taggings: readonly Tagging[], otherTags: Iterable<Tag>): Edit[] => {
      warnOfInlineConflicts(taggings, cascade, draft.warn);
      const used = new Set(otherTags);
      for (const { tags } of taggings) for (const tag of tags) used.add(tag);
      const tableStyles = needs.tableStyles.read();
      const css = this.composer.compose(cascade, {
        tags: [...used].filter((tag) => !cascade.tags.has(tag)).sort(),
        inlineColors: needs.inlineColors,
        tableRules: tableStyles.rules,
        themePrint: needs.themePrint,
        theme,
        typedClasses: [...new Set([...embedded.typedClasses, ...typedClassesOf(taggings)])],
      });
      const block = css
        ? writeBlock(rebaseUrls(css, page.outputFolder ?? folder), draft, needs.policy.nonce)
        : undefined;
      if (block) needs.policy.check(block.content, draft.warn);
      const templates = taggings.flatMap(({ template, tags }) => (tags.length > 0 && template) || []);
      return placeBlock(block?.markup ?? "", needs.head.end, embedded.blocks, [
        ...templates,
        ...tableStyles.templates,
        ...needs.swapped,
      ]);
    };
    const warnings = checkSheets(added, cascade, this.settings.colors);
    return { cascade, warnings, typedClasses: embedded.typedClasses, needs, write };
  }
}
