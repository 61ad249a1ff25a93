import { hasMatches, type Options } from "../../base/options/options.js";
import { createLocator } from "../../base/positions.js";
import { UnmatchedNames } from "../../base/unmatched-names.js";
import { typedHighlights } from "../../highlights/highlights.js";
import { readMarkers } from "../../highlights/markers/reader.js";
import { Matcher } from "../../highlights/matches/matcher.js";
import { writeHighlights } from "../../highlights/write-highlights.js";
import { Draft, isXmlPage } from "../../page/draft.js";
import { type Edit, editedSlice, removal } from "../../page/edits.js";
import { wordsOf } from "../../page/element.js";
import { footnotePartOf, NOTE_ATTRIBUTE } from "../../page/footnotes.js";
import { folderOf, type Page } from "../../page/page.js";
import { plainText } from "../../page/plain-text.js";
import { buildTree, lineage, type TreeElement, withAttribute } from "../../page/tree.js";
import { readEmbeddedStyles } from "../../styling/block/embedded-styles.js";
import { SheetLoader } from "../../styling/sheets/loader.js";
import {
  classOf,
  CONTINUED_ATTRIBUTE,
  isEffectTag,
  MATCH_ATTRIBUTE,
  type Tag,
  type Tagging,
  tagOfClass,
} from "../../styling/tags/tag.js";
import { Vocabulary } from "../../styling/tags/vocabulary.js";

export interface Passage {
  /** Without its `#` or `.`. */
  name: string;
  text: string;
  html: string;
  line: number;
}

/** A passage's elements: one, or a span for each run of a marker that crosses others. */
interface Found {
  name: string;
  parts: [TreeElement, ...TreeElement[]];
}

/**
 * The passages of every tag, or of the named tags and ids, in reading order. Markers and matches are
 * converted in memory first, so a page gives the same before and after a run.
 */
