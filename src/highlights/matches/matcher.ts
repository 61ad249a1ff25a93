import { groupBy } from "../../base/collections.js";
import { excerpt } from "../../base/diagnostics.js";
import { lazy } from "../../base/lazy.js";
import { listOf, type Options } from "../../base/options/options.js";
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
import { partsLeft, union } from "./overlaps.js";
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
    const typed = union(
      page.found
        .flatMap(({ taggings }) => taggings)
        .flatMap((tagging) => (tagging.origin === "marker" ? tagging.runs : [])),
    );
    const isEscaped = escapedCodeTest(draft);
    const isBarred = (pieceRange: PieceRange): boolean =>
      isObject(pieceRange) ||
      closest(pieceRange.piece.element, isTyped) !== undefined ||
      (isInCode(pieceRange) && isEscaped(pieceRange.piece.element));
    const taggings: Tagging[] = [];
    for (const [{ owner, pieceRanges }, parts] of partsLeft(hits, typed, isBarred)) {
      const runs = parts.flatMap((part) => runsOf(draft.text, part));
      const [first] = runs;
      if (!first) continue;
      taggings.push({
        origin: "marker",
        record: MATCH_ATTRIBUTE,
        start: first.start,
        template: templateAround(pieceRanges[0]?.piece.element),
        tags: [...(tags[owner] ?? []), ...(pieceRanges.some(isInCode) ? [CODE_TAG] : [])],
        runs,
      });
    }
    const inCode = hits.flatMap(({ pieceRanges }) => pieceRanges.find(isInCode)?.piece.element ?? []);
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
        return role === "text" && view.isWanted?.(element) !== false && isTyped(element) ? "fenced" : role;
      };
      return { reader: new TextReader(draft.text, edits, roleOf, take, view.isWanted), finish };
    });
    scanWithAll(
      draft,
      searches.map(({ reader }) => reader),
    );
    for (const { reader, finish } of searches) {
      reader.flush();
      finish();
    }
    return hits;
  }
}

/** How the matches with one `in` see the page. */
interface View {
  roleOf: (element: PageElement) => Role;
  isWanted?: (parent: PageElement | undefined) => boolean;
}

/** Without `in`, a match looks where markers work. */
const PROSE: View = {
  roleOf: (element) =>
    fixedRoleOf(element) ?? (element.kind.isVerbatim && !element.isForeign ? OBJECT : "text"),
};

/** Sees the text in the chosen elements, code and all. */
function viewWithin(isChosen: ElementTest): View {
  let chosen: PageElement | undefined;
  const isInside = (element: PageElement): boolean =>
    chosen !== undefined && closest(element, (above) => above.start <= (chosen?.start ?? 0)) === chosen;
  return {
    roleOf(element) {
      const isEdge = !isInside(element) && isChosen(element);
      if (isEdge) chosen = element;
      return fixedRoleOf(element) ?? (isEdge ? "edge" : "text");
    },
    isWanted: (parent) => parent !== undefined && isInside(parent),
  };
}

function testInTree(tree: Tree, selector: string): ElementTest {
  const starts = new Set(select(tree, selector).map(({ scanned }) => scanned.start));
  return ({ start }) => starts.has(start);
}

function scanWithAll(page: PageText, readers: readonly TextReader[]): void {
  scan(page, {
    open(element) {
      for (const reader of readers) reader.open(element);
    },
    close(element) {
      for (const reader of readers) reader.close(element);
    },
    text(start, end, parent) {
      for (const reader of readers) reader.text(start, end, parent);
    },
    stray() {
      for (const reader of readers) reader.stray();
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
