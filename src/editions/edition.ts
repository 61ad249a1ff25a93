import type { UnmatchedNames } from "../base/unmatched-names.js";
import { readMarkers } from "../markers/reader.js";
import type { Tag } from "../markers/tag.js";
import { Vocabulary } from "../markers/vocabulary.js";
import { writeMarkers } from "../markers/writer.js";
import { listOf, type Options } from "../options/options.js";
import type { Draft } from "../page/draft.js";
import { PageFault } from "../page/positions.js";
import { checkSelector, select } from "../page/select.js";
import { buildTree, type Tree, type TreeElement } from "../page/tree.js";
import { widenSelectors } from "../sheets/selectors.js";
import { otherLanguages, setLanguage } from "./language.js";
import { removeElements } from "./remove.js";

interface DropSelector {
  written: string;
  /** `#name` also matches the later uses of that tag, as in a stylesheet. */
  widened: string;
  tags: Tag[];
}

/** Makes the edition that `--lang` and `--drop` ask for. */
export class Edition {
  private readonly language: string | undefined;
  private readonly drops: DropSelector[];

  constructor({ lang, drop }: Options) {
    this.language = lang?.replaceAll("_", "-");
    this.drops = listOf(drop).map((written) => {
      checkSelector(written, "--drop");
      return { written, ...widenSelectors(written) };
    });
  }

  make(draft: Draft, unmatched: UnmatchedNames): void {
    this.convertDroppedTags(draft);
    const tree = buildTree(draft);
    const unwanted = this.drops.flatMap((selector) => matchesOf(selector, tree, unmatched));
    const { language } = this;
    if (language === undefined) {
      draft.apply(removeElements(unwanted, tree, draft.text));
      return;
    }
    const removals = removeElements(
      unwanted.concat(otherLanguages(tree, language, draft.warn)),
      tree,
      draft.text,
    );
    draft.apply(removals.concat(setLanguage(tree, draft.text, language)));
  }

  /** `--drop .teacher` must take `{.teacher the answer}` too, so those markers become elements first. */
  private convertDroppedTags(draft: Draft): void {
    const tags = new Set(this.drops.flatMap((selector) => selector.tags));
    if (tags.size === 0) return;
    const warn: Draft["warn"] = (code, offset, message) => {
      // Other names are for the later stage to judge. An unclosed one of these would stay in the edition.
      if (code === "unclosed-marker") draft.warn(code, offset, message);
    };
    const markers = readMarkers(
      { text: draft.text, isXml: draft.isXml, warn },
      new Vocabulary(tags, { builtIns: false }),
    );
    draft.apply(writeMarkers(markers, "none"));
  }
}

function matchesOf({ written, widened }: DropSelector, tree: Tree, unmatched: UnmatchedNames): TreeElement[] {
  const matches = select(tree, widened);
  unmatched.note("unmatched-selector", `drop ${written}`, matches.length > 0, describeUnmatched(written));
  const whole = matches.find(({ name }) => name === "html" || name === "head" || name === "body");
  if (!whole) return matches;
  throw new PageFault(
    "invalid-selector",
    whole.written.start,
    `--drop "${written}" would remove the whole <${whole.name}>; narrow it`,
  );
}

function describeUnmatched(selector: string): () => string {
  return () => `--drop "${selector}" matches nothing, so nothing was removed for it; check the selector`;
}
