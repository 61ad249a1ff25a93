import { concatenate, fitted, groupBy } from "../../base/collections.js";
import { excerpt } from "../../base/diagnostics.js";
import { lazy } from "../../base/lazy.js";
import { listOf, type Options } from "../../base/options/options.js";
import type { Range } from "../../base/positions.js";
import type { Draft, PageText } from "../../page/draft.js";
import type { Edit } from "../../page/edits.js";
import { closest, type PageElement, templateAround } from "../../page/element.js";
import { scan } from "../../page/scan.js";
import { select } from "../../page/select.js";
import { buildTree, type Tree } from "../../page/tree.js";
import { escapedCodeTest, redrawnCodeTest } from "../../styling/block/syntax-scripts.js";
import { CODE_TAG, MATCH_ATTRIBUTE, type Tagging } from "../../styling/tags/tag.js";
import type { Highlights, HighlightSource, MarkedPage } from "../highlights.js";
import { editsOfText, removeMade, typedElementTest } from "../prose/made-spans.js";
import { isOfSlides } from "../prose/markdown-signs.js";
import { isInCode, type PieceRange, runsOf } from "../prose/piece-ranges.js";
import { fixedRoleOf, OBJECT, type Role, TextReader } from "../prose/text-blocks.js";
import { forEachPartsLeft, union } from "./overlaps.js";
import { type Match, parseMatch, tagsOfMatch } from "./parse-match.js";
import { type ElementTest, plainTestOf } from "./plain-selectors.js";
import { type Hit, Searcher } from "./search.js";

/** Applies `--match` to the text of a page. */
export class Matcher implements HighlightSource {
  private readonly matches: Match[];
  /** By the selector after `in`. */
  private readonly searchers: Map<string | undefined, Searcher>;

  constructor({ match }: Options) {
    this.matches = listOf(match).map(parseMatch);
    const byScope = groupBy(
      this.matches.map((each, owner) => ({ match: each, owner })),
      (each) => each.match.scope,
    );
    this.searchers = new Map([...byScope].map(([scope, matches]) => [scope, new Searcher(matches)]));
  }

  takeBack(draft: Draft): Edit[] {
    return removeMade(draft, MATCH_ATTRIBUTE);
  }

  find(page: MarkedPage): Highlights {
    const { draft, markers, unmatched } = page;
    const tags = this.matches.map((match) => tagsOfMatch(match, markers.vocabulary));
    const tagsInCode = tags.map((own) => [...own, CODE_TAG]);
    const isTyped = typedElementTest(page);
    const hits = this.search(page, isTyped);
    const isObject = ({ piece }: PieceRange): boolean => piece.kind === "element";
    const found = new Set(
      hits.filter(({ pieceRanges }) => !pieceRanges.every(isObject)).map(({ owner }) => owner),
    );
    for (const [owner, match] of this.matches.entries()) {
      if (/\b(?:pre|code)\b/.test(match.scope ?? "") && isOfSlides(draft.text)) {
        const problem = `remark draws the code of its slides in the browser, so ${excerpt(match.source)} cannot reach it`;
        unmatched.note(
          "script-code",
          match.source,
          false,
          () => `${problem}; use its highlightLines or highlightSpans`,
        );
      } else unmatched.note("unmatched-text", match.source, found.has(owner), describeUnfound(match));
    }

    // What the author has typed stays as it is, and so does any picture or formula within a hit.
    const typed = union(runsOfMarkers(page));
    const isEscaped = escapedCodeTest(draft);
    const isBarred = (pieceRange: PieceRange): boolean =>
      isObject(pieceRange) ||
      closest(pieceRange.piece.element, isTyped) !== undefined ||
      (isInCode(pieceRange) && isEscaped(pieceRange.piece.element));
    const taggings: Tagging[] = [];
    const inCode: PageElement[] = [];
    forEachPartsLeft(hits, typed, isBarred, ({ owner, pieceRanges }, parts) => {
      const code = pieceRanges.find(isInCode)?.piece.element;
      if (code) inCode.push(code);
      const runs: Range[] = [];
      for (const part of parts) for (const run of runsOf(draft.text, part)) runs.push(run);
      const [first] = runs;
      if (!first) return;
      taggings.push({
        origin: "marker",
        record: MATCH_ATTRIBUTE,
        start: first.start,
        template: templateAround(pieceRanges[0]?.piece.element),
        tags: (code ? tagsInCode : tags)[owner] ?? [],
        runs: fitted(runs),
      });
    });

    // The test warns. The spans go in all the same, for a reader without scripts.
    inCode.filter((element) => !isEscaped(element)).forEach(redrawnCodeTest(draft));

    return { taggings, edits: [] };
  }

