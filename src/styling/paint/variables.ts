import type { Node } from "postcss-value-parser";
import { groupBy } from "../../base/collections.js";
import { valueParser } from "../sheets/css-libraries.js";
import type { StyleRule } from "../sheets/style-rule.js";

/** Stops variables that refer to each other in a circle, or that double in length at every step. */
const MAX_SUBSTITUTIONS = 100;

interface Definition {
  rule: StyleRule;
  value: string;
}

/** The custom properties that a list of rules defines. */
export class Variables {
  private readonly definitions: ReadonlyMap<string, Definition[]>;

  constructor(private readonly rules: readonly StyleRule[]) {
    const all = rules.flatMap((rule) =>
      rule.declarations.flatMap(({ property, value }) =>
        property.startsWith("--") ? { property, rule, value } : [],
      ),
    );
    this.definitions = groupBy(all, ({ property }) => property);
  }

  /** The value with each `var()` filled in: from `scope`, else from the page's root, else from the first definition. */
  resolve(value: string, scope: StyleRule, used = new Set<string>()): string {
    let budget = MAX_SUBSTITUTIONS;
    const substitute = (node: Node): string | undefined => {
      if (node.type !== "function" || node.value.toLowerCase() !== "var" || budget-- <= 0) return undefined;
      const [first, , ...fallback] = node.nodes;
      const name = first?.value ?? "";
      used.add(name);
      const defined = this.lookUp(name, scope);
      if (defined !== undefined) return substituteIn(defined);
      return fallback.length > 0 ? valueParser().stringify(fallback, substitute) : undefined;
    };
    const substituteIn = (text: string): string =>
      valueParser().stringify(valueParser()(text).nodes, substitute);
    return /var\(/i.test(value) ? substituteIn(value).trim() : value;
  }

  /** The rules that define those of a value's variables that have several definitions, as for a dark mode. */
  redefinitions(value: string, scope: StyleRule): StyleRule[] {
    const used = new Set<string>();
    this.resolve(value, scope, used);
    const varying = [...used]
      .map((name) => this.definitions.get(name) ?? [])
      .filter(({ length }) => length > 1);
    const defining = new Set(varying.flat().map(({ rule }) => rule));
    return defining.size === 0 ? [] : this.rules.filter((rule) => defining.has(rule));
  }

  private lookUp(name: string, scope: StyleRule): string | undefined {
    const own = scope.declarations.findLast(({ property }) => property === name);
    if (own) return own.value;
    const known = this.definitions.get(name) ?? [];
    const isOnRoot = ({ rule }: Definition): boolean =>
      rule.conditions.length === 0 &&
      rule.selectors.some(({ element }) => /^(?::root|html|body)$/i.test(element));
    return (known.findLast(isOnRoot) ?? known[0])?.value;
  }
}
