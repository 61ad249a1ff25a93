import type { Identifier, Node, Selector as SelectorNode } from "postcss-selector-parser";
import { CLASS_PREFIX, type Tag, tagOfClass } from "../tags/tag.js";
import { selectorParser } from "./css-libraries.js";
import type { Selector } from "./style-rule.js";

/** The words for a dark mode in themes' classes and attributes. */
const DARK_MODE = /dark|night|slate/i;

/** Widens each `#name` to `:is(#name, .hh-name)`, which keeps its specificity, and lists the tags named. */
export function widenSelectors(list: string): { widened: string; tags: Tag[] } {
  const root = selectorParser()().astSync(list);
  const tags: Tag[] = [];
  const ids: Identifier[] = [];
  root.walk((node) => {
    if (node.type === "class") tags.push(`.${node.value}`, tagOfClass(node.value) ?? `.${node.value}`);
    if (node.type !== "id") return;
    tags.push(`#${node.value}`);
    if (!isWidened(node)) ids.push(node);
  });
  for (const id of ids) {
    const name = id
      .clone({ spaces: { before: "", after: "" } })
      .toString()
      .slice(1);
    const value = `:is(#${name}, .${CLASS_PREFIX}${name})`;
    id.replaceWith(selectorParser().pseudo({ value, spaces: id.spaces }));
  }
  return { widened: root.toString(), tags };
}

/** Styles kept from an earlier run are widened already, and must not grow with each run. */
function isWidened(id: Identifier): boolean {
  const pseudo = id.parent?.parent as Node | undefined;
  if (pseudo?.type !== "pseudo" || pseudo.value !== ":is" || pseudo.nodes.length !== 2) return false;
  const twin = pseudo.nodes[1]?.nodes[0];
  return id.parent?.nodes.length === 1 && twin?.type === "class" && twin.value === CLASS_PREFIX + id.value;
}

/** Splits a list into selectors that stand alone. `parents` are those of the rule it is nested in. */
export function describeSelectors(list: string, parents: readonly Selector[]): Selector[] {
  const { nodes } = selectorParser()().astSync(list);
  const parent = `:is(${parents.map(({ element }) => element).join(", ")})`;
  return nodes.map((node) => describe(parents.length === 0 ? node : unnest(node, parent)));
}

function unnest(node: SelectorNode, parent: string): SelectorNode {
  const nestings: Node[] = [];
  node.walkNesting((nesting) => void nestings.push(nesting));
  for (const nesting of nestings) nesting.replaceWith(selectorParser().pseudo({ value: parent }));
  const text = nestings.length > 0 ? node.toString() : `${parent} ${node.toString()}`;
  return selectorParser()().astSync(text).first;
}

function describe({ nodes }: SelectorNode): Selector {
  const pseudoAt = nodes.findIndex((node) => selectorParser().isPseudoElement(node));
  const own = pseudoAt < 0 ? nodes : nodes.slice(0, pseudoAt);
  const compound = lastCompound(own);
  const textOf = (parts: Node[]): string => parts.map(String).join("");
  return {
    element: (textOf(own) + (compound.length === 0 ? "*" : "")).trim(),
    pseudo: textOf(nodes.slice(own.length)).trim(),
    subject: subjectOf(compound),
    ...(DARK_MODE.test(textOf(own.slice(0, own.length - compound.length))) && { isForDark: true }),
  };
}

function lastCompound(nodes: readonly Node[]): Node[] {
  return nodes.slice(nodes.findLastIndex(({ type }) => type === "combinator") + 1);
}

function subjectOf(compound: readonly Node[]): Selector["subject"] {
  const subjects = compound.flatMap((node): Selector["subject"][] => {
    if (node.type === "pseudo" && /^:(?:is|where)$/i.test(node.value)) {
      return node.nodes.map((inner) => subjectOf(lastCompound(inner.nodes)));
    }
    if (node.type === "class") return [node.value.startsWith(CLASS_PREFIX) ? "tag" : "class"];
    const isPage =
      (node.type === "tag" || node.type === "pseudo") && /^(?:html|body|:root)$/i.test(node.value);
    return isPage ? ["page"] : [];
  });
  return (["page", "tag", "class"] as const).find((subject) => subjects.includes(subject)) ?? "other";
}
