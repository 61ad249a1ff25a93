import { lazy } from "../base/lazy.js";
import { attributeOf, findAttribute, hasClass, type PageElement, wordsOf } from "../page/element.js";
import { decodeAttribute } from "../page/text.js";
import {
  CLASS_PREFIX,
  LEGEND_ATTRIBUTE,
  RULE_ATTRIBUTE,
  type Tag,
  type Tagging,
  tagOfClass,
} from "../styling/tags/tag.js";
import { withoutYielding } from "../styling/tags/yielded.js";

interface IdsAndTags {
  ids: Set<string>;
  tags: Set<Tag>;
}

/** The ids and tags that a page has before this run adds any. */
export class ExistingTags {
  /** Cells that an earlier run's rule tagged. Their tags count only if this run leaves them there. */
  readonly ruledCells: PageElement[] = [];
  /** The legends of earlier rules, whose tags also count only if they stay. */
  readonly legends: { element: PageElement; tags: Tag[] }[] = [];
  private readonly permanent: IdsAndTags = { ids: new Set(), tags: new Set() };

  open(element: PageElement): void {
    if (element.isSkipped && this.addToLegend(element)) return;
    if (element.kind.isCell && !element.isProtected && findAttribute(element, RULE_ATTRIBUTE)) {
      this.ruledCells.push(element);
      const { id, classes } = withoutRuleResult(element);
      addTo(this.permanent, classes, id);
      return;
    }
    for (const { name, raw } of element.attributes) {
      if (name === "id") this.permanent.ids.add(decodeAttribute(raw));
      if (name === "class" && raw.includes(CLASS_PREFIX)) addTo(this.permanent, wordsOf(element, name));
      if (isCaptionMarkup(element, name)) addTo(this.permanent, classesInMarkup(decodeAttribute(raw)));
    }
  }

  /** The ids and tags that stay, once these taggings have replaced the earlier results in their cells. */
  keptBeside(taggings: readonly Tagging[], losesLegends: boolean): IdsAndTags {
    const kept = { ids: new Set(this.permanent.ids), tags: new Set(this.permanent.tags) };
    for (const tag of losesLegends ? [] : this.legends.flatMap(({ tags }) => tags)) kept.tags.add(tag);
    const retagged = lazy(() => new Set(taggings.map(({ start }) => start)));
    for (const cell of this.ruledCells) {
      if (!retagged().has(cell.start)) addTo(kept, wordsOf(cell, "class"), attributeOf(cell, "id"));
    }
    return kept;
  }

  private addToLegend(element: PageElement): boolean {
    const last = this.legends.at(-1);
    // Until an element is closed, it ends where its content starts.
    const isInLast = last !== undefined && last.element.end === last.element.contentStart;
    if (!isInLast && !findAttribute(element, LEGEND_ATTRIBUTE)) return false;
    const tags = wordsOf(element, "class").flatMap((name) => tagOfClass(name) ?? []);
    if (isInLast) last.tags.push(...tags);
    else this.legends.push({ element, tags });
    return true;
  }
}

/** flexdashboard's `valueBox` keeps its caption's markup in an attribute, which a script puts into the page. */
export function isCaptionMarkup(element: PageElement, attribute: string): boolean {
  return attribute === "data-caption" && hasClass(element, "value-output");
}

function classesInMarkup(markup: string): string[] {
  return [...markup.matchAll(/<span class="([^"]*)"/g)].flatMap(([, classes = ""]) => classes.split(" "));
}

function addTo({ ids, tags }: IdsAndTags, classes: readonly string[], id?: string): void {
  if (id !== undefined) ids.add(id);
  for (const className of classes) {
    const tag = tagOfClass(className);
    if (tag !== undefined) tags.add(tag);
  }
}

/** An element's id and classes, less those that a rule gave it. */
export function withoutRuleResult(element: PageElement): { id: string | undefined; classes: string[] } {
  const added = wordsOf(element, RULE_ATTRIBUTE);
  const id = attributeOf(element, "id");
  if (added.length === 0) return { id, classes: wordsOf(element, "class") };
  return {
    id: added.includes(`#${id ?? ""}`) ? undefined : id,
    classes: wordsOf(element, "class").filter((className) => !added.includes(className)),
  };
}

/** The `class` attribute less the classes that a rule added, each removed with the one space before it. */
export function classesWithoutRule(element: PageElement): string | undefined {
  const [classes, added] = [attributeOf(element, "class"), wordsOf(element, RULE_ATTRIBUTE)];
  if (added.length === 0) return classes;
  const keep = (match: string, name: string): string => (added.includes(name) ? "" : match);
  return classes?.replace(/[ \t\n\f\r]?([^ \t\n\f\r]+)/g, keep) || undefined;
}

/** The attributes that give a cell back as it was before any rule. */
export function attributesWithoutRule(cell: PageElement): Record<string, string | undefined> {
  return {
    id: withoutRuleResult(cell).id,
    class: classesWithoutRule(cell),
    [RULE_ATTRIBUTE]: undefined,
    ...withoutYielding(cell),
  };
}
