import { groupBy } from "../../base/collections.js";
import { excerpt, usageError } from "../../base/diagnostics.js";
import { type FileOptions, makesEdition } from "../../base/options/options.js";
import type { Draft, PageText } from "../../page/draft.js";
import type { Edit } from "../../page/edits.js";
import { CHANGE_ATTRIBUTE, templateAround } from "../../page/element.js";
import type { Page } from "../../page/page.js";
import { escapedCodeTest, redrawnCodeTest } from "../../styling/block/syntax-scripts.js";
import {
  CHANGE_LOOK_TAG,
  CODE_TAG,
  FRAME_TAG,
  type SpanTagging,
  type Tag,
  type Tagging,
} from "../../styling/tags/tag.js";
import type { Highlights, HighlightSource, MarkedPage } from "../highlights.js";
import { editsOfText, removeMade, typedElementTest } from "../prose/made-spans.js";
import { isOfSlides, signsOfSlides } from "../prose/markdown-signs.js";
import { isInCode, type PieceRange, pieceRangesOf, runsOf } from "../prose/piece-ranges.js";
import { differencesBetween } from "./comparison.js";
import { DELETION_TAGS, Deletions } from "./deletions.js";
import type { Difference } from "./difference.js";
import { pieceOf, type WordToken } from "./paragraph.js";
import { type PictureKey, readVersion, type VersionPart } from "./version.js";
import { showableTest } from "./withheld.js";

/** Gives a page's text as this run would leave it, without the changes. `isWhole` leaves out the edition. */
type PlainText = (page: Page, isWhole: boolean) => PageText;

const CHANGED = "#changed";

/** Applies `--since`: tags what is new or changed, and with `--deletions` puts back what is gone. */
export class Changes implements HighlightSource {
  constructor(
    private readonly options: FileOptions,
    private readonly plainTextOf: PlainText,
  ) {
    if (options.translate !== undefined) {
      throw usageError(
        "--since cannot go with --translate; translate both versions, and compare the translated pages",
      );
    }
  }

  takeBack(draft: Draft): Edit[] {
    return removeMade(draft, CHANGE_ATTRIBUTE);
  }

  find(marked: MarkedPage): Highlights {
    const { draft, page, markers } = marked;
    const { earlier } = page;
    if (!earlier) return { taggings: [], edits: [] };
    const [oldKey, nowKey] = pictureKeys(earlier, page);
    const oldPage = this.plainTextOf(earlier, false);
    const old = readPlain(oldPage, oldKey);
    const now = readVersion(draft, editsOfText(marked), nowKey, typedElementTest(marked));
    if (isOfSlides(draft.text)) warnOfSlideCode(draft, earlier, page);
    const isShown = makesEdition(this.options)
      ? showableTest(old, readPlain(this.plainTextOf(page, true), nowKey), now)
      : () => true;

    const tags = markers.vocabulary.defined.has(CHANGED) ? [CHANGED] : [CHANGED, CHANGE_LOOK_TAG];
    const deletions = this.options.deletions ? new Deletions(draft.text, oldPage.text) : undefined;
    const [taggings, edits]: [Tagging[], Edit[]] = [[], []];
    const words = { added: 0, deleted: 0 };
    const [isEscaped, isRedrawn] = [escapedCodeTest(draft), redrawnCodeTest(draft)];
    // A script that draws code from its text would run the removed words into the new ones.
    const mayTouch = (token: WordToken | undefined): boolean => {
      const element = token && pieceOf(token)?.parent;
      return !element?.isProtected || !(isEscaped(element) || isRedrawn(element));
    };
    for (const difference of differencesBetween(old, now)) {
      words.added += difference.added.filter(({ isWord }) => isWord).length;
      words.deleted += difference.removed.filter((token) => token.isWord && isShown(token)).length;
      const passages = [...groupBy(difference.added, ({ paragraph }) => paragraph).values()].flatMap(
        (tokens) => (mayTouch(tokens[0]) ? (passageOf(draft.text, tokens, tags) ?? []) : []),
      );
      for (const passage of passages) taggings.push(passage);
      if (!deletions || !mayTouch(tokenAtDeletion(difference))) continue;
      for (const edit of deletions.editsFor(difference, isShown, passages[0]?.runs[0])) edits.push(edit);
    }

    return { taggings, edits, tagsInEdits: edits.length > 0 ? DELETION_TAGS : [], words };
  }
}

/** remark draws the code of its slides in the browser, from Markdown in which no span can stand. */
function warnOfSlideCode(draft: Draft, earlier: Page, page: Page): void {
  const codeOf = ({ text }: Page): string[] =>
    /<textarea[^]*<\/textarea/.exec(text)?.[0].match(/(`+)[^`]+\1/g) ?? [];
  const old = new Set(codeOf(earlier));
  const changed = codeOf(page).find((each) => !old.has(each));
  if (changed === undefined) return;
  const message = `remark draws the code of its slides in the browser, so the change in ${excerpt(changed)} is not marked`;
  draft.warn("script-code", 0, () => message);
}

/** Reads a version whose markers have been converted. */
function readPlain(page: PageText, pictureKey: PictureKey): VersionPart[] {
  return readVersion(page, signsOfSlides(page.text, []), pictureKey);
}

/** The new version's token beside which the removed words go, if they go into running text. */
function tokenAtDeletion({ added, site }: Difference): WordToken | undefined {
  return site.kind === "text" ? (added[0] ?? site.before?.now ?? site.after?.now) : undefined;
}

/** Neighbouring tokens of one paragraph, as one passage. */
function passageOf(
  source: string,
  tokens: readonly [WordToken, ...WordToken[]],
  tags: readonly Tag[],
): SpanTagging | undefined {
  const [{ paragraph, start }] = tokens;
  const pieceRanges = pieceRangesOf(source, paragraph.block, { start, end: tokens.at(-1)?.end ?? start });
  const runs = runsOf(source, pieceRanges.map(insideBlock));
  const hasPicture = pieceRanges.some(
    ({ piece }) =>
      piece.kind === "element" && /^(?:img|svg|video|embed|input)$/.test(piece.element?.kind.name ?? ""),
  );
  return (
    runs[0] && {
      origin: "marker",
      record: CHANGE_ATTRIBUTE,
      start: runs[0].start,
      template: templateAround(pieceRanges[0]?.piece.element),
      tags: [...tags, ...(pieceRanges.some(isInCode) ? [CODE_TAG] : []), ...(hasPicture ? [FRAME_TAG] : [])],
      runs,
    }
  );
}

/** Sphinx and MkDocs keep a displayed formula in a `div`, which no span can hold. */
function insideBlock(range: PieceRange): PieceRange {
  const { piece } = range;
  return piece.kind === "element" && piece.element?.kind.isBlock
    ? { ...piece.element.content, piece }
    : range;
}

/** Pictures are compared by their content, where both versions' files could be read, and else by their addresses. */
function pictureKeys(
  { pictures: old = {} }: Page,
  { pictures: now = {} }: Page,
): [old: PictureKey, now: PictureKey] {
  const keyIn =
    (own: typeof old, other: typeof old): PictureKey =>
    (address) =>
      own[address] ?? other[address] ?? address;
  return [keyIn(old, now), keyIn(now, old)];
}
