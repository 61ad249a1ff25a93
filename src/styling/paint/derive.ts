import type { Cascade } from "../sheets/cascade.js";
import type { StyleRule } from "../sheets/style-rule.js";
import type { Tag } from "../tags/tag.js";
import { builtInTags } from "./built-in-tags.js";
import { cellRules } from "./cells.js";
import { groundRules, needsGround } from "./ground.js";
import type { InlineColors } from "./inline-colors.js";
import { innerTextRules } from "./inner-text.js";
import { HAS_LAYERS } from "./layers.js";
import type { Look } from "./looks.js";
import { PageColors } from "./page-colors.js";
import { printedPageColors, readableAlone, textAfterReset, textOnLightCells } from "./page-print.js";
import type { PaintSettings } from "./paint-settings.js";
import { plainPageColors, plainPairs, plainRules } from "./plain.js";
import { printedLooks, printRules, type ThemePrint } from "./print.js";
import { notInherited, USER_COLOR } from "./properties.js";
import { RuleColors } from "./rule-colors.js";
import { rowsUnderTints, tintsUnderDarkText } from "./tints.js";
import { userLooks } from "./user-looks.js";

/** What the rules depend on in a page. */
export interface PagePaint {
  /** The tags in use that no sheet defines, sorted. */
  tags: Tag[];
  inlineColors: InlineColors;
  /** From the stylesheets of its tables. */
  tableRules: StyleRule[];
  themePrint: ThemePrint;
}

/** The rules that stand before the user's styles, and those that stand after them. */
export interface DerivedRules {
  before: StyleRule[];
  after: StyleRule[];
}

/** All the CSS that follows from the user's sheets and a page: plain rules first, then what refines them. */
export function deriveRules(cascade: Cascade, page: PagePaint, settings: PaintSettings): DerivedRules {
  const { colors, contrast, printCss } = settings;
  const theme = cascade.hasImports ? "reset" : page.themePrint;
  const media = printCss ? undefined : "screen";
  const builtIn = builtInTags(page.tags, cascade.tags, settings);
  const user = userLooks(cascade.rules, colors, contrast);
  const looks = [...builtIn.looks, ...user.looks];
  const own = new PageColors(page.inlineColors, page.tableRules, new RuleColors(cascade.rules, colors));

  const onFills = contrast ? own.fillsOnFills(looks) : [];
  const afterReset = contrast && printCss && theme === "reset" ? textAfterReset(own) : [];
  const strong = [
    ...(contrast
      ? [
          ...tintsUnderDarkText(looks, colors),
          ...rowsUnderTints(looks),
          ...innerTextRules(looks, media),
          ...own.blackOnTags(looks, media),
        ]
      : []),
    ...cellRules(looks, media),
    ...afterReset,
    ...(contrast && printCss ? textOnLightCells(own) : []),
    ...(printCss
      ? printRules([printedPageColors(own, looks, contrast), printedLooks(looks, onFills)], theme)
      : []),
  ];
  const refinements = [
    ...(onFills.length + afterReset.length > 0 ? own.textForBareFills() : []),
    ...refinementsOf(builtIn.looks),
    ...builtIn.refined,
    ...user.companions,
    ...refinementsOf(user.looks),
    ...onFills,
    ...strong,
  ];
  const declarations = refinements.flatMap((rule) => rule.declarations);
  const refined = [
    ...(declarations.some(({ value }) => value.includes(`var(${USER_COLOR}`)) ? [notInherited()] : []),
    ...(declarations.some(needsGround) ? [...groundRules(settings), ...own.grounds(printCss)] : []),
    ...refinements,
  ];
  return {
    before: [...builtIn.plain, ...plainPairs(user.looks)],
    after: [
      ...(printCss && theme === "reset" ? plainPageColors(readableAlone(own)) : []),
      ...plainRules(looks, settings, theme),
      ...refined.map((rule) => ({ ...rule, conditions: [HAS_LAYERS, ...rule.conditions] })),
    ],
  };
}

function refinementsOf(looks: readonly Look[]): StyleRule[] {
  return looks.flatMap(({ rule, refined }) => (refined.length > 0 ? { ...rule, declarations: refined } : []));
}
