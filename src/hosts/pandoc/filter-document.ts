import type { Warning } from "../../base/diagnostics.js";
import { optionsWithin } from "../../base/options/catalog.js";
import {
  asLanguageTag,
  formatsTables,
  hasMatches,
  makesEdition,
  type Options,
  refuseTranslation,
} from "../../base/options/options.js";
import type { Locate } from "../../base/positions.js";
import type { UnmatchedNames } from "../../base/unmatched-names.js";
import { slotOf } from "../../bridge/numbered-html.js";
import { codeHitsIn } from "../../bridge/pandoc-tree/code-hits.js";
import {
  type Document,
  isFromPandoc3,
  isSpace,
  namesBibliography,
  replaceNodes,
} from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { continueInNotes } from "../../bridge/pandoc-tree/passage-notes.js";
import { spanRawColors } from "../../bridge/pandoc-tree/raw-colors.js";
import {
  type DocumentAnswer,
  htmlAdditions,
  NO_ADDITIONS,
  readIntoDocument,
} from "../../bridge/pandoc-tree/read-document.js";
import { removedText } from "../../bridge/pandoc-tree/removed-parts.js";
import { restoreShapes } from "../../bridge/pandoc-tree/shapes.js";
import { NumberedDocument } from "../../bridge/pandoc-tree/write-document.js";
import { NodeLooks } from "../../outputs/documents/node-looks.js";
import { ownStyleOf, spellOwnColors, withReadableOwnColors } from "../../outputs/documents/own-colors.js";
import { type GivenPage, RawTables } from "../../outputs/documents/raw-tables.js";
import { unshownStyles } from "../../outputs/documents/unshown.js";
import { formatOfWriter, hasManyPages, isHtml } from "../../outputs/formats.js";
import { isDeletion } from "../../page/element.js";
import type { StyleSource } from "../../page/page.js";
import { buildTree, type TreeElement } from "../../page/tree.js";
import { type Counts, NO_COUNTS, type PageStyles, Pipeline } from "../../pipeline.js";
import type { Comparison, DocumentVersion } from "../../sources/conversion/handover.js";
import { createAppearanceOf } from "../../styling/appearance/appearance.js";
import { styledElements } from "../../styling/appearance/styled.js";
import { mendMisreadings } from "./misread.js";
import { freeSwallowedMarkers } from "./swallowed-markers.js";
import { describeEatenMarkers, describeRawContent } from "./unreached.js";

export interface FilterJob {
  format: string;
  options: Options;
  hasSections: boolean;
  chunks: readonly StyleSource[];
  /** What Pandoc has read. Only our own command knows. */
  markdown?: string | undefined;
  /** Fills the placeholders in the document's page. */
  fill?: (html: string) => string;
  /** Returns a function from an offset in the document's page to a place in a source. */
  locatorFor: (html: string) => Locate;
  /** Where the document is one page of a site, the caller reports what no page has. */
  unmatched?: UnmatchedNames;
  /** Quarto goes on to fold, number and annotate code. Only its extension has a stage after that. */
  quarto?: "extension" | "filter";
  comparison?: Comparison | undefined;
}

export interface Filtered {
  /** An unchanged document must be handed back byte for byte. */
  isChanged: boolean;
  counts: Counts;
  warnings: Warning[];
  styles?: PageStyles | undefined;
  /** Of an earlier version, which is read and not written. */
  version?: DocumentVersion;
}

interface Findings {
  /** The elements with a tag's look, and those with a colour of their own. */
  styled: ReadonlySet<TreeElement>;
  own: ReadonlySet<TreeElement>;
  rawTables: RawTables;
  given: GivenPage;
}

