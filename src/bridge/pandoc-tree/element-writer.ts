import { UNREAD_ATTRIBUTE } from "../../page/marked-elements.js";
import { escapeHtml } from "../../page/text.js";
import { type Attributes, NumberedHtml } from "../numbered-html.js";
import { attributesOf } from "./attr.js";
import type { Block, Caption, Inline } from "./pandoc-nodes.js";
import type { PandocSlot } from "./slots.js";

export const UNREAD: Attributes = { [UNREAD_ATTRIBUTE]: "" };

/** Writes elements with their slots. The subclass says which element each kind of node becomes. */
export abstract class ElementWriter extends NumberedHtml<PandocSlot> {
  /** Footnotes, descriptions and the like. They are written last, so that no marker in the text runs through them. */
  protected readonly asides: string[] = [];

  protected abstract inline(value: Inline): string;
  protected abstract blocks(list: readonly Block[]): string;

  /** Without `content`, the element is void. */
  element(name: string, slot: PandocSlot, content?: string, others?: Attributes): string {
    const startTag = this.startTag(name, slot, { ...(slot.attr && attributesOf(slot.attr)), ...others });
    return content === undefined ? startTag : `${startTag}${content}</${name}>`;
  }

  /** The core may read the text, but no change to the text comes back. */
  protected sealed(name: string, slot: PandocSlot, text = "", others?: Attributes): string {
    return this.element(name, slot, escapeHtml(text), others);
  }

  inlinesIn(name: string, slot: PandocSlot, list: Inline[], others?: Attributes): string {
    const content = list.map((node, at) => this.inline(node) + swallowedSpace(node, list[at + 1])).join("");
    const [open = "", close = ""] = slot.marks ?? [];
    return this.element(name, { ...slot, list, holds: "inlines" }, open + content + close, others);
  }

  blocksIn(name: string, slot: PandocSlot, list: Block[], others?: Attributes): string {
    return this.element(name, { ...slot, list, holds: "blocks" }, this.blocks(list), others);
  }

  partsIn<T>(name: string, slot: PandocSlot, list: T[], write: (part: T, index: number) => string): string {
    return this.element(name, { ...slot, list }, list.map(write).join(""));
  }

  protected setAside(name: string, list: Inline[] | null, isShown = false): void {
    if (list && list.length > 0) {
      this.asides.push(this.element("aside", {}, this.inlinesIn(name, {}, list, unreadUnless(isShown))));
    }
  }

  caption(name: string, [short, long]: Caption): string {
    this.setAside("div", short);
    return long.length > 0 ? this.blocksIn(name, {}, long) : "";
  }
}

export function unreadUnless(isShown: boolean): Attributes {
  return isShown ? {} : UNREAD;
}

/** Pandoc makes the space after a TeX command part of the command, but a hashtag needs a space before it. */
function swallowedSpace(node: Inline, next: Inline | undefined): string {
  return node.t === "RawInline" && node.c[1].endsWith(" ") && next?.t === "Str" && /^[#.]./.test(next.c)
    ? " "
    : "";
}
