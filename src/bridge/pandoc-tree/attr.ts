import { lazy, load } from "../../base/lazy.js";
import type { Attr } from "./pandoc-nodes.js";
import { type Attributes, TITLE_ATTRIBUTE } from "./slots.js";

const properties = lazy(() => load("property-information") as typeof import("property-information"));
/** The tree keeps these apart from its attributes. */
const STRUCTURAL = new Set(["href", "src", "colspan", "rowspan", TITLE_ATTRIBUTE]);
const WELL_FORMED = /^[a-z][\w:.-]*$/i;

/** As Pandoc's HTML has it, since selectors are written for that. */
function htmlNameOf(key: string): string {
  const { find, html } = properties();
  const name = key.toLowerCase();
  return /^(?:data|aria)-|:/.test(name) || find(html, name).defined ? name : `data-${name}`;
}

export function attributesOf([id, classes, pairs]: Attr): Attributes {
  const named = pairs.filter(([key]) => WELL_FORMED.test(key));
  return {
    ...Object.fromEntries(named.map(([key, value]) => [htmlNameOf(key), value])),
    ...(id && { id }),
    ...(classes.length > 0 && { class: classes.join(" ") }),
  };
}

/** Takes over the values that changed. Ids, classes and attributes that the core added are only for HTML. */
export function updateAttr(attr: Attr, attributes: Attributes, takesAdded: boolean): void {
  const before = attributesOf(attr);
  for (const [name, value] of Object.entries(attributes)) {
    const isAdded = before[name] === undefined || name === "class";
    if (value === before[name] || STRUCTURAL.has(name) || (isAdded && !takesAdded)) continue;
    const pair = attr[2].findLast(([key]) => htmlNameOf(key) === name);
    if (name === "id") attr[0] = value;
    else if (name === "class") attr[1] = value.split(" ");
    else if (pair) pair[1] = value;
    else attr[2].push([name, value]);
  }
}