export function findPassages(
  page: Page,
  names: readonly string[],
  options: Options,
  unmatched = new UnmatchedNames(),
): Passage[] {
  const locate = page.locate ?? createLocator(page.text);
  const draft = new Draft(page.text, isXmlPage(page.text, page.path), locate);
  const wanted = new Set(names.flatMap((name) => (/^[#.]/.test(name) ? name : [`#${name}`, `.${name}`])));
  return draft.attempt(() => {
    const matcher = hasMatches(options) ? new Matcher(options) : undefined;
    if (matcher) draft.apply(matcher.takeBack(draft));
    const embedded = readEmbeddedStyles(draft, folderOf(page));
    const chunks = page.chunks ?? [];
    const { cascade } = new SheetLoader(options).forPage({ ...embedded, theme: "none", chunks });
    // With no styles to say what a tag is, every well-formed marker is one.
    const anyTag = options.anyTag ?? cascade.tags.size === 0;
    const markers = readMarkers(draft, new Vocabulary(new Set([...cascade.tags, ...wanted]), { anyTag }));
    const found = [typedHighlights(markers)];
    if (matcher) {
      found.push(
        matcher.find({
          page,
          draft,
          markers,
          found,
          typedEarlier: [],
          keepsExact: false,
          unmatched,
        }),
      );
    }
    const { edits, taggings } = writeHighlights(markers, found, options.ids ?? "first");
    const known = new Set([...cascade.tags, ...taggings.flatMap(({ tags }) => tags)]);
    const starts = startsOfMarkers(taggings, draft);
    draft.apply(edits);

    const tree = buildTree(draft);
    const notes = withAttribute(tree, NOTE_ATTRIBUTE).map(({ scanned }) => removal(scanned));
    return collect(tree.elements, (element) => namesOf(element, wanted, known)).map(({ name, parts }) => {
      const html = htmlOf(parts, draft.text, notes);
      const start = draft.originalOffset(parts[0].scanned.start);
      const isCode = lineage(parts[0].parent).some((above) => above.name === "pre");
      const shown = isCode ? `<pre>${html}</pre>` : html;
      return {
        name,
        text: plainText(buildTree({ text: shown, isXml: draft.isXml }).root, isFootnoteMark),
        html,
        line: locate(starts.get(start) ?? start).line,
      };
    });
  });
}

/** A footnote's mark is left out of plain text, where its number would run into the word or figure before it. */
function isFootnoteMark(element: TreeElement): boolean {
  return footnotePartOf(element.scanned) === "mark";
}

/** A passage's line is its marker's, though the renderer may have wrapped the line after the name. */
function startsOfMarkers(taggings: readonly Tagging[], draft: Draft): Map<number, number> {
  const markers = taggings.filter((tagging) => tagging.origin === "marker");
  return new Map(
    markers.map(({ runs, start }) => [
      draft.originalOffset(runs[0]?.start ?? 0),
      draft.originalOffset(start),
    ]),
  );
}

function namesOf(
  { scanned, attribs }: TreeElement,
  wanted: ReadonlySet<Tag>,
  known: ReadonlySet<Tag>,
): string[] {
  if (scanned.attributes.length === 0) return [];
  const tags = wordsOf(scanned, "class").map((className) => tagOfClass(className) ?? `.${className}`);
  const canBeMarker = scanned.kind.name === "span" || scanned.kind.isCell;
  const isTag = (tag: Tag): boolean =>
    tag.startsWith("#") ? !isEffectTag(tag) : canBeMarker && known.has(tag);
  const named =
    wanted.size > 0 ? [...tags, `#${attribs.id ?? ""}`].filter((tag) => wanted.has(tag)) : tags.filter(isTag);
  return [...new Set(named.map((tag) => tag.slice(1)))];
}

function collect(elements: readonly TreeElement[], namesFor: (element: TreeElement) => string[]): Found[] {
  const found: Found[] = [];
  /** The latest passage for each name and depth of nesting in that name, so that a continuation finds its own start. */
  const latest = new Map<string, Found>();
  for (const element of elements) {
    for (const name of namesFor(element)) {
      const above = lineage(element.parent);
      if (above.some(({ attribs }) => NOTE_ATTRIBUTE in attribs)) continue;
      const classes = [classOf(`#${name}`), name];
      const depth = above.filter(({ attribs }) => classes.includes(attribs.class ?? "")).length;
      // Matches do not nest, but a typed marker or another match may lie between the parts of one.
      const key = `${MATCH_ATTRIBUTE in element.attribs ? (element.attribs.class ?? "") : depth} ${name}`;
      const started = CONTINUED_ATTRIBUTE in element.attribs ? latest.get(key) : undefined;
      if (started) {
        started.parts.push(element);
        continue;
      }
      const passage: Found = { name, parts: [element] };
      found.push(passage);
      latest.set(key, passage);
    }
  }
  return found;
}

/** Everything from the first part to the last, with the tags that make it well nested on its own. */
function htmlOf(parts: Found["parts"], source: string, notes: readonly Edit[]): string {
  const [first] = parts;
  const last = parts.at(-1) ?? first;
  const range = { start: first.scanned.start, end: last.scanned.end };
  const ownTags = parts.flatMap(({ scanned }) => [removal(scanned.startTag), removal(scanned.endTag)]);
  const within = notes.filter(({ start, end }) => start >= range.start && end <= range.end);
  const [aboveFirst, aboveLast] = [lineage(first.parent), lineage(last.parent)];
  const opened = aboveFirst.filter((element) => !aboveLast.includes(element)).reverse();
  const closed = aboveLast.filter((element) => !aboveFirst.includes(element));
  return (
    opened.map(({ scanned }) => source.slice(scanned.start, scanned.contentStart)).join("") +
    editedSlice(source, range, [...ownTags, ...within]).trim() +
    closed.map(({ name }) => `</${name}>`).join("")
  );
}
