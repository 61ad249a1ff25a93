import { asLanguageTag, listOf, type Options } from "../../base/options/options.js";
import { PageFault } from "../../base/positions.js";
import type { UnmatchedNames } from "../../base/unmatched-names.js";
import { typedHighlights } from "../../highlights/highlights.js";
import { readMarkers } from "../../highlights/markers/reader.js";
import { writeHighlights } from "../../highlights/write-highlights.js";
import type { Draft, Warn } from "../../page/draft.js";
import { Gone } from "../../page/gone.js";
import { plainText } from "../../page/plain-text.js";
import { checkSelector, select } from "../../page/select.js";
import { buildTree, lineage, tableOf, type Tree, type TreeElement } from "../../page/tree.js";
import { widenSelectors } from "../../styling/sheets/selectors.js";
import type { Tag } from "../../styling/tags/tag.js";
import { Vocabulary } from "../../styling/tags/vocabulary.js";
import { removeComments, removeMarkersInAttributes } from "./asides.js";
import { removeDependants } from "./dependants.js";
import { keepTablesInShape } from "./dropped-cells.js";
import { EditionEdits } from "./edition-edits.js";
import { renewHeadingIds } from "./heading-ids.js";
import { otherLanguages, setLanguage } from "./language.js";
import { warnOfNearMisses } from "./near-misses.js";
import { warnOfLeaksInPage } from "./page-leaks.js";
import { secretsOf } from "./removed-text.js";
import type { Secrets } from "./secrets.js";
import { removeLegends, removeRuleColors } from "./stale-rule-colors.js";
import { wordsIn } from "./words.js";

interface DropSelector {
  written: string;
  /** `#name` also matches the later uses of that tag, as in a stylesheet. */
  widened: string;
  tags: Tag[];
}

/** What an edition has lost. */
interface Removed {
  parts: number;
  words: number;
  secrets: Secrets | undefined;
  /** Looks for it in the finished page. */
  checkResult: (draft: Draft) => void;
}

/** Makes the edition that `--lang` and `--drop` ask for. */
export class Edition {
  private readonly language: string | undefined;
  private readonly drops: DropSelector[];
  private readonly tags: ReadonlySet<Tag>;
  private readonly hasRules: boolean;
  private readonly isTranslated: boolean;

  constructor({ lang, translate, drop, rules }: Options) {
    this.language = lang && asLanguageTag(lang);
    this.drops = listOf(drop).map((written) => {
      checkSelector(written, "--drop");
      return { written, ...widenSelectors(written) };
    });
    this.tags = new Set(this.drops.flatMap((selector) => selector.tags));
    this.hasRules = listOf(rules).length > 0;
    this.isTranslated = translate !== undefined;
  }

  make(draft: Draft, unmatched: UnmatchedNames): Removed {
    const { language, tags } = this;
    this.convertDroppedTags(draft);
    const tree = buildTree(draft);
    const changes = new EditionEdits();
    const inAttributes = removeMarkersInAttributes(tree, tags, changes);
    const dropped = this.drops.flatMap((selector) => matchesOf(selector, tree, inAttributes, unmatched));
    const gone = new Gone(
      dropped.concat(
        language === undefined ? [] : otherLanguages(tree, language, draft.warn, this.isTranslated),
      ),
    );
    const parts = gone.outermost();
    const words = parts.reduce((count, part) => count + wordsIn(plainText(part)).length, 0);

    if (parts.length > 0) removeDependants(tree, gone, changes);
    renewHeadingIds(tree, gone, changes);
    const standIns = this.mendTables(tree, parts.filter(new Gone(dropped).has), gone, changes, draft.warn);
    if (this.drops.length > 0) {
      changes.edits.push(...removeComments(draft, gone));
      warnOfNearMisses(tree, tags, gone, draft.warn);
    }
    // Another language is no secret.
    const secret = language === undefined ? gone : new Gone(dropped);
    const secrets = dropped.length > 0 ? secretsOf(tree, secret, tags) : undefined;
    // Until it is translated the page keeps its own language, by which rules read its numbers.
    if (language !== undefined && !this.isTranslated) {
      changes.edits.push(...setLanguage(tree, draft.text, language));
    }
    draft.apply(changes.toEdits(draft.text, gone, standIns));
    const checkResult = (result: Draft): void => {
      if (secrets) warnOfLeaksInPage(result, secrets);
    };
    return { parts: parts.length, words, secrets, checkResult };
  }

  /** Returns the empty cells that stand in for dropped ones. */
  private mendTables(
    tree: Tree,
    dropped: readonly TreeElement[],
    gone: Gone,
    changes: EditionEdits,
    warn: Warn,
  ): Map<TreeElement, string> {
    const tablesOf = (parts: readonly TreeElement[]): Set<TreeElement> =>
      new Set(parts.flatMap((part) => tableOf(part) ?? []));
    // A row that goes takes the colours that came from it along.
    const inRows = dropped.filter((part) =>
      lineage(part).some(({ scanned: written }) => written.kind.isCell),
    );
    const recolored = removeRuleColors(tablesOf(inRows), tree, gone, changes);
    removeLegends(tree, tablesOf(dropped), gone);
    if (recolored && !this.hasRules) {
      const message =
        "an earlier rule's colours were taken off this table, since they may give its dropped cells away; give the edition its own --rule, or pass --fresh";
      warn("edition-leak", recolored.scanned.start, () => message);
    }
    return keepTablesInShape(
      tablesOf(dropped.filter(({ scanned: written }) => written.kind.isCell)),
      gone,
      changes,
    );
  }

  /** `--drop .teacher` must take `{.teacher the answer}` too, so those markers become elements first. */
  private convertDroppedTags(draft: Draft): void {
    const { tags } = this;
    if (tags.size === 0) return;
    const warn: Draft["warn"] = (code, offset, message) => {
      // Other names are for the later stage to judge. An unclosed one of these would stay in the edition.
      if (code === "unclosed-marker") draft.warn(code, offset, message);
    };
    const markers = readMarkers(
      { text: draft.text, isXml: draft.isXml, warn },
      new Vocabulary(tags, { builtIns: false }),
    );
    draft.apply(writeHighlights(markers, [typedHighlights(markers)], "none").edits);
  }
}

function matchesOf(
  { written, widened, tags }: DropSelector,
  tree: Tree,
  inAttributes: ReadonlySet<Tag>,
  unmatched: UnmatchedNames,
): TreeElement[] {
  const matches = select(tree, widened);
  const isFound = matches.length > 0 || tags.some((tag) => inAttributes.has(tag));
  unmatched.note("unmatched-selector", `drop ${written}`, isFound, describeUnmatched(written));
  const whole = matches.find(({ name }) => name === "html" || name === "head" || name === "body");
  if (!whole) return matches;
  throw new PageFault(
    "invalid-selector",
    whole.scanned.start,
    `--drop "${written}" would remove the whole <${whole.name}>; narrow it`,
  );
}

function describeUnmatched(selector: string): () => string {
  return () => `--drop "${selector}" matches nothing, so nothing was removed for it; check the selector`;
}
