import { createAppearanceOf } from "../appearance/appearance.js";
import { styledElements } from "../appearance/styled.js";
import { excerpt, type Warning } from "../base/diagnostics.js";
import { UnmatchedNames } from "../base/unmatched-names.js";
import { BLOCK_ATTRIBUTE } from "../block/format.js";
import { formatsTables, makesEdition, type Options } from "../options/options.js";
import type { Locate } from "../page/positions.js";
import { buildTree, type TreeElement } from "../page/tree.js";
import { type Counts, Pipeline } from "../pipeline.js";
import type { StyleSource } from "../sheets/sheet.js";
import { isHtml, paintedFormat } from "./formats.js";
import { readAsHtml } from "./html.js";
import { Looks } from "./looks.js";
import type { Document } from "./nodes.js";
import { readPage } from "./page/read.js";
import { type Slot, SLOT_ATTRIBUTE } from "./page/slots.js";
import { WrittenPage } from "./page/write.js";
import { rawPartsOf, tagsInRaw, unshownStyles } from "./unshown.js";

const BLOCK = new RegExp(`<style ${BLOCK_ATTRIBUTE}[^]*?</style>`);

export interface FilterJob {
  format: string;
  options: Options;
  hasSections: boolean;
  chunks: readonly StyleSource[];
  /** Gives the way from an offset in the document's page to a place. */
  locatorFor: (html: string) => Locate;
}

export interface Filtered {
  /** If not, the document must be handed back as it came. */
  isChanged: boolean;
  counts: Counts;
  /** About a place in the document, or in a stylesheet. */
  warnings: Warning[];
  /** About the document as a whole. */
  general: Warning[];
}

/** Takes a document through the core by way of HTML, and changes it in place. */
export async function filterDocument(document: Document, job: FilterJob): Promise<Filtered> {
  const { format, options, chunks } = job;
  // Layout is Pandoc's affair, although a config file that serves pages too may ask for it.
  const inline = isHtml(format) && options.inline === true;
  const pipeline = await Pipeline.create({
    ...options,
    theme: undefined,
    toc: undefined,
    fresh: false,
    inline,
  });
  const { html, slots } = new WrittenPage(document, job.hasSections && makesEdition(options));
  const unmatched = new UnmatchedNames();
  const outcome = pipeline.process(
    { text: html, locate: job.locatorFor(html), isInPlace: false, chunks },
    unmatched,
  );
  const { result, styles, counts } = outcome;
  const general = unmatched.warnings();
  const filtered = { counts, warnings: [...pipeline.warnings, ...outcome.warnings], general };
  if (!styles) return { ...filtered, isChanged: false };
  const warn = (code: string, message: string): void =>
    void general.push({ code, message, line: 1, column: 1 });

  const painted = paintedFormat(format);
  if (painted) {
    const raw = rawPartsOf(document, painted.raw).join("\n");
    const [tag] = tagsInRaw(raw, styles.cascade);
    const remedy = "have it written as Markdown, as knitr::kable(format = 'pipe') does";
    if (tag !== undefined) {
      warn("raw-content", `${excerpt(tag)} stands in raw ${painted.name}, which stays as it is; ${remedy}`);
    } else if (formatsTables(options) && painted.rawTable.test(raw)) {
      warn("raw-content", `rules do not reach a table in raw ${painted.name}; ${remedy}`);
    }
  }

  const tree = buildTree(result);
  const slotOf = ({ attribs }: TreeElement): Slot | undefined => slots[Number(attribs[SLOT_ATTRIBUTE])];
  const styled = styledElements(tree, styles.cascade, (element) => !slotOf(element)?.isScaffold);
  if (styled.size === 0 && result.text.replace(BLOCK, "") === html) return { ...filtered, isChanged: false };
  if (options.lang !== undefined) {
    document.meta.lang = { t: "MetaString", c: options.lang.replaceAll("_", "-") };
  }

  const unshown = new Set<string>();
  if (isHtml(format)) {
    readAsHtml(document, format, result.text, tree, slots);
  } else if (painted) {
    const looks = new Looks(
      createAppearanceOf(tree, styles.cascade, styles.settings, (element) => styled.has(element)),
      slotOf,
    );
    readPage(result.text, tree, slots, {
      takesAttributes: false,
      passage: looks.passage,
      legend: looks.legend,
    });
    looks.paintOwn(tree.elements, document);
    for (const what of unshownStyles(tree, styles.cascade, styled)) unshown.add(what);
    const cannotShow = (what: string): void => void unshown.add(what);
    if (looks.byAttr.size > 0) {
      (await painted.loadPainter())({ document, format, looks: looks.byAttr, cannotShow });
    }
  } else {
    readPage(result.text, tree, slots, {
      takesAttributes: false,
      passage: (_, __, content) => content,
      legend: () => [],
    });
    if (counts.tagged > 0) unshown.add("colours");
  }
  if (unshown.size > 0) {
    warn(
      "unshown-look",
      `the ${painted?.name ?? format} output goes without ${new Intl.ListFormat("en-GB").format(unshown)}; the text is all there`,
    );
  }
  return { ...filtered, isChanged: true };
}
