import { firstTimes } from "../../base/collections.js";
import type { Warning } from "../../base/diagnostics.js";
import { formatsTables, type Options } from "../../base/options/options.js";
import type { Draft } from "../../page/draft.js";
import { type Edit, insertion, replacement } from "../../page/edits.js";
import type { PageElement } from "../../page/element.js";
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
import { NeedsReader, type PageFacts } from "./needs.js";
import { type StyleBlock, writeBlock } from "./stored-format.js";

/** One page's style block, between reading the earlier one and writing the new. */
export interface OpenBlock {
  /** What the page's styles define. */
  cascade: Cascade;
  /** About the styles that came with the page. */
  warnings: Warning[];
  /** The classes that were typed in cells before this run. */
  typedClasses: readonly string[];
  /** Shares the page's scan, and gives the facts for `write`. */
  reader: NeedsReader;
  write: (facts: PageFacts, taggings: readonly Tagging[], tags: ReadonlySet<Tag>) => PlacedBlock;
}

interface PlacedBlock {
  edits: Edit[];
  /** Missing where the page needs no CSS. */
  block: StyleBlock | undefined;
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
    const reader = new NeedsReader(draft, formatsTables(this.options) ? Infinity : found.lastStyleTag);

    const write: OpenBlock["write"] = (facts, taggings, usedTags) => {
      const { inlineColors, tableRules, themePrint, policy } = facts;
      warnOfInlineConflicts(taggings, cascade, draft.warn);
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
      const markup = page.isPart ? "" : (block?.markup ?? "");
      return {
        block,
        edits: placeBlock(markup, facts.headEnd, embedded.blocks, [...templates, ...facts.carriers]),
      };
    };
    const warnings = checkSheets(added, cascade, this.settings.colors);
    return { cascade, warnings, typedClasses: embedded.typedClasses, reader, write };
  }
}

/**
 * Puts the block (or nothing, if it is "") where the earlier one stood, or else at `offset`. Each of the
 * `carriers` gets a copy: templates with colours, whose content may be shown in a shadow root that page styles
 * do not reach, and content that a theme moves into another page.
 */
function placeBlock(
  block: string,
  offset: number,
  earlier: readonly PageElement[],
  carriers: readonly PageElement[],
): Edit[] {
  const PAGE = -1;
  const isFirst = firstTimes();
  const isFirstFor = (carrier: PageElement | undefined): boolean => isFirst(carrier?.start ?? PAGE);
  const carrierOf = ({ template, parent }: PageElement): PageElement | undefined =>
    template ?? carriers.find(({ start }) => start === parent?.start);

  const edits = earlier.map((element) => replacement(element, isFirstFor(carrierOf(element)) ? block : ""));
  if (block === "") return edits;
  if (isFirstFor(undefined)) edits.push(insertion(offset, block));
  for (const carrier of carriers) {
    // At the end, since scripts often take a template's first child.
    if (carrier.hasEndTag && isFirstFor(carrier)) edits.push(insertion(carrier.contentEnd, block));
  }
  return edits;
}
