import type { Declaration, StyleRule } from "../sheets/style-rule.js";

/** Browsers ignore the tail of a very long selector list. */
const MAX_SELECTORS = 1000;

interface CssLine {
  conditions: string[];
  selectors: Set<string>;
  body: string;
  isMergeable: boolean;
}

/** CSS for the rules, one to a line. Neighbours share their at-rules, and merge if they declare the same. */
export function writeRules(rules: readonly StyleRule[]): string {
  const lines: string[] = [];
  let open: string[] = [];
  const moveTo = (conditions: string[]): void => {
    const differsAt = open.findIndex((condition, index) => condition !== conditions[index]);
    const shared = differsAt < 0 ? open.length : differsAt;
    for (let depth = open.length - 1; depth >= shared; depth--) lines.push(`${"  ".repeat(depth)}}`);
    conditions
      .slice(shared)
      .forEach((condition, index) => lines.push(`${"  ".repeat(shared + index)}${condition} {`));
    open = conditions;
  };
  for (const { conditions, selectors, body } of merge(rules)) {
    moveTo(conditions);
    lines.push(`${"  ".repeat(conditions.length)}${[...selectors].join(", ")} { ${body} }`);
  }
  moveTo([]);
  return lines.join("\n");
}

function merge(rules: readonly StyleRule[]): CssLine[] {
  const merged: CssLine[] = [];
  for (const { conditions, selectors, declarations } of rules) {
    const body = declarations.map(writeDeclaration).join("; ");
    const texts = selectors.map(({ element, pseudo }) => element + pseudo);
    // One selector that a browser does not know voids its whole list, so other pseudo-classes stay apart.
    const isMergeable = texts.every(
      (text) => !/(?<!\\):(?!is\(|where\(|not\()/.test(text.replace(/"[^"]*"/g, "")),
    );
    const last = merged.at(-1);
    const joins =
      isMergeable && last?.isMergeable && last.body === body && last.selectors.size < MAX_SELECTORS;
    if (joins && last.conditions.join() === conditions.join()) {
      texts.forEach((text) => last.selectors.add(text));
    } else merged.push({ conditions, selectors: new Set(texts), body, isMergeable });
  }
  return merged;
}

function writeDeclaration({ property, value, important }: Declaration): string {
  return `${property}: ${value}${important ? " !important" : ""}`;
}
