import { lazy } from "../../base/lazy.js";
import { listOf, type Options } from "../../base/options/options.js";
import { UnmatchedNames } from "../../base/unmatched-names.js";
import type { Draft } from "../../page/draft.js";
import { type Edit, removal } from "../../page/edits.js";
import { findAttribute, type PageElement } from "../../page/element.js";
import { checkSelector, select } from "../../page/select.js";
import {
  buildTree,
  forEachTableTree,
  lineage,
  tableOf,
  type Tree,
  type TreeElement,
} from "../../page/tree.js";
import { isStyleTag } from "../../styling/paint/text-styles.js";
import { isEffectTag, ROUNDED_ATTRIBUTE, type Tag } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";
import type { Highlights, HighlightSource, MarkedPage } from "../highlights.js";
import { applyRule } from "./applying/apply-rule.js";
import { type Legend, writeLegends } from "./applying/legend.js";
import { Problems } from "./applying/problems.js";
import { roundTable } from "./applying/rounding.js";
import { RuleTaggings } from "./applying/rule-taggings.js";
import { anatomyOf } from "./applying/scope.js";
import { unround } from "./applying/unround.js";
import type { Cell } from "./reading/grid.js";
import { spellsP } from "./reading/header-names.js";
import type { ColumnRef } from "./reading/labels.js";
import { headerKey } from "./reading/row-shapes.js";
import { Table } from "./reading/table.js";
import { parseRule } from "./rules/parser.js";
import { requireTag, type Rule, RULE } from "./rules/rule-syntax.js";

interface ScopedRule extends Rule {
  /** The selector for its tables. */
  table: string | undefined;
}

/** Applies `--rule` and `--digits` to the tables of a page. */
export class TableFormatter implements HighlightSource {
  private readonly rules: ScopedRule[];
  /** Every column that some rule names. */
  private readonly columnNames: readonly ColumnRef[];
  private readonly wantedHeaders: ReadonlySet<string>;
  private readonly selectors: ReadonlySet<string>;

  constructor(private readonly options: Options) {
    this.rules = listOf(options.rules).map((entry) => {
      const { rule, table = options.table } =
        typeof entry === "string" ? { rule: entry, table: undefined } : entry;
      return { ...parseRule(rule), table };
    });
    this.columnNames = this.rules.flatMap((rule) => rule.names);
    this.wantedHeaders = new Set(this.columnNames.filter((ref) => typeof ref === "string").map(headerKey));
    this.selectors = new Set([options, ...this.rules].flatMap(({ table }) => table ?? []));
    for (const selector of this.selectors) checkSelector(selector, "--table");
  }

  /** Takes back the earlier rounding of the tables that this run rounds, so that it starts from the exact numbers. */
  takeBack(draft: Draft): Edit[] {
    if (this.options.digits === undefined || !draft.text.includes(ROUNDED_ATTRIBUTE)) return [];
    const edits: Edit[] = [];
    const isRounded = (cell: PageElement): boolean => findAttribute(cell, ROUNDED_ATTRIBUTE) !== undefined;
    const unroundAll = (tree: Tree): void => {
      const isChosen = this.chooseTables(tree, new UnmatchedNames());
      for (const cell of tree.elements.filter(({ scanned }) => isRounded(scanned))) {
        const table = tableOf(cell);
        if (table && isChosen(table, this.options.table)) edits.push(...unround(cell, draft.text));
      }
    };
    this.forEachTree(draft, unroundAll, isRounded);
    return edits;
  }