  private search(page: MarkedPage, isTyped: ElementTest): Hit[] {
    const { draft } = page;
    const [hits, edits]: [Hit[], Edit[]] = [[], editsOfText(page)];
    const tree = lazy(() => buildTree(draft));
    const searches = [...this.searchers].map(([scope, searcher]) => {
      const { take, finish } = searcher.begin(draft.text, hits);
      const view = scope === undefined ? PROSE : viewWithin(plainTestOf(scope) ?? testInTree(tree(), scope));
      const roleOf = (element: PageElement): Role => {
        const role = view.roleOf(element);
        return role === "text" && view.isWanted?.() !== false && isTyped(element) ? "fenced" : role;
      };
      return { reader: new TextReader(draft.text, edits, roleOf, take, view.isWanted), view, finish };
    });
    scanWithAll(draft, searches);
    for (const { reader, finish } of searches) {
      reader.flush();
      finish();
    }
    return hits;
  }
}

function runsOfMarkers({ found }: MarkedPage): Range[] {
  const runs: Range[] = [];
  for (const tagging of concatenate(found.map(({ taggings }) => taggings))) {
    if (tagging.origin === "marker") for (const run of tagging.runs) runs.push(run);
  }
  return runs;
}

/** How the matches with one `in` see the page. */
interface View {
  roleOf: (element: PageElement) => Role;
  close?: (element: PageElement) => void;
  /** Whether the scan is where these matches look. */
  isWanted?: () => boolean;
}

/** Without `in`, a match looks where markers work. */
const PROSE: View = {
  roleOf: (element) =>
    fixedRoleOf(element) ?? (element.kind.isVerbatim && !element.isForeign ? OBJECT : "text"),
};

/** Sees the text in the chosen elements, code and all. */
function viewWithin(isChosen: ElementTest): View {
  let chosen: PageElement | undefined;
  return {
    roleOf(element) {
      const isEdge = !chosen && isChosen(element);
      if (isEdge) chosen = element;
      return fixedRoleOf(element) ?? (isEdge ? "edge" : "text");
    },
    close(element) {
      if (element === chosen) chosen = undefined;
    },
    isWanted: () => chosen !== undefined,
  };
}

function testInTree(tree: Tree, selector: string): ElementTest {
  const starts = new Set(select(tree, selector).map(({ scanned }) => scanned.start));
  return ({ start }) => starts.has(start);
}

function scanWithAll(page: PageText, searches: readonly { reader: TextReader; view: View }[]): void {
  scan(page, {
    open(element) {
      for (const { reader } of searches) reader.open(element);
    },
    close(element) {
      for (const { reader, view } of searches) {
        reader.close(element);
        view.close?.(element);
      }
    },
    text(start, end, parent) {
      for (const { reader } of searches) reader.text(start, end, parent);
    },
    stray() {
      for (const { reader } of searches) reader.stray();
    },
  });
}

function describeUnfound({ source, scope, phrases }: Match): () => string {
  const hints = [
    ...(scope === undefined ? ['for code, add "in pre" or "in code"'] : ["check the selector too"]),
    ...(phrases.length > 0 ? ["a phrase matches whole words, and its capitals exactly"] : []),
  ];
  return () => `the match ${excerpt(source)} finds nothing; ${hints.join("; ")}`;
}
