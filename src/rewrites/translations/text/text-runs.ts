import type { AnyNode, ParentNode } from "domhandler";
import { MAX_TRANSLATED_DEPTH } from "../../../base/limits.js";
import { PageFault } from "../../../base/positions.js";
import { isElement, isText, type Tree, type TreeElement } from "../../../page/tree.js";
import {
  hasWords,
  isExempt,
  isInLegend,
  isOrnament,
  isSealed,
  isTrimming,
  startsOwnText,
} from "./elements.js";

/** TeX that a page leaves in its plain text, for MathJax or KaTeX to find. Jupyter's pages do. */
const TEX = String.raw`\$\$[^]+?\$\$|\\\([^]+?\\\)|\\\[[^]+?\\\]|\\begin\{[\w*]+\}[^]+\\end\{[\w*]+\}`;
const SINGLE_DOLLARS = String.raw`(?<!\\)\$[^$]+\$`;
const ASKS_FOR_DOLLARS = /inlineMath["']?\s*:[^:]{0,200}["']\$["']|left\s*:\s*["']\$["']/;
/** These elements stand side by side in menus and forms, without making a sentence. */
const CONTROLS = new Set(["a", "button", "label"]);

/** Neighbouring nodes that are translated as a whole. */
interface Run {
  /** Missing at the top of a fragment. */
  parent: TreeElement | undefined;
  nodes: AnyNode[];
}

/** Cuts a page's text into runs: what lies between blocks, without the wrappers and trimmings around it. */
export class RunFinder {
  private readonly runs: Run[] = [];
  /** Blocks, and the inline elements that hold one. */
  private readonly dividers = new Set<AnyNode>();
  /** Cuts a text into words and formulas. The formulas are at the odd indexes. */
  readonly splitTex: (text: string) => string[];

  constructor(
    private readonly tree: Tree,
    source: string,
    private readonly language: string,
  ) {
    const formula = formulaPatternOf(source);
    this.splitTex = (text) => (formula ? text.split(formula) : [text]);
    for (const element of tree.elements.toReversed()) {
      if (!startsOwnText(element) && !this.dividers.has(element)) continue;
      this.dividers.add(element);
      if (isElement(element.parent)) this.dividers.add(element.parent);
    }
  }

  find(): Run[] {
    checkDepth(this.tree);
    this.divide(this.tree.root);
    return this.runs;
  }

  /** Whether an element moves as one piece, with nothing in it to translate. */
  readonly isOpaque = (element: TreeElement): boolean =>
    isSealed(element) ||
    isOrnament(element) ||
    isExempt(element, this.language) ||
    element.children.every((child) => (isElement(child) ? this.isOpaque(child) : isTrimming(child)));

  private divide(parent: ParentNode): void {
    let nodes: AnyNode[] = [];
    for (const node of parent.children) {
      if (isElement(node) && this.dividers.has(node)) {
        this.take(parent, nodes);
        nodes = [];
        if (!isSealed(node)) this.divide(node);
      } else {
        nodes.push(node);
      }
    }
    this.take(parent, nodes);
  }

  private take(holder: ParentNode, all: readonly AnyNode[]): void {
    const worded = all.filter(this.isWorded);
    const parent = isElement(holder) ? holder : undefined;
    if (worded.length === 0 || (parent && isExempt(parent, this.language))) return;
    // A legend's title and the ends of its scale make no sentence.
    if (all.length > 1 && isInLegend(parent)) {
      for (const node of worded) this.take(holder, [node]);
      return;
    }
    const isContent = (node: AnyNode): boolean => !isTrimming(node);
    const nodes = all.slice(all.findIndex(isContent), all.findLastIndex(isContent) + 1);
    const wrappers = worded.filter(isElement);
    const isMenu = wrappers.length > 1 && wrappers.every(({ name }) => CONTROLS.has(name));
    if (wrappers.length === worded.length && (nodes.length === 1 || isMenu)) {
      for (const wrapper of wrappers) this.take(wrapper, wrapper.children);
    } else {
      this.runs.push({ parent, nodes });
    }
  }

  private readonly isWorded = (node: AnyNode): boolean =>
    isElement(node)
      ? node.children.some(this.isWorded) && !this.isOpaque(node)
      : isText(node) && this.splitTex(node.data).some((part, index) => index % 2 === 0 && hasWords(part));
}

function formulaPatternOf(page: string): RegExp | undefined {
  if (!/<script[^>]*(?:mathjax|katex)|MathJax(?:\.Hub| ?=)/i.test(page)) return undefined;
  return new RegExp(`(${TEX}${ASKS_FOR_DOLLARS.test(page) ? `|${SINGLE_DOLLARS}` : ""})`);
}

/** Runs are found by recursion, so a page that never closes its elements would overflow the stack. */
function checkDepth({ elements }: Tree): void {
  const depths = new Map<ParentNode | null, number>();
  for (const element of elements) {
    const depth = (depths.get(element.parent) ?? 0) + 1;
    depths.set(element, depth);
    if (depth <= MAX_TRANSLATED_DEPTH) continue;
    const reason = `elements are nested more than ${MAX_TRANSLATED_DEPTH} levels deep, too many to translate`;
    throw new PageFault("too-deep", element.scanned.start, `${reason}; look for missing end tags`);
  }
}
