import { asLanguageTag, listOf, type Options } from "../../base/options/options.js";
import { PageFault } from "../../base/positions.js";
import type { UnmatchedNames } from "../../base/unmatched-names.js";
import { typedHighlights } from "../../highlights/highlights.js";
import { readMarkers } from "../../highlights/markers/reader.js";
import { writeHighlights } from "../../highlights/write-highlights.js";
import type { Draft } from "../../page/draft.js";
import { hasClass } from "../../page/element.js";
import { Gone } from "../../page/gone.js";
import { plainText } from "../../page/plain-text.js";
import { checkSelector, select } from "../../page/select.js";
import { buildTree, isFrame, type Tree, type TreeElement } from "../../page/tree.js";
import { widenSelectors } from "../../styling/sheets/selectors.js";
import type { Tag } from "../../styling/tags/tag.js";
import { Vocabulary } from "../../styling/tags/vocabulary.js";
import { removeComments, removeMarkersInAttributes } from "./asides.js";
import { removeDependants } from "./dependants.js";
import { EditionEdits } from "./edition-edits.js";
import { exactSelectors } from "./exact-selectors.js";
import { renewHeadingIds } from "./heading-ids.js";
import { otherLanguages, setLanguage } from "./language.js";
import { warnOfLeftovers } from "./leftovers.js";
import { mendTables } from "./mend-tables.js";
import { warnOfNearMisses } from "./near-misses.js";
import { warnOfLeaksInPage } from "./page-leaks.js";
import { secretsOf } from "./removed-text.js";
import type { Secrets } from "./secrets.js";
import { wordsIn } from "./words.js";

interface DropSelector {
  /** As the user gave it. */
  typed: string;
  /** `#name` also matches the later uses of that tag, as in a stylesheet. */
  widened: string;
  tags: Tag[];
  /** The parts of the selector that mean a heading without its section, or code without its result. */
  exact: string[];
}

/** What an edition has lost. */
interface Removed {
  parts: number;
  words: number;
  secrets: Secrets | undefined;
  /** Warns if the finished page still holds removed text. */
  checkResult: (draft: Draft) => void;
}

const COLORS_TAKEN_OFF =
  "an earlier rule's colours were taken off this table, since they may give its dropped cells away; give the edition its own --rule, or pass --fresh";

/** Makes the edition that `--lang` and `--drop` ask for. */
export class Edition {
  private readonly language: string | undefined;
  private readonly drops: DropSelector[];
  private readonly tags: ReadonlySet<Tag>;
  private readonly hasRules: boolean;
  private readonly isTranslated: boolean;

  constructor({ lang, translate, drop, rules }: Options) {
    this.language = lang && asLanguageTag(lang);
    this.drops = listOf(drop).map((typed) => {
      checkSelector(typed, "--drop");
      const { widened, tags } = widenSelectors(typed);
      return { typed, widened, tags, exact: exactSelectors(typed) };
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
    const foreign =
      language === undefined ? [] : otherLanguages(tree, language, draft.warn, this.isTranslated);
    const gone = new Gone([...dropped, ...foreign]);
    const parts = gone.outermost();
    const words = parts.reduce((count, part) => count + wordsIn(plainText(part)).length, 0);

    if (parts.length > 0) removeDependants(tree, gone, changes);
    renewHeadingIds(tree, gone, changes);
    const recolored = mendTables(tree, parts.filter(new Gone(dropped).has), gone, changes);
    if (recolored && !this.hasRules) {
      draft.warn("edition-leak", recolored.scanned.start, () => COLORS_TAKEN_OFF);
    }
    if (this.drops.length > 0) {
      changes.edits.push(...removeComments(draft, gone));
      warnOfNearMisses(tree, tags, gone, draft.warn);
      warnOfLeftovers(tree, this.suspectsAmong(dropped, tree), gone, draft.warn);
    }
    // Text that was removed for being in another language is no secret.
    const secret = language === undefined ? gone : new Gone(dropped);
    const secrets = dropped.length > 0 ? secretsOf(tree, secret, tags) : undefined;
    // Until it is translated the page keeps its own language, by which rules read its numbers.
    if (language !== undefined && !this.isTranslated) {
      changes.edits.push(...setLanguage(select(tree, "html")[0]?.scanned, draft.text, language));
    }
    draft.apply(changes.toEdits(draft.text, gone));
    const checkResult = (result: Draft): void => {
      if (secrets) warnOfLeaksInPage(result, secrets);
    };
    return { parts: parts.length, words, secrets, checkResult };
  }

  /** The dropped elements that may stand for more than themselves, each with the tag that dropped it. */
  private suspectsAmong(dropped: readonly TreeElement[], tree: Tree): Map<TreeElement, Tag | undefined> {
    const meantAlone = new Set(this.drops.flatMap(({ exact }) => exact).flatMap((one) => select(tree, one)));
    const tagOf = ({ attribs, scanned }: TreeElement): Tag | undefined =>
      [...this.tags].find((tag) =>
        tag.startsWith("#") ? attribs.id === tag.slice(1) : hasClass(scanned, tag.slice(1)),
      );
    return new Map(dropped.filter((part) => !meantAlone.has(part)).map((part) => [part, tagOf(part)]));
  }

  /** `--drop .teacher` must take `{.teacher the answer}` too, so those markers become elements first. */
  private convertDroppedTags(draft: Draft): void {
    const { tags } = this;
    if (tags.size === 0) return;
    const warn: Draft["warn"] = (code, offset, message) => {
      // An unclosed marker of a dropped tag would stay in the edition. The marker stage reports all other faults.
      if (code === "unclosed-marker") draft.warn(code, offset, message);
    };
    const vocabulary = new Vocabulary(tags, { builtIns: false });
    // A marker in an attribute cannot become an element. It keeps its signs, so that it goes with its text.
    const markers = readMarkers(
      { text: draft.text, isXml: draft.isXml, warn, keepsLabels: true },
      vocabulary,
    );
    draft.apply(writeHighlights(markers, [typedHighlights(markers)], "none").edits);
  }
}

function matchesOf(
  { typed, widened, tags }: DropSelector,
  tree: Tree,
  inAttributes: ReadonlySet<Tag>,
  unmatched: UnmatchedNames,
): TreeElement[] {
  const matches = select(tree, widened);
  const isFound = matches.length > 0 || tags.some((tag) => inAttributes.has(tag));
  unmatched.note("unmatched-selector", `drop ${typed}`, isFound, describeUnmatched(typed));
  const whole = matches.find(isFrame);
  if (!whole) return matches;
  const reason = `--drop "${typed}" would remove the whole <${whole.name}>; narrow it`;
  throw new PageFault("invalid-selector", whole.scanned.start, reason);
}

function describeUnmatched(selector: string): () => string {
  return () => `--drop "${selector}" matches nothing, so nothing was removed for it; check the selector`;
}
