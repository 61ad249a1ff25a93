import type { Warning } from "../../base/diagnostics.js";
import { optionsWithin } from "../../base/options/catalog.js";
import {
  asLanguageTag,
  formatsTables,
  makesEdition,
  type Options,
  refuseTranslation,
} from "../../base/options/options.js";
import type { Locate } from "../../base/positions.js";
import { readAsHtml } from "../../bridge/pandoc-tree/as-html.js";
import type { Document } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { type ProcessedPage, readPage } from "../../bridge/pandoc-tree/read-document.js";
import { restoreShapes } from "../../bridge/pandoc-tree/shapes.js";
import { slotOf } from "../../bridge/pandoc-tree/slots.js";
import { NumberedDocument } from "../../bridge/pandoc-tree/write-document.js";
import { Looks } from "../../outputs/documents/node-looks.js";
import { unshownStyles } from "../../outputs/documents/unshown.js";
import { formatOfWriter, hasManyPages, isHtml } from "../../outputs/formats.js";
import type { StyleSource } from "../../page/page.js";
import { buildTree, type TreeElement } from "../../page/tree.js";
import { type Counts, type PageStyles, Pipeline } from "../../pipeline.js";
import { createAppearanceOf } from "../../styling/appearance/appearance.js";
import { styledElements } from "../../styling/appearance/styled.js";
import { describeEatenMarkers, describeRawContent } from "./unreached.js";

export interface FilterJob {
  format: string;
  options: Options;
  hasSections: boolean;
  chunks: readonly StyleSource[];
  /** Fills the placeholders in the document's page. */
  fill?: (html: string) => string;
  /** Gives the way from an offset in the document's page to a place. */
  locatorFor: (html: string) => Locate;
}

export interface Filtered {
  /** If not, the document must be handed back as it came. */
  isChanged: boolean;
  counts: Counts;
  warnings: Warning[];
}

/** Takes a document through the core by way of HTML, and changes it in place. */
export async function filterDocument(document: Document, job: FilterJob): Promise<Filtered> {
  const { format, options, chunks } = job;
  refuseTranslation(options);
  const inline = hasManyPages(format) || (isHtml(format) && options.inline === true);
  // Layout is Pandoc's affair, although a config file that serves pages too may ask for it.
  const pipeline = await Pipeline.create({ ...optionsWithin("document", options), inline });
  const { html, slots } = new NumberedDocument(document, job.hasSections && makesEdition(options));

  const text = job.fill?.(html) ?? html;
  const page = { text, locate: job.locatorFor(text), isInPlace: false, isPart: true, chunks };
  const { result, styles, counts, warnings } = pipeline.process(page);
  const filtered = { counts, warnings };
  if (!styles) return { ...filtered, isChanged: false };
  const warn = (code: string, message: string | undefined): void => {
    if (message !== undefined) warnings.push({ code, message, line: 1, column: 1 });
  };
  const known = formatOfWriter(format);
  warn(
    "raw-content",
    known && describeRawContent(document, known, styles.cascade.vocabulary, formatsTables(options)),
  );
  for (const message of describeEatenMarkers(document)) warn("visible-marker", message);

  const answer = { html: result.text, tree: buildTree(result), slots };
  const styled = styledElements(
    answer.tree,
    styles.cascade,
    (element) => !slotOf(element, slots)?.isScaffold,
  );
  if (styled.size === 0 && answer.html === html) return { ...filtered, isChanged: false };
  if (options.lang !== undefined) {
    document.meta.lang = { t: "MetaString", c: asLanguageTag(options.lang) };
  }
  const unshown = await readBack(document, format, answer, styles, styled);
  if (unshown.size > 0 && (known ?? counts.tagged > 0)) {
    const list = new Intl.ListFormat("en-GB").format(unshown);
    warn("unshown-look", `the ${known?.name ?? format} output goes without ${list}; the text is all there`);
  }
  return { ...filtered, isChanged: true };
}

/** Brings the answer into the document as its format can show it, and returns what that leaves out. */
async function readBack(
  document: Document,
  format: string,
  answer: ProcessedPage,
  { cascade, settings, block }: PageStyles,
  styled: ReadonlySet<TreeElement>,
): Promise<Set<string>> {
  if (isHtml(format)) {
    readAsHtml(document, hasManyPages(format), answer);
    // A fragment has no head, and `--include-in-header` shuts the metadata's includes out. At the end, the block makes no empty slide.
    if (block && !hasManyPages(format)) document.blocks.push({ t: "RawBlock", c: ["html", block.markup] });
    restoreShapes(document);
    return new Set();
  }
  const writeLooks = await formatOfWriter(format)?.loadLookWriter();
  if (!writeLooks) {
    readPage(answer, { takesAttributes: false, passage: (_, __, content) => content, legend: () => [] });
    return new Set(["colours"]);
  }
  const { tree, slots } = answer;
  const looks = new Looks(
    createAppearanceOf(tree, cascade, settings, (element) => styled.has(element)),
    slots,
  );
  readPage(answer, { takesAttributes: false, passage: looks.passage, legend: looks.legend });
  looks.paintOwn(tree.elements, document);
  restoreShapes(document);
  const unshown = new Set(unshownStyles(tree, cascade, styled));
  const cannotShow = (what: string): void => void unshown.add(what);
  if (looks.byAttr.size > 0) writeLooks({ document, format, looks: looks.byAttr, cannotShow });
  return unshown;
}
