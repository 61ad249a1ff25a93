import { CHANGE_ATTRIBUTE } from "../../page/element.js";
import { childElements, type Tree, type TreeElement } from "../../page/tree.js";
import { LEGEND_ATTRIBUTE } from "../../styling/tags/tag.js";
import { type AnswerElement, AnswerReader, NUMBER_ATTRIBUTE } from "../numbered-html.js";
import { updateAttr } from "./attr.js";
import { readWords } from "./inline-words.js";
import {
  type Attr,
  type Block,
  emptyCell,
  type Inline,
  isRaw,
  noAttr,
  type Node,
  type PandocRow,
} from "./pandoc-nodes.js";
import { addRemovedBlock, deletionsWithin, removedCode, removedWords } from "./removed-parts.js";
import { nodeOf, type PandocSlot, RAW_END } from "./slots.js";

const AFTER_RAW = new RegExp(`${RAW_END}|<!--!hh \\d| ${NUMBER_ATTRIBUTE}="`, "g");
const SPAN_TAGS = /^(?:<\/?span[^<>]*>)*$/;

/** How an output format takes what the core added. */
export interface Additions {
  /** Whether the format keeps new ids, classes and attributes. */
  takesAttributes: boolean;
  passage: (element: TreeElement | undefined, attr: Attr, content: Inline[]) => Inline[];
  legend: (element: TreeElement) => Block[];
  /** For the text of a note inside the span with this `Attr`. Nothing if that span is no passage. */
  continuationOf: (attr: Attr) => Attr | undefined;
}

/** The core's answer as text and as a tree, and the slots that its numbers lead to. */
export interface DocumentAnswer {
  html: string;
  tree: Tree;
  slots: readonly PandocSlot[];
}

/** For a format that shows no looks: passages lose their markers, and nothing is added. */
export const NO_ADDITIONS: Additions = {
  takesAttributes: false,
  passage: (_, __, text) => text,
  legend: () => [],
  continuationOf: () => undefined,
};

/** For HTML: passages become spans, and legends raw blocks. */
export function htmlAdditions({ html }: DocumentAnswer, isBook: boolean): Additions {
  // In a book, Pandoc writes an empty attribute without its value, which XML does not allow.
  const unwanted = isBook ? ` ${LEGEND_ATTRIBUTE}=""` : "";
  const passages = new Set<Attr>();
  return {
    takesAttributes: true,
    passage(_, attr, content) {
      passages.add(attr);
      return [{ t: "Span", c: [attr, content] }];
    },
    continuationOf: (attr) => (passages.has(attr) ? ["", [...attr[1]], structuredClone(attr[2])] : undefined),
    legend: ({ scanned: { start, end } }) => [
      { t: "RawBlock", c: ["html", html.slice(start, end).replace(unwanted, "")] },
    ],
  };
}

/** Changes the document in place, through the slots, to match the core's answer. */
export function readIntoDocument(answer: DocumentAnswer, additions: Additions): void {
  for (const { list } of answer.slots) list?.splice(0);
  const reader = new DocumentReader(answer, additions);
  reader.read();
  reader.addHomeless();
}

class DocumentReader extends AnswerReader<PandocSlot, unknown> {
  private readonly elementsByStart: Map<number, TreeElement>;
  /** Removed paragraphs from the title block and from among the notes, which start and end the text instead. */
  private readonly homeless: Record<"before" | "after", Block[]> = { before: [], after: [] };
  private main: unknown[] | undefined;

  constructor(
    { html, tree, slots }: DocumentAnswer,
    private readonly additions: Additions,
  ) {
    super(html, slots);
    this.elementsByStart = new Map(tree.elements.map((element) => [element.scanned.start, element]));
  }

  addHomeless(): void {
    this.main?.unshift(...this.homeless.before);
    this.main?.push(...this.homeless.after);
  }

  private get isInText(): boolean {
    return this.open.findLast(({ slot }) => slot && !slot.isScaffold)?.slot?.holds === "inlines";
  }

  protected fromText(html: string): Inline[] {
    return this.isInText ? readWords(html) : [];
  }

  /** Raw HTML follows the comment. It need not be well nested, so it is taken as text. */
  protected fromComment(slot: PandocSlot): Node[] {
    const node = nodeOf(slot);
    if (!isRaw(node)) return [];
    const start = this.offset;
    const text = this.html.slice(start, endOfRaw(this.html, start, node.c[1]));
    const at = text.indexOf(node.c[1]);
    const after = at + node.c[1].length;
    // A passage that begins or ends with the raw HTML has a tag just inside the comments, which must be read.
    const isUnchanged = at >= 0 && SPAN_TAGS.test(text.slice(0, at)) && SPAN_TAGS.test(text.slice(after));
    if (isUnchanged) this.read(start + at);
    else node.c[1] = text;
    this.offset = start + (isUnchanged ? after : text.length);
    return text === "" ? [] : [node];
  }