/** Takes a document through the core by way of HTML, and changes it in place. */
export async function filterDocument(document: Document, job: FilterJob): Promise<Filtered> {
  const { format, options, chunks, comparison } = job;
  refuseTranslation(options);
  const doubts = freeSwallowedMarkers(document);
  const inline = hasManyPages(format) || (isHtml(format) && options.inline === true);
  // Pandoc does the layout, so layout options are ignored: a config file may serve pages too.
  const pipeline = await Pipeline.create({
    ...optionsWithin("document", options),
    ...comparison?.options,
    inline,
  });
  const known = formatOfWriter(format);
  const signBlocks = await mendMisreadings(document, options, chunks, job.markdown);
  if (known) spanRawColors(document, ownStyleOf);
  const rawTables = await RawTables.within(document, known);
  // The later version's edition applies to the earlier one too, whatever that one's own options say.
  const isEarlier = comparison !== undefined && !comparison.earlier;
  const { html, slots } = new NumberedDocument(document, {
    hasSections: job.hasSections && (isEarlier || makesEdition(options)),
    rawTablesOf: rawTables.tablesOf,
    isSearched: hasMatches(options) || comparison !== undefined,
    comparedRaw: comparison && known?.raw,
  });

  const text = job.fill?.(html) ?? html;
  const unwritten =
    comparison &&
    (await import("./document-version.js")).unwrittenPartsOf(
      document,
      known,
      rawTables,
      comparison.pictureFolders,
    );
  if (isEarlier && unwritten) {
    document.blocks = [];
    return { isChanged: true, counts: NO_COUNTS, warnings: [], version: { text, chunks, ...unwritten } };
  }
  const page = {
    text,
    locate: job.locatorFor(text),
    isInPlace: false,
    isPart: true,
    keepsCopies: true,
    chunks,
    pictures: unwritten?.pictures,
  };
  const earlier = comparison?.earlier && { ...page, ...comparison.earlier };
  const { result, styles, counts, warnings } = pipeline.process({ ...page, earlier }, job.unmatched);
  const filtered = { counts, warnings, styles };
  if (!styles) return { ...filtered, isChanged: false };
  const warn = (code: string, message: string | undefined): void => {
    if (message !== undefined) warnings.push({ code, message, line: 1, column: 1 });
  };
  warn(
    "raw-content",
    known &&
      describeRawContent(document, known, rawTables, styles.cascade.vocabulary, formatsTables(options)),
  );
  for (const message of doubts) warn("raw-content", message);
  for (const message of describeEatenMarkers(document)) warn("visible-marker", message);
  if (hasMatches(options) && namesBibliography(document.meta)) {
    const { describeLateCitations } = await import("./late-citations.js");
    warn("unshown-look", await describeLateCitations(document, options, job.quarto !== undefined));
  }

  const answer = { html: result.text, tree: buildTree(result), slots };
  const canHaveLook = (element: TreeElement): boolean => !slotOf(element, slots)?.isScaffold;
  const styled = styledElements(answer.tree, styles.cascade, canHaveLook);
  // Pandoc 3 paints the class `mark` itself.
  const own = known
    ? spellOwnColors(answer.tree, slots, styled, !isFromPandoc3(document))
    : new Set<TreeElement>();
  const hasRawChanges = String(unwritten?.rawWording) !== String(earlier?.rawWording);
  if (styled.size + own.size === 0 && answer.html === html && !hasRawChanges) {
    return { ...filtered, isChanged: false };
  }
  if (options.lang !== undefined) {
    document.meta.lang = { t: "MetaString", c: asLanguageTag(options.lang) };
  }
  const given = { text, originalOffset: (offset: number): number => result.originalOffset(offset) };
  const unshown = await readBack(document, job, answer, styles, { styled, own, rawTables, given });
  if (hasRawChanges) unshown.add(`marks on the changes in raw ${known?.name ?? format} text`);
  replaceNodes(document.blocks, (node) =>
    node.t === "Plain" && signBlocks.has(node) && node.c.every(isSpace) ? [] : undefined,
  );
  if (unshown.size > 0 && (known ?? counts.tagged > 0)) {
    const list = new Intl.ListFormat("en-GB").format(unshown);
    warn("unshown-look", `the ${known?.name ?? format} output goes without ${list}; the text is all there`);
  }
  return { ...filtered, isChanged: true };
}

/** Brings the answer into the document as far as the format can show it, and names what is left out. */
async function readBack(
  document: Document,
  { format, quarto, comparison }: FilterJob,
  answer: DocumentAnswer,
  { cascade, settings, block }: PageStyles,
  { styled, own, rawTables, given }: Findings,
): Promise<Set<string>> {
  const codeHits = codeHitsIn(answer.tree, answer.slots);
  if (isHtml(format)) {
    const additions = htmlAdditions(answer, hasManyPages(format));
    readIntoDocument(answer, additions);
    continueInNotes(document, additions.continuationOf);
    // The block goes last, where it makes no empty slide. A fragment has no head, and `-H` overrides `header-includes`.
    if (block && !hasManyPages(format)) document.blocks.push({ t: "RawBlock", c: ["html", block.markup] });
    restoreShapes(document);
    if (codeHits.size === 0) return new Set();
    if (hasManyPages(format)) return new Set(["matches in code"]);
    if (quarto === "filter") {
      return new Set(['matches in code (use the extension, "filters: [highlight-html]")']);
    }
    const { recordHits, spliceHits, writeCode } = await import("./html-code.js");
    recordHits(codeHits, answer.html);
    if (quarto === "extension") return new Set();
    writeCode(document);
    return new Set(spliceHits(document) ? [] : ["matches in code (put this version of Pandoc on the PATH)"]);
  }
  const writeLooks = await formatOfWriter(format)?.loadLookWriter();
  if (!writeLooks) {
    readIntoDocument(answer, NO_ADDITIONS);
    return new Set(["colours"]);
  }
  const { tree, slots } = answer;
  const isPainted = (element: TreeElement): boolean => styled.has(element) || own.has(element);
  const appearanceOf = createAppearanceOf(tree, cascade, settings, isPainted);
  const looks = new NodeLooks(withReadableOwnColors(appearanceOf, own, settings), slots);
  readIntoDocument(answer, looks);
  looks.addToOwnNodes(tree.elements, document);
  continueInNotes(document, looks.continuationOf);
  const objects = comparison && (await import("../../outputs/documents/changed-objects.js"));
  objects?.markChangedObjects(document, looks, format !== "docx");
  restoreShapes(document);
  const unshown = new Set(unshownStyles(tree, cascade, styled));
  const cannotShow = (what: string): void => void unshown.add(what);
  if (codeHits.size > 0) {
    const { splitCode } = await import("../../outputs/documents/split-code.js");
    if (!splitCode(document, format, codeHits, looks)) cannotShow("matches in code that has syntax colours");
  }
  const { standard } = settings.colors;
  const hasRawLooks = rawTables.splice(document, answer, given, looks, { standard, cannotShow });
  const hasFrames = objects?.frameRawPictures(document, answer, looks);
  const isLost = (element: TreeElement): boolean =>
    isDeletion(element.scanned) && removedText(element).trim() !== "" && !looks.shownDeletions.has(element);
  if (tree.elements.some(isLost)) cannotShow("some of the removed words");
  if (hasRawLooks || hasFrames || looks.byAttr.size > 0) {
    writeLooks({ document, format, looks: looks.byAttr, standard, cannotShow });
  }
  return unshown;
}
