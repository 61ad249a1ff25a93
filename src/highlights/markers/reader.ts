import type { Draft } from "../../page/draft.js";
import { isHtmlIsland, type PageElement } from "../../page/element.js";
import { scan, type Visitor } from "../../page/scan.js";
import { isFoundFrom } from "../../page/text.js";
import { CLASS_PREFIX } from "../../styling/tags/tag.js";
import type { Vocabulary } from "../../styling/tags/vocabulary.js";
import { ExistingTags } from "../existing-tags.js";
import { CellHashtags } from "./cell-hashtags.js";
import { readLabels } from "./marker-labels.js";
import type { GrowingMarkers, Markers } from "./markers.js";
import { readPandocAttributes } from "./pandoc-attributes.js";
import { mayHoldTags, TagSigns } from "./signs.js";
import { TextMarkers } from "./text-markers.js";

/** Where this finds nothing, `ExistingTags` finds no tag. The observer looks for colour attributes, beside its own. */
const TAG_IN_ATTRIBUTE = new RegExp(CLASS_PREFIX, "gi");

type MarkedDraft = Pick<Draft, "text" | "isXml" | "warn"> & {
  /** Leaves the markers in attributes such as `alt` as they are. */
  keepsLabels?: boolean;
};

/** Finds all markers, hashtags and colour attributes in one scan. */
export function readMarkers(draft: MarkedDraft, vocabulary: Vocabulary): Markers {
  return readMarkersBeside(draft, vocabulary, { finish: () => undefined })[0];
}

/** Lets another reader share the scan, and returns that reader's result too. */
export function readMarkersBeside<T>(
  draft: MarkedDraft,
  vocabulary: Vocabulary,
  observer: Visitor & { finish(): T },
): [Markers, T] {
  const { text: source, warn } = draft;
  const reader = new Reader(
    { source, vocabulary, warn, removals: [], taggings: [] },
    observer,
    draft.keepsLabels ?? false,
  );
  scan(draft, reader);
  return [reader.finish(), observer.finish()];
}

class Reader implements Visitor {
  private textMarkers: TextMarkers;
  /** The readers that wait while HTML inside an SVG picture is read: no marker may cross the picture's edge. */
  private readonly outerMarkers: TextMarkers[] = [];
  private readonly hashtags: CellHashtags;
  private readonly signs: TagSigns;
  private readonly existing = new ExistingTags();

  constructor(
    private readonly markers: GrowingMarkers,
    private readonly observer: Visitor,
    private readonly keepsLabels: boolean,
  ) {
    this.textMarkers = new TextMarkers(markers);
    this.signs = new TagSigns(markers.source);
    this.hashtags = new CellHashtags(markers);
  }

  open(element: PageElement): void {
    if (element.attributes.length > 0) {
      this.existing.open(element);
      if (!element.isProtected) readPandocAttributes(element, this.markers);
      if (!element.isSkipped && !this.keepsLabels) readLabels(element, this.markers);
    }
    if (this.textMarkers.isInsideMarker) this.textMarkers.open(element);
    if (isHtmlIsland(element)) {
      this.outerMarkers.push(this.textMarkers);
      this.textMarkers = new TextMarkers(this.markers);
    }
    this.hashtags.open(element);
    this.observer.open?.(element);
  }

  close(element: PageElement): void {
    if (isHtmlIsland(element)) {
      this.textMarkers.finish();
      this.textMarkers = this.outerMarkers.pop() ?? this.textMarkers;
    }
    if (this.textMarkers.isInsideMarker) this.textMarkers.close(element);
    this.hashtags.close(element);
    this.observer.close?.(element);
  }

  text(start: number, end: number, parent: PageElement | undefined): void {
    this.observer.text?.(start, end, parent);
    if (parent?.isProtected) return;
    const mayHoldTag = this.signs.nextFrom(start) < end;
    if (mayHoldTag || this.textMarkers.isInsideMarker) this.textMarkers.text(start, end, parent);
    this.hashtags.text(start, end, parent, mayHoldTag);
  }

  stray(...tag: Parameters<Required<Visitor>["stray"]>): void {
    this.textMarkers.stray();
    this.observer.stray?.(...tag);
  }

  /** Most cells have no sign of a tag, and the scan may skip those. No observer needs them either. */
  skipsCellsUntil(offset: number): number {
    return this.textMarkers.isInsideMarker || this.hashtags.isInCell ? offset : this.signs.nextFrom(offset);
  }

  /** Most pages of a site have no tag in their body. Its ids matter only if something gets a tag. */
  skipsBody(start: number): boolean {
    const { source, vocabulary, taggings } = this.markers;
    if (taggings.length > 0 || this.textMarkers.isInsideMarker || !this.observer.skipsBody) return false;
    return (
      !mayHoldTags(source, start, vocabulary) &&
      !isFoundFrom(source, start, TAG_IN_ATTRIBUTE) &&
      this.observer.skipsBody(start)
    );
  }

  finish(): Markers {
    this.textMarkers.finish();
    this.markers.removals.sort((a, b) => a.start - b.start);
    return { ...this.markers, existing: this.existing };
  }
}
