import { excerpt } from "../../../base/diagnostics.js";
import type { Warn } from "../../../page/draft.js";
import { effectOfBareTag } from "../../../styling/tags/built-in.js";
import { TAG_PATTERN } from "../../../styling/tags/tag.js";
import type { Vocabulary } from "../../../styling/tags/vocabulary.js";
import type { LiveText } from "../in-page/shown-text.js";
import { type AuditedPage, type Highlight, withoutSpace } from "./audited-page.js";

const MARKER = new RegExp(`[{<](${TAG_PATTERN})\\s+(?=([^{}<>]{0,60}[}>]?))`, "g");
const HASHTAG = new RegExp(`(?<=(\\S{0,60})\\s+|^)(?=#)(${TAG_PATTERN})(?!\\S)`, "g");

interface SeenMarker {
  tag: string;
  quote: string;
  /** The text that the marker is meant to tag, or a part of that text. */
  content: string;
}

/** Warns of tags that the browser does not show, and of markers that it does. */
export function checkTags(
  source: string,
  audited: AuditedPage,
  live: LiveText,
  vocabulary: Vocabulary,
  warn: Warn,
): void {
  const undone = ({ offset, text }: Highlight, cause: string): void => {
    warn("undone-tag", offset, () => `"${excerpt(text.trim())}" loses its tag in the browser: ${cause}`);
  };
  const [first] = audited.highlights;
  if (first && audited.hasBlock && live.block !== "applied") {
    const cause = live.block === "refused" ? "a Content-Security-Policy blocks" : "a script removes";
    undone(first, `${cause} the styles of every tag; let <style data-highlight-html> through`);
  }

  const missing = new Set<Highlight>();
  for (const [number, highlight] of audited.highlights.entries()) {
    const classes = live.classesByNumber[number];
    if (!classes) missing.add(highlight);
    else if (!highlight.classes.every((name) => classes.includes(name))) {
      undone(highlight, "a script takes its class away");
    } else if (audited.hasBlock && live.unreached.includes(number)) {
      undone(highlight, "a script moves it into a shadow DOM, out of the styles' reach; add --inline");
    }
  }

  const REDRAWN = "a script draws the text again; tag what the script draws from";
  const searchedTo = new Map<string, number>();
  for (const { tag, quote, content } of markersIn(live.passages, vocabulary)) {
    const restored = [...missing].find(({ text }) => overlap(withoutSpace(text), withoutSpace(content)));
    if (restored) {
      missing.delete(restored);
      undone(restored, REDRAWN);
      continue;
    }
    const found = source.indexOf(quote, searchedTo.get(quote));
    if (found >= 0) searchedTo.set(quote, found + 1);
    const offset = [found, source.indexOf(quote), source.lastIndexOf(tag)].find((at) => at >= 0) ?? 0;
    const advice = "if a script draws it, tag what the script draws from, and if it is meant, make it code";
    warn("visible-marker", offset, () => `a reader still sees ${excerpt(quote)}; ${advice}`);
  }

  // A missing highlight is a fault only if its text still shows untagged. A paged table removes whole rows.
  for (const highlight of missing) {
    const text = withoutSpace(highlight.text);
    const passage = highlight.before + text + highlight.after;
    const count = text === "" ? 0 : timesIn(live.plainText, passage);
    if (count > 0 && count > timesIn(audited.plainText, passage)) undone(highlight, REDRAWN);
  }
}

function* markersIn(passages: LiveText["passages"], vocabulary: Vocabulary): Generator<SeenMarker> {
  for (const { text, isCell } of passages) {
    for (const [opener, tag = "", rest = ""] of text.matchAll(MARKER)) {
      const isTag = vocabulary.resolve(tag) ?? (vocabulary.hasBuiltIns && effectOfBareTag(tag));
      if (isTag) yield { tag, quote: opener + rest, content: rest.replace(/[}>]$/, "") };
    }
    for (const [, content = "", tag = ""] of isCell ? text.matchAll(HASHTAG) : []) {
      if (vocabulary.resolve(tag)) yield { tag, quote: `${content} ${tag}`.trim(), content };
    }
  }
}

function overlap(text: string, part: string): boolean {
  return part !== "" && (text.startsWith(part) || text.endsWith(part));
}

function timesIn(text: string, part: string): number {
  return text.split(part).length - 1;
}
