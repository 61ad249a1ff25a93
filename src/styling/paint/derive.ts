import type { Cascade } from "../sheets/cascade.js";
import type { StyleRule } from "../sheets/style-rule.js";
import { CODE_TAG, type Tag } from "../tags/tag.js";
import { builtInTags } from "./built-in-tags.js";
import { clipboardRules } from "./clipboard.js";
import { CODE_SPAN, codeSpanRules, FLUSH_SIDES } from "./code-spans.js";
import { forcedColorRules } from "./forced-colors.js";
import { groundRules, needsGround, tokenGroundRules } from "./ground.js";
import { HELD_FILL, heldContentRules, NOTHING_HELD } from "./held-content.js";
import type { InlineColors } from "./inline-colors.js";
import { HAS_LAYERS } from "./layers.js";
import { rulesWhere } from "./looks.js";
import { cellRules, innerTextRules } from "./over-theme.js";
import { PageColors } from "./page-colors.js";
import { printedPageColors, textAfterReset, textOnLightCells } from "./page-print.js";
import type { PaintSettings, ThemePrint } from "./paint-settings.js";
import { plainPageColors, plainPairs, plainRules } from "./plain.js";
import { printRules } from "./print.js";
import { notInherited, USER_COLOR } from "./properties.js";
import { RuleColors } from "./rule-colors.js";
import { tintRules } from "./tints.js";
import { userLooks } from "./user-looks.js";

/** What the derived rules depend on in a page. */
export interface PagePaint {
  /** The tags in use that no sheet defines, sorted so that a second run writes the same. */
  tags: Tag[];
  inlineColors: InlineColors;
  /** The rules of its tables' own stylesheets. */
  tableRules: StyleRule[];
  themePrint: ThemePrint;
}

/**
 * The way into this folder: all the rules that go before and after the user's styles in a page's block.
 * docs/generated-css.md follows one tag through these steps.
 */
export function deriveRules(
  cascade: Cascade,
  page: PagePaint,
  settings: PaintSettings,
): { before: StyleRule[]; after: StyleRule[] } {
  const { contrast, printCss } = settings;
  const theme = cascade.hasImports ? "reset" : page.themePrint;
  const media = printCss ? undefined : "screen";
  const hasCode = page.tags.includes(CODE_TAG);

  // 1. Read the colours of the built-in tags, of the user's rules and of the page itself.
  const colors = new RuleColors(cascade.rules, settings.colors);
  const builtIn = builtInTags(page.tags, cascade.tags, colors, settings);
  const user = userLooks(cascade.rules, colors, contrast);
  const looks = [...builtIn.looks, ...user.looks];
  const pageColors = new PageColors(page.inlineColors, page.tableRules, colors);

  // 2. Write the plain rules, which every engine reads.
  const before = [...builtIn.plain, ...plainPairs(user.looks)];
  const plain = [
    ...(printCss && theme === "reset" ? plainPageColors(pageColors) : []),
    ...plainRules(looks, settings, theme, media),
    ...(hasCode ? FLUSH_SIDES : []),
  ];

  // 3. Refine the looks for browsers, and hold them against the theme: on screen, in print, in high contrast and in a copy.
  const onFills = contrast ? pageColors.fillsOnFills(looks) : [];
  const afterReset = contrast && printCss && theme === "reset" ? textAfterReset(pageColors) : [];
  const refined = [
    ...(onFills.length + afterReset.length > 0 ? pageColors.textForBareFills() : []),
    ...builtIn.refined,
    ...user.refined,
    ...onFills,
    ...(contrast
      ? [
          ...tintRules(looks, colors),
          ...innerTextRules(looks, media),
          ...pageColors.blackOnTags(looks, media),
        ]
      : []),
    ...(hasCode ? codeSpanRules(builtIn.fills, user.looks, looks, colors, settings) : []),
    ...cellRules(looks, media),
    ...afterReset,
    ...(contrast && printCss ? textOnLightCells(pageColors) : []),
    ...(printCss ? printRules(looks, onFills, printedPageColors(pageColors, looks, contrast), theme) : []),
    ...heldContentRules(looks, printCss ? theme : undefined),
    ...forcedColorRules(looks, contrast),
    ...(contrast ? clipboardRules(looks) : []),
  ];

  // 4. Define the variables of properties.ts, held-content.ts and ground.ts, if a refined rule reads them.
  const declarations = refined.flatMap((rule) => rule.declarations);
  const reads = (text: string): boolean => declarations.some(({ value }) => value.includes(text));
  const setters = rulesWhere(looks, (look) => look.refined?.length);
  const grounds = (): StyleRule[] => [
    ...groundRules(settings),
    ...(hasCode ? tokenGroundRules(CODE_SPAN, settings) : []),
    ...pageColors.grounds(printCss),
  ];
  const forBrowsers = [
    ...(reads(`var(${USER_COLOR}`) ? notInherited(setters) : []),
    ...(reads(HELD_FILL) ? NOTHING_HELD : []),
    ...(declarations.some(needsGround) ? grounds() : []),
    ...refined,
  ].map((rule) => ({ ...rule, conditions: [HAS_LAYERS, ...rule.conditions] }));
  return { before, after: [...plain, ...forBrowsers] };
}
