import type { PageText } from "../../page/draft.js";
import { scan } from "../../page/scan.js";
import { lineage, type Tree, type TreeElement } from "../../page/tree.js";
import { TableStyles } from "../block/table-styles.js";
import { parseCssColor } from "../color/css-color.js";
import type { Rgba } from "../color/rgba.js";
import { baseColorOf, schemeSides } from "../paint/rule-colors.js";
import { valueParser } from "../sheets/css-libraries.js";
import { alwaysHolds, matchRules, type RankedDeclaration } from "./matched-rules.js";

/** What a table's own stylesheet gives one element. */
export interface TableColors {
  color: Rgba | undefined;
  fill: Rgba | undefined;
  /** As pandas draws a bar. */
  gradient: string | undefined;
}

/** The colours that the stylesheets of pandas, gt, flextable and their like give to the parts of a table. */
export function tableColorsIn(page: PageText, tree: Tree): Map<TreeElement, TableColors> {
  const styles = new TableStyles(page.text);
  if (/<table/i.test(page.text)) scan(page, styles);
  const matched = [...matchRules(tree, styles.read().rules.filter(alwaysHolds))];
  return new Map(
    matched
      .filter(
        ([element]) => !element.scanned.isForeign && lineage(element).some(({ name }) => name === "table"),
      )
      .map(([element, declarations]) => [element, winningColors(declarations)]),
  );
}

function winningColors(declarations: readonly RankedDeclaration[]): TableColors {
  const sorted = declarations.toSorted((a, b) => a.rank - b.rank);
  const valueOf = (property: RegExp): string => {
    const value = sorted.findLast((entry) => property.test(entry.property))?.value ?? "";
    return schemeSides(value)?.[0] ?? value;
  };
  const fill = baseColorOf(valueOf(/^background(?:-color)?$/));
  const gradients = valueParser()(valueOf(/^background(?:-image)?$/))
    .nodes.filter(({ type, value }) => type === "function" && /gradient$/i.test(value))
    .map((node) => valueParser().stringify(node))
    // A variable goes with the stylesheet, and a semicolon would keep a later run from taking the value out.
    .filter((gradient) => !/var\(|;/i.test(gradient));
  return {
    color: parseCssColor(valueOf(/^color$/)),
    fill: fill.a > 0 ? fill : undefined,
    gradient: gradients.join(",") || undefined,
  };
}