  protected override enter(element: AnswerElement<PandocSlot, unknown>): void {
    const { name, attributes, start } = element;
    const legend = LEGEND_ATTRIBUTE in attributes && this.elementsByStart.get(start);
    if (legend) {
      this.add(this.additions.legend(legend));
      this.offset = legend.scanned.end;
      return;
    }
    if (name === "main") this.main ??= element.slot?.list;
    const removed = name !== "span" && CHANGE_ATTRIBUTE in attributes && this.elementsByStart.get(start);
    if (removed) {
      this.addRemoved(removed);
      this.offset = removed.scanned.end;
      return;
    }
    // An edition leaves an empty cell where it drops one.
    if (name === "td" || name === "th") {
      element.slot ??= { value: emptyCell(Number(attributes.rowspan ?? 1), Number(attributes.colspan ?? 1)) };
    }
    if (element.slot || name === "span") super.enter(element);
  }

  private addRemoved(element: TreeElement): void {
    // Code and raw tables hold no nodes, and show their deletions in their own ways.
    if (this.open.some(({ name, slot }) => slot?.rawPart ?? (name === "code" || name === "pre"))) return;
    const struck = (within: TreeElement): Inline[] =>
      (within.name === "del" ? [within] : deletionsWithin(within)).flatMap((deletion) =>
        this.additions.passage(
          deletion,
          noAttr(),
          (within.name === "pre" ? removedCode : removedWords)(deletion),
        ),
      );
    if (element.name === "tr") {
      const row: PandocRow = [noAttr(), []];
      for (const old of childElements(element)) {
        const cell = emptyCell(1, 1);
        cell[4].push({ t: "Plain", c: struck(old) });
        row[1].push(cell);
      }
      this.add([row]);
      return;
    }
    const words = struck(element);
    if (words.length === 0) return;
    if (element.name === "del" && this.isInText) this.add(words);
    else if (!addRemovedBlock(this.open, words)) {
      this.homeless[this.main ? "after" : "before"].push({ t: "Para", c: words });
    }
  }

  protected fromElement(element: AnswerElement<PandocSlot, unknown>): unknown[] {
    const { slot, attributes, children } = element;
    if (!slot) return this.fromPassage(element);
    if (slot.attr) updateAttr(slot.attr, attributes, this.additions.takesAttributes);
    slot.update?.(attributes);
    if (slot.marks && !takeMarks(children as Inline[], slot.marks)) return children;
    for (const child of children) slot.list?.push(child);
    return slot.value !== undefined ? [slot.value] : slot.isScaffold ? children : [];
  }

  private fromPassage({ attributes, start, children }: AnswerElement<PandocSlot, unknown>): unknown[] {
    const wrap = (content: Inline[]): Inline[] => {
      const attr = noAttr();
      updateAttr(attr, attributes, this.additions.takesAttributes);
      // Only the first stretch has the id.
      delete attributes.id;
      return this.additions.passage(this.elementsByStart.get(start), attr, content);
    };
    if (this.isInText) return wrap(children as Inline[]);
    // HTML has no element for the text of a tight list's item, so a passage's span may hold whole `Plain` blocks.
    for (const node of children as Node[]) if (node.t === "Plain") node.c = wrap(node.c);
    return children;
  }
}

/** Leaves a quotation's marks to Pandoc again. Returns false if a mark is highlighted, and so must stay text. */
function takeMarks(content: Inline[], [open, close]: readonly [string, string]): boolean {
  const [first, last] = [content[0], content.at(-1)];
  if (first?.t !== "Str" || last?.t !== "Str" || !first.c.startsWith(open) || !last.c.endsWith(close)) {
    return false;
  }
  first.c = first.c.slice(open.length);
  last.c = last.c.slice(0, -close.length);
  if (last.c === "") content.pop();
  if (first.c === "") content.shift();
  return true;
}

/** If an edition has removed the closing comment, the raw HTML ends with its last whole tag before the cut. */
function endOfRaw(html: string, start: number, original: string): number {
  AFTER_RAW.lastIndex = start;
  const next = AFTER_RAW.exec(html);
  if (next?.[0] === RAW_END) return next.index;
  let length = 0;
  while (length < original.length && original[length] === html[start + length]) length++;
  return start + original.slice(0, length).lastIndexOf(">") + 1;
}
