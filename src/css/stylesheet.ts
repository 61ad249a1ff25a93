import type { TextColors } from "../color/contrast.js";
import type { Length } from "../color/padding.js";
import type { Warning } from "../diagnostics.js";
import { memoize } from "../lazy.js";
import { classOf, type Tag } from "../markers/tag.js";
import { Vocabulary } from "../markers/vocabulary.js";
import { type BlockState, writeBlockCss } from "./block.js";
import { builtInRules } from "./built-in-rules.js";
import { cellRules } from "./cells.js";
import { escapeForPage, escapeIdentifier } from "./escape.js";
import { type InlineColors, inlineRules } from "./inline-colors.js";
import { blackOnTags, fillsOnFills, textAfterReset, withWhiteOnlyOnFills } from "./inline-context.js";
import { LAYERS } from "./layers.js";
import { lintRules } from "./lint.js";
import { Palette } from "./palette.js";
import { printRules, type ThemePrint } from "./print.js";
import { readableRules } from "./readable.js";
import { isBackground, isTextColor, type Sheet, type StyleRule } from "./sheet.js";
import { writeRules } from "./write-rules.js";

const REMEMBERED_BLOCKS = 20;

export interface StyleSettings {
  colors: TextColors;
  padding: Length;
  contrast: boolean;
  printCss: boolean;
  anyTag: boolean;
}

/** The styles that apply to a page, by where they came from. */
interface Sheets {
  theme: Sheet[];
  /** From `--tags`, or kept from an earlier run. */
  user: Sheet[];
  /** From Sass blocks, which stay in the page and are compiled on every run. */
  page: Sheet[];
}

/** What differs between pages that share their sheets. */
interface PageNeeds extends BlockState {
  tags: Tag[];
  inlineColors: InlineColors;
  themePrint: ThemePrint;
}

/** The user's styles, and all the CSS that follows from them. */
export class Stylesheet {
  readonly tags: ReadonlySet<Tag>;
  readonly vocabulary: Vocabulary;
  private readonly rules: StyleRule[];

  constructor(
    private readonly sheets: Sheets,
    private readonly settings: StyleSettings,
  ) {
    this.tags = new Set([...sheets.theme, ...sheets.user, ...sheets.page].flatMap(({ tags }) => tags));
    this.vocabulary = new Vocabulary(this.tags, { anyTag: settings.anyTag });
    this.rules = [...sheets.user, ...sheets.page].flatMap(({ rules }) => rules);
  }

  warningsFor(sheets: readonly Sheet[]): Warning[] {
    const palette = new Palette(this.rules, this.settings.colors);
    return sheets.flatMap(({ rules, warnings }) => [...warnings, ...lintRules(rules, palette)]);
  }

  /** The most that a tag paints. */
  readonly paintOf = memoize((tag): "fill" | "text" | undefined => {
    const isForTag = (rule: StyleRule): boolean =>
      rule.selectors.some(({ element }) => namesClass(element, classOf(tag)));
    const rules = this.tags.has(tag)
      ? this.rules.filter(isForTag)
      : builtInRules([tag], this.settings.padding);
    const declarations = rules.flatMap((rule) => rule.declarations);
    return declarations.some(isBackground) ? "fill" : declarations.some(isTextColor) ? "text" : undefined;
  });

  /** The content of a page's style block, or "" if it needs none. */
  cssFor(needs: PageNeeds): string {
    const tags = needs.tags.filter((tag) => !this.tags.has(tag)).sort();
    return this.composeOnce(JSON.stringify({ ...needs, tags }));
  }

  /** The pages of a site mostly need the same block. */
  private readonly composeOnce = memoize(
    (needs) => this.compose(JSON.parse(needs) as PageNeeds),
    REMEMBERED_BLOCKS,
  );

  private compose(needs: PageNeeds): string {
    const { theme, user, page } = this.sheets;
    const builtIn = builtInRules(needs.tags, this.settings.padding);
    const derived = writeRules(this.derive([...builtIn, ...this.rules], needs));
    const importsOf = (sheets: Sheet[]): string =>
      [...new Set(sheets.flatMap(({ imports }) => imports))].join("\n");
    const cssOf = (sheets: Sheet[]): string => sheets.flatMap(({ css }) => css || []).join("\n");
    return writeBlockCss(
      {
        "user imports": importsOf(user),
        "page imports": importsOf(page),
        layers: derived && `@layer ${LAYERS.join(", ")};`,
        theme: cssOf(theme),
        "built-in tags": writeRules(builtIn),
        "user styles": cssOf(user),
        "page styles": cssOf(page),
        derived,
      },
      needs,
    );
  }

  private derive(given: StyleRule[], needs: PageNeeds): StyleRule[] {
    const { colors, contrast, printCss } = this.settings;
    const palette = new Palette(given, colors);
    const printedInline = inlineRules(needs.inlineColors);
    const inline = printedInline.map(({ rule }) => rule);
    const media = printCss ? undefined : "screen";
    const readable = contrast
      ? [...readableRules(given, palette), ...fillsOnFills(given, inline, palette)]
      : [];
    const all = [...given, ...readable];
    const onScreen = [
      ...readable,
      ...cellRules(all, palette, media),
      ...(contrast ? blackOnTags(given, inline, palette, media) : []),
    ];
    if (!printCss) return onScreen;

    const hasImports = [...this.sheets.user, ...this.sheets.page].some(({ imports }) => imports.length > 0);
    const themePrint = hasImports ? "reset" : needs.themePrint;
    const printed = [
      ...all.map((rule) => ({ rule })),
      ...withWhiteOnlyOnFills(given, printedInline, palette),
    ];
    return [
      ...onScreen,
      ...(themePrint === "reset" && contrast ? textAfterReset(inline, palette) : []),
      ...printRules(printed, palette, themePrint),
    ];
  }
}

function namesClass(selector: string, className: string): boolean {
  const [, ...afterEach] = selector.split(escapeForPage(`.${escapeIdentifier(className)}`).trim());
  return afterEach.some((rest) => !/^[\w-]/.test(rest));
}
