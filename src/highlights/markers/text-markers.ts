import { excerpt } from "../../base/diagnostics.js";
import { MAX_MARKER_DEPTH } from "../../base/limits.js";
import { PageFault, type Range } from "../../base/positions.js";
import { closest, type PageElement, templateAround, wordsOf } from "../../page/element.js";
import { DecodedText, decodeText, isBlank } from "../../page/text.js";
import { describeUnknownColor, parseColor } from "../../styling/color/parse.js";
import { type BuiltInEffect, builtInTag, effectOfBareTag } from "../../styling/tags/built-in.js";
import { type Tag, TAG_PATTERN } from "../../styling/tags/tag.js";
import type { GrowingMarkers } from "./markers.js";
import { Runs } from "./runs.js";

const SIGN = /[{}<>]/g;
/** A marker's tag, then white space or the end of the run of text, where an HTML tag follows. */
const OPENER = new RegExp(`(${TAG_PATTERN})([ \\t\\n\\f\\r]+|\\s|$)`, "y");
/** The characters that make a `<` before them a comparison, as in `p < 0.05` or `p<.05`. */
const COMPARAND = /[\s\d=.+\-−]/;
const EMPHASIS_TAG = /<\/?(?:strong|em|b|i|u)>/gi;
const TEXT_ONLY = new Set(["title", "option", "select"]);

/** The elements that limit how far a marker may reach from where it begins. */
interface Bounds {
  /** The nearest block. An angle marker ends in it. */
  block: PageElement | undefined;
  /** The nearest cell, title, option or template. No marker enters or leaves one half-way. */
  enclosure: PageElement | undefined;
  /** No span can stand here, so a marker loses its signs and gets no colour. */
  isTextOnly: boolean;
}

interface OpenMarker {
  bounds: Bounds;
  sign: string;
  tag: Tag;
  /** Set for a marker whose text names its colour, as in `{#bg red}`. */
  effect: BuiltInEffect | undefined;
  opener: Range;
  template: PageElement | undefined;
  /** The marker is unclosed if this element ends first. `undefined` is the whole page. */
  limit: PageElement | undefined;
  firstRun: number;
  /** How many plain `{` or `<` in the marker still wait for their partner, and how many `<` that compare. */
  brackets: number;
  comparisons: number;
}

/** Finds `{#name text}`, `<#name text>` and their class forms. */
export class TextMarkers {
  private readonly braces: OpenMarker[] = [];
  private readonly angles: OpenMarker[] = [];
  private readonly runs = new Runs();
  /** The outermost markers closed so far, each with the depth of markers in it. Unclosed ones add no depth. */
  private readonly nests: { start: number; levels: number }[] = [];
  private lastOpenerEnd = -1;

  constructor(private readonly markers: GrowingMarkers) {}

  get isInsideMarker(): boolean {
    return this.braces.length > 0 || this.angles.length > 0;
  }

  /** The openers of the markers that have not ended. */
  get openers(): Range[] {
    return [...this.braces, ...this.angles].map(({ opener }) => opener);
  }

  open(element: PageElement): void {
    this.runs.open(element);
  }

  close(element: PageElement): void {
    if (this.braces.at(-1)?.limit === element || this.angles.at(-1)?.limit === element) {
      this.giveUp((marker) => marker.limit === element);
    }
    this.runs.close(element, this.latestStart() > element.start);
    if (!this.isInsideMarker) this.runs.clear();
  }

  /** A stray end tag could close a span of ours, so none may hold one. */
  stray(): void {
    this.runs.barrier();
  }

  finish(): void {
    this.giveUp(() => true);
  }

  text(start: number, end: number, parent: PageElement | undefined): void {
    const run = new DecodedText(this.markers.source, start, end);
    const { text } = run;
    SIGN.lastIndex = 0;
    const hasSign = SIGN.test(text);
    if (!hasSign && !this.isInsideMarker) return;
    const bounds = boundsOf(parent);
    if (!bounds.isTextOnly) this.runs.add(start, end);

    for (let found = hasSign; found; found = SIGN.test(text)) {
      const index = SIGN.lastIndex - 1;
      const sign = text.charAt(index);
      if (sign === "}" || sign === ">") this.readCloser(run, index, bounds);
      else if (!this.readOpener(run, index, bounds, parent)) this.countBracket(text, index, bounds);
    }
    if (!this.isInsideMarker) this.runs.clear();
  }

  private readOpener(
    run: DecodedText,
    index: number,
    bounds: Bounds,
    parent: PageElement | undefined,
  ): boolean {
    OPENER.lastIndex = index + 1;
    const match = OPENER.exec(run.text);
    const typed = match?.[1];
    if (typed === undefined) return false;
    const { vocabulary, warn } = this.markers;
    const opener = { start: run.offsetOf(index), end: run.offsetOf(OPENER.lastIndex) };
    const isOwn = vocabulary.defined.has(typed);
    const effect = vocabulary.hasBuiltIns && !isOwn ? effectOfBareTag(typed) : undefined;
    const tag = effect ? typed : vocabulary.resolve(typed);
    if (tag === undefined) {
      const misuse = match?.[2] ? vocabulary.misuseOf(typed) : undefined;
      if (misuse) warn(misuse.code, opener.start, misuse.describe);
      return false;
    }
    this.lastOpenerEnd = opener.end;
    const sign = run.text.charAt(index);
    const stack = sign === "{" ? this.braces : this.angles;
    stack.push({
      bounds,
      sign,
      tag,
      effect,
      opener,
      template: templateAround(parent),
      limit: sign === "{" ? innermost(braceLimit(bounds), stack.at(-1)?.limit) : bounds.block,
      firstRun: this.runs.lastIndex,
      brackets: 0,
      comparisons: 0,
    });
    return true;
  }

