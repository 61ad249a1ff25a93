import { find, html } from "property-information";
import type { Attributes } from "../numbered-html.js";
import { withSuffix } from "./expressions.js";
import { isJsxElement, type TreeNode } from "./hast-nodes.js";

const WRITABLE_NAME = /^[\w:.-]+$/;

const htmlNameOf = (name: string): string => find(html, name).attribute.toLowerCase();

/** The attributes of an element or a JSX element, as HTML has them. A computed value counts as empty. */
export function attributesOfNode(node: TreeNode): Attributes {
  const entries: [string, unknown][] = isJsxElement(node)
    ? (node.attributes ?? []).map(({ name = "", value }) => [name, typeof value === "string" ? value : true])
    : Object.entries(node.properties ?? {});
  const attributes: Attributes = {};
  for (const [name, value] of entries) {
    const text = textOf(value);
    if (text !== undefined && WRITABLE_NAME.test(name)) attributes[htmlNameOf(name)] = text;
  }
  return attributes;
}

function textOf(value: unknown): string | undefined {
  if (Array.isArray(value)) return value.join(" ");
  if (typeof value === "string" || typeof value === "number") return String(value);
  return value === true ? "" : undefined;
}

/** Writes only what differs, so that all other values keep their types. */
export function changeAttributes(node: TreeNode, before: Attributes, after: Attributes): void {
  const set = isJsxElement(node) ? setJsxAttribute : setProperty;
  for (const name of Object.keys({ ...before, ...after })) {
    if (before[name] !== after[name]) set(node, name, after[name]);
  }
}

function setProperty(node: TreeNode, name: string, value: string | undefined): void {
  const { property, spaceSeparated } = find(html, name);
  const others = Object.entries(node.properties ?? {}).filter(([key]) => htmlNameOf(key) !== name);
  node.properties = Object.fromEntries(others);
  if (value !== undefined) node.properties[property] = spaceSeparated ? (value.match(/\S+/g) ?? []) : value;
}

function setJsxAttribute(node: TreeNode, name: string, value: string | undefined): void {
  const attributes = (node.attributes ??= []);
  const own = attributes.findLast((attribute) => htmlNameOf(attribute.name ?? "") === name);
  if (value === undefined) {
    node.attributes = attributes.filter((attribute) => attribute !== own);
  } else if (!own) {
    attributes.push({ type: "mdxJsxAttribute", name: name === "class" ? "className" : name, value });
  } else if (own.value && typeof own.value === "object") {
    if (name === "class") own.value = withSuffix(own.value, ` ${value}`);
  } else {
    own.value = value;
  }
}