  /** The cells that the rules tag, and the edits that round numbers and renew legends. */
  find({ draft, markers, typedEarlier, keepsExact, unmatched }: MarkedPage): Highlights {
    let rounded = 0;
    const tagsInEdits: Tag[] = [];
    const { digits, decimal, brackets } = this.options;
    const resolve = this.resolveTags(markers.vocabulary);
    const problems = new Problems(unmatched, this.columnNames);
    const taggings = new RuleTaggings(markers, typedEarlier);
    const edits: Edit[][] = [];
    // A run with rules replaces all the tags and legends that earlier rules left.
    const hasRules = this.rules.length > 0;
    if (hasRules) edits.push(markers.existing.legends.map(({ element }) => removal(element)));

    this.forEachTree(draft, (tree) => {
      const isChosen = this.chooseTables(tree, unmatched);
      for (const element of tree.elements) {
        if (element.name !== "table" || element.scanned.isProtected) continue;
        const rules = this.rules.filter((rule) => isChosen(element, rule.table));
        const rounds = digits !== undefined && isChosen(element, this.options.table);
        if (rules.length === 0 && !rounds) continue;
        const table = new Table(element, markers, { decimal, brackets, wantedHeaders: this.wantedHeaders });
        const roundedCells = rounds ? roundTable(table, digits, markers, keepsExact) : [];
        edits.push(roundedCells.flat());
        rounded += roundedCells.length;
        const anatomy = anatomyOf(table, this.options.totals === "data");
        const legends: Legend[] = [];
        const tagsOfCells = Array<readonly Tag[] | undefined>(table.cells.length);
        const listener = {
          tag({ index }: Cell, tags: readonly Tag[]): void {
            tagsOfCells[index] = taggings.shared(withLaterTags(tagsOfCells[index], tags));
          },
          legend: (legend: Legend) => legends.push(legend),
          report: problems.reporterFor(table),
        };
        for (const rule of rules) {
          problems.lookFor(rule.names, table);
          if (rule.per === "group") problems.lookForGroups(table, anatomy.groups);
          applyRule(rule, table, anatomy, resolve, listener);
        }
        for (const { scanned, index } of table.cells) {
          const tags = tagsOfCells[index];
          if (tags) taggings.add(scanned, tags);
        }
        if (legends.length === 0) continue;
        const { edit, tags } = writeLegends(element.scanned, legends);
        edits.push([edit]);
        for (const tag of tags) tagsInEdits.push(tag);
      }
    });
    problems.report(
      draft.warn,
      this.rules.some(({ per }) => per === "group"),
    );
    return {
      taggings: hasRules ? taggings.finish() : [],
      edits: edits.flat(),
      tagsInEdits,
      replacesLegends: hasRules,
      rounded,
    };
  }

  /** Whether a rule or `--digits` is meant for a script's table with this data: it names one of its columns, or none. */
  readonly isMeantFor = (data: string): boolean => {
    const texts = lazy(() => new Set(data.match(/(?<=[">])[^"<>\\]{1,200}(?=["<])/g)?.map(headerKey)));
    if (this.options.digits !== undefined && this.options.table === undefined) return true;
    return this.rules.some(({ table, names }) => {
      const headers = names.filter((name) => typeof name === "string");
      return headers.length === 0
        ? table === undefined
        : headers.some(
            (name) => texts().has(headerKey(name)) || (headerKey(name) === "p" && [...texts()].some(spellsP)),
          );
    });
  };

  private forEachTree(
    draft: Draft,
    visit: (tree: Tree) => void,
    needsNodes?: (cell: PageElement) => boolean,
  ): void {
    // A selector may look anywhere in the page.
    if (this.selectors.size > 0) visit(buildTree(draft));
    else forEachTableTree(draft, visit, needsNodes);
  }

  /** Refuses a rule with an unknown tag. The page's own styles define tags too, so each page is checked. */
  private resolveTags(vocabulary: Vocabulary): (tag: Tag) => Tag {
    for (const { source, effects } of this.rules) {
      for (const effect of effects) {
        if (effect.kind === "tag") requireTag(effect, vocabulary, source, RULE);
      }
    }
    return (tag) => (isEffectTag(tag) ? tag : (vocabulary.resolve(tag) ?? tag));
  }

  /** A selector chooses the tables it matches, and the outermost ones inside what else it matches. */
  private chooseTables(
    tree: Tree,
    unmatched: UnmatchedNames,
  ): (table: TreeElement, selector: string | undefined) => boolean {
    const chosen = new Map<string, Set<TreeElement>>();
    for (const selector of this.selectors) {
      const matched = new Set(select(tree, selector));
      const isChosen = (element: TreeElement): boolean => {
        const nearest = lineage(element).find(
          (above) => matched.has(above) || (above !== element && above.name === "table"),
        );
        return nearest === element || (nearest !== undefined && nearest.name !== "table");
      };
      const tables = new Set(
        tree.elements.filter((element) => element.name === "table" && isChosen(element)),
      );
      chosen.set(selector, tables);
      unmatched.note("unmatched-selector", `table ${selector}`, tables.size > 0, describeUnmatched(selector));
    }
    return (table, selector) => selector === undefined || chosen.get(selector)?.has(table) === true;
  }
}

/** Made outside `chooseTables`, where the function would keep the tree in memory for the whole run. */
function describeUnmatched(selector: string): () => string {
  return () => `no table matches "${selector}"; check the selector against the page`;
}

/** The last rule that colours a cell gives it all its colours. Text styles such as bold add up across rules. */
function withLaterTags(earlier: readonly Tag[] | undefined, later: readonly Tag[]): readonly Tag[] {
  if (!earlier) return later;
  const kept = later.every(isStyleTag) ? earlier : earlier.filter(isStyleTag);
  return kept.length === 0 ? later : [...new Set([...kept, ...later])];
}