  private countBracket(text: string, index: number, bounds: Bounds): void {
    const isBrace = text[index] === "{";
    const marker = this.reachable(isBrace, bounds);
    if (!marker) return;
    if (!isBrace && COMPARAND.test(text.charAt(index + 1))) marker.comparisons++;
    else marker.brackets++;
  }

  private readCloser(run: DecodedText, index: number, bounds: Bounds): void {
    const isBrace = run.text[index] === "}";
    const marker = this.reachable(isBrace, bounds);
    if (!marker) return;
    if (marker.brackets > 0) {
      marker.brackets--;
    } else if (marker.comparisons > 0 && this.followsSpace(run, index)) {
      // A spaced `>` pairs with a comparison's `<`. In `<#hot p < 0.05>` it is not spaced, and ends the marker.
      marker.comparisons--;
    } else {
      (isBrace ? this.braces : this.angles).pop();
      this.convert(marker, { start: run.offsetOf(index), end: run.offsetOf(index + 1) });
    }
  }

  /** The space after a marker's name does not count: it is gone on a second run, which must read the text alike. */
  private followsSpace(run: DecodedText, index: number): boolean {
    return /\s/.test(run.text.charAt(index - 1)) && run.offsetOf(index) !== this.lastOpenerEnd;
  }

  private reachable(isBrace: boolean, bounds: Bounds): OpenMarker | undefined {
    const marker = (isBrace ? this.braces : this.angles).at(-1);
    const bound = isBrace ? "enclosure" : "block";
    return marker?.bounds[bound] === bounds[bound] ? marker : undefined;
  }

  private convert(marker: OpenMarker, closer: Range): void {
    const { source, removals, taggings } = this.markers;
    const { opener, template } = marker;
    const content = { start: opener.end, end: closer.start };
    const tag = marker.effect ? this.tagFromText(marker.effect, opener, content) : marker.tag;
    if (tag === undefined) return;
    this.checkDepth(opener.start);
    removals.push(opener, closer);
    if (marker.bounds.isTextOnly) return;
    // An empty marker still gets its span, which may carry an icon or be linked to.
    const isEmpty = isBlank(source, content.start, content.end);
    const runs = isEmpty ? [content] : this.runs.within(source, marker.firstRun, content);
    if (runs.length > 0) {
      taggings.push({ origin: "marker", start: opener.start, template, tags: [tag], runs });
    }
    if (this.latestStart() > opener.start) this.runs.split(closer.start);
  }

  private tagFromText(effect: BuiltInEffect, opener: Range, { start, end }: Range): Tag | undefined {
    const markup = this.markers.source.slice(start, Math.min(end, start + 1000));
    const value = decodeText(markup.replace(EMPHASIS_TAG, "")).trim();
    if (parseColor(value)) return builtInTag(effect, value);
    const hint = `To colour other text, write {#${effect}:red text}`;
    const describe = (): string => `${describeUnknownColor(value).replace(/[^?]$/, "$&.")} ${hint}`;
    this.markers.warn("unknown-color", opener.start, describe);
    return undefined;
  }

  private checkDepth(start: number): void {
    let levels = 1;
    while ((this.nests.at(-1)?.start ?? -1) > start) {
      levels = Math.max(levels, (this.nests.pop()?.levels ?? 0) + 1);
    }
    this.nests.push({ start, levels });
    if (levels <= MAX_MARKER_DEPTH) return;
    const reason = `markers are nested more than ${MAX_MARKER_DEPTH} levels deep; close each before the next begins`;
    throw new PageFault("markers-too-deep", start, reason);
  }

  private latestStart(): number {
    return Math.max(this.braces.at(-1)?.opener.start ?? -1, this.angles.at(-1)?.opener.start ?? -1);
  }

  private giveUp(isOver: (marker: OpenMarker) => boolean): void {
    for (const stack of [this.braces, this.angles]) {
      const kept = stack.findLastIndex((marker) => !isOver(marker)) + 1;
      for (const { sign, tag, opener } of stack.splice(kept)) {
        const remedy = sign === "{" ? "end it with }" : "end it with > in the same paragraph";
        const describe = (): string => `the marker ${sign}${excerpt(tag)} is not closed; ${remedy}`;
        this.markers.warn("unclosed-marker", opener.start, describe);
      }
    }
  }
}

/** The deeper of two ancestors. A marker's limit is never outside that of the marker around it. */
function innermost(a: PageElement | undefined, b: PageElement | undefined): PageElement | undefined {
  return (a?.start ?? -1) > (b?.start ?? -1) ? a : b;
}

const isEnclosure = ({ kind }: PageElement): boolean =>
  kind.isCell || kind.name === "template" || TEXT_ONLY.has(kind.name);

function boundsOf(parent: PageElement | undefined): Bounds {
  const block = closest(parent, (element) => element.kind.isBlock || isEnclosure(element));
  const enclosure = closest(block, isEnclosure);
  return { block, enclosure, isTextOnly: enclosure !== undefined && TEXT_ONLY.has(enclosure.kind.name) };
}

/** The element in which a brace marker must end: the parent of its block, so that it can span paragraphs. */
function braceLimit({ block, enclosure }: Bounds): PageElement | undefined {
  if (!block || block === enclosure) return block;
  const { parent } = block;
  // Paragraphs are siblings to their author even if each has a wrapper: a loose list's item, or Asciidoctor's div.
  const isWrapped =
    block.kind.name === "p" &&
    parent &&
    (parent.kind.name === "li" || wordsOf(parent, "class").includes("paragraph"));
  return isWrapped ? parent.parent : parent;
}
