import { escapeHtml } from "../../page/text.js";
import { attributesOf } from "./attr.js";
import type { Node } from "./pandoc-nodes.js";
import { type Attributes, RAW_END, rawStart, type Slot, SLOT_ATTRIBUTE } from "./slots.js";

/** Writes numbered tags, and keeps the slots that they stand for. */
export class Markup {
  readonly slots: Slot[] = [];

  /** Without `content`, it is a void element. */
  protected element(name: string, slot: Slot, content?: string, others: Attributes = {}): string {
    const attributes = Object.entries({ ...(slot.attr && attributesOf(slot.attr)), ...others })
      .map(([key, value]) => ` ${key}="${escapeHtml(value)}"`)
      .join("");
    const startTag = `<${name}${attributes} ${SLOT_ATTRIBUTE}="${this.slots.push(slot) - 1}">`;
    return content === undefined ? startTag : `${startTag}${content}</${name}>`;
  }

  /** The core may read its text, but no change to that comes back. */
  protected sealed(name: string, slot: Slot, text = "", others?: Attributes): string {
    return this.element(name, slot, escapeHtml(text), others);
  }

  protected raw(node: Node, html: string): string {
    return rawStart(this.slots.push({ value: node }) - 1) + html + RAW_END;
  }
}
