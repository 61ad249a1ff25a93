import type { Range } from "../../base/positions.js";
import type { PageElement } from "../../page/element.js";
import { isBlank } from "../../page/text.js";

/** The state of `Runs` as an inline element opened, to go back to if the element closes whole. */
interface Frame {
  element: PageElement;
  count: number;
  isJoinable: boolean;
  barriers: number;
}

/**
 * While a marker is open, records the runs of sibling inline content that one span could wrap.
 * An inline element cuts the run when it opens, and joins it again if it closes whole.
 */
export class Runs {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly frames: Frame[] = [];
  private isJoinable = false;
  /** Counts the things that no span may hold, such as blocks, so that an element can tell if it held one. */
  private barriers = 0;
  /** Where an element last ended without its end tag. */
  private impliedEnd = -1;
  /** The open `<svg>` or `<math>`. A span inside would break it, so it is wrapped whole or not at all. */
  private picture: PageElement | undefined;

  get lastIndex(): number {
    return this.starts.length - 1;
  }

  add(start: number, end: number): void {
    if (this.isJoinable) {
      this.ends[this.lastIndex] = end;
    } else {
      this.starts.push(start);
      this.ends.push(end);
    }
    this.isJoinable = true;
  }

  open(element: PageElement): void {
    if (this.picture) return;
    if (element.isForeign) this.picture = element;
    else if (element.kind.isBlock) {
      this.barrier();
      return;
    }
    const { isJoinable, barriers } = this;
    this.frames.push({ element, count: this.starts.length, isJoinable, barriers });
    // A start tag that ends other elements, as a link within a link does, would end a span before it too.
    if (element.start === this.impliedEnd) this.barriers++;
    this.isJoinable = false;
  }

  /** `holdsOpenMarker` says that a marker began inside the element and has not ended. */
  close(element: PageElement, holdsOpenMarker: boolean): void {
    if (this.picture && this.picture !== element) return;
    this.picture = undefined;
    this.isJoinable = false;
    if (!element.hasEndTag && !isEmpty(element)) this.impliedEnd = element.end;
    if (this.frames.at(-1)?.element !== element) return;
    const frame = this.frames.pop();
    if (!frame || holdsOpenMarker) return;
    const { kind } = element;
    const hasEnd = kind.isVoid || element.hasEndTag || (element.isForeign && isEmpty(element));
    if (kind.isHidden) this.barriers = frame.barriers;
    else if (!hasEnd || frame.barriers !== this.barriers) return;
    this.starts.length = this.ends.length = frame.count;
    this.isJoinable = frame.isJoinable;
    if (!kind.isHidden) this.add(element.start, element.end);
  }

  barrier(): void {
    this.barriers++;
    this.isJoinable = false;
  }

  /** Splits the last run, where one marker ends inside another that began later. */
  split(offset: number): void {
    const end = this.ends[this.lastIndex] ?? offset;
    this.ends[this.lastIndex] = offset;
    this.barrier();
    this.add(offset, end);
  }

  /** The runs from index `first` on, clipped to the range. White space alone needs no span. */
  within(source: string, first: number, range: Range): Range[] {
    const runs: Range[] = [];
    for (let index = first; index < this.starts.length; index++) {
      const start = Math.max(this.starts[index] ?? 0, range.start);
      const end = Math.min(this.ends[index] ?? 0, range.end);
      if (!isBlank(source, start, end)) runs.push({ start, end });
    }
    // An array grown by `push` has spare room and its copy has none, which counts since every marker keeps one.
    return runs.slice();
  }

  clear(): void {
    this.starts.length = this.ends.length = this.frames.length = 0;
    this.picture = undefined;
    this.isJoinable = false;
  }
}

function isEmpty(element: PageElement): boolean {
  return element.contentStart === element.end;
}
