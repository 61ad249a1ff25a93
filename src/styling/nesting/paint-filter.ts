import { memoize } from "../../base/lazy.js";
import type { PageElement } from "../../page/element.js";
import type { Cascade } from "../sheets/cascade.js";
import { isBackground } from "../sheets/style-rule.js";
import { CLASS_PREFIX } from "../tags/tag.js";
import { NameMatcher } from "./name-matcher.js";

/** Browsers and themes give these a fill of their own, which we do not know. */
export const THEMED_BOX =
  /^(?:mark|button|select|textarea|svg|\.(?:badge|btn|button|label|alert|callout|admonition|card))$/;

const COLORED_STYLE = /color|background/i;

/** Tells which elements may have a colour. One filter serves all the pages with the same styles. */
export class PaintFilter {
  readonly matcher: NameMatcher;
  /** A pattern for what follows the `=` of a span's or cell's class, where an earlier run's marker has left a class of the user's. */
  readonly classInUse: string | undefined;

  constructor(readonly cascade: Cascade) {
    this.matcher = new NameMatcher(cascade.rules);
    const classes = [...cascade.tags].filter(
      (tag) => /^\.[\w-]+$/.test(tag) && this.matcher.rulesFor(tag).length > 0,
    );
    const names = classes.map((tag) => tag.slice(1)).join("|");
    this.classInUse = names ? `"(?<=<(?:span|td|th) class=")(?:${names})[ "]` : undefined;
  }

  passes({ kind, attributes, isSkipped }: PageElement): boolean {
    if (isSkipped) return false;
    for (const { name, raw } of attributes) {
      if (name === "class" ? this.hasNamedClass(raw) : name === "id" && this.cascade.tags.has(`#${raw}`)) {
        return true;
      }
      if (name === "style" ? COLORED_STYLE.test(raw) : name === "bgcolor" || name === "color") return true;
    }
    return this.isNamedType(kind.name);
  }

  private readonly hasNamedClass = memoize((list) =>
    list
      .split(/\s+/)
      .some(
        (name) =>
          name.startsWith(CLASS_PREFIX) || this.cascade.tags.has(`.${name}`) || THEMED_BOX.test(`.${name}`),
      ),
  );

  private readonly isNamedType = memoize((name) => {
    const rules = this.matcher.rulesFor(name);
    // Cells are many, and a tagged one is known by its tagging, so the others count only for a fill.
    if (name === "td") return rules.some(({ rule }) => rule.declarations.some(isBackground));
    return rules.length > 0 || THEMED_BOX.test(name);
  });
}
