import { lazy, load } from "../../base/lazy.js";
import { UNREAD_ATTRIBUTE } from "../../page/marked-elements.js";
import type { Attributes } from "../numbered-html.js";
import type { Attr } from "./pandoc-nodes.js";
import { TITLE_ATTRIBUTE } from "./slots.js";

const properties = lazy(() => load("property-information") as typeof import("property-information"));
/** HTML attributes that Pandoc's tree keeps outside of a node's `Attr`. */
const STRUCTURAL = new Set(["href", "src", "colspan", "rowspan", TITLE_ATTRIBUTE, UNREAD_ATTRIBUTE]);
const WELL_FORMED = /^[a-z][\w:.-]*$/i;

/** The attribute's name in Pandoc's HTML, for which users write their selectors. */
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

/** Copies the changed values into `attr`. New ids, classes and attributes are only copied if `takesAdded`. */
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
