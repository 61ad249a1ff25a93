import type { Code, Construct, Extension, State } from "micromark-util-types";
import { nodesIn, type Processor, type TreeNode } from "../../bridge/hast/hast-nodes.js";
import { TAG_PATTERN } from "../../styling/tags/tag.js";

/* Keeps Markdown's extensions (MDX, directives and smart punctuation) from changing what a marker says. */

/** `{.5 * x}` is JavaScript. Nothing else that starts like a marker is JavaScript or JSX. */
export const MARKER_OPENER = String.raw`(?!\{\.\d)[{<]${TAG_PATTERN}`;
const AT_OPENER = new RegExp(`^${MARKER_OPENER}`);
/** MDX reads on from one tag of a line to the next, as in `<Note><#hot text></Note>`. */
const LINE_OF_TEXT = new RegExp(String.raw`^${MARKER_OPENER}|>\s*(?=<)${MARKER_OPENER}`);
const AT_TAG = new RegExp(`^${TAG_PATTERN}`);
const TAG = new RegExp(String.raw`(?<![^\s{<|])${TAG_PATTERN}`, "g");
const MDX_BLOCKS = new Set(["mdxFlowExpression", "mdxJsxFlowTag"]);
const LONGEST_NAME = 210;
const LONGEST_LINE = 2000;

const codeOf = (character: string): number => character.charCodeAt(0);
/** micromark has codes below -2 for line ends, and -2 and -1 for a tab. */
const isInLine = (code: Code): code is number => code !== null && code >= -2;

/** Succeeds if `accepts` is true of the rest of the line. For use in `effects.check`, which consumes nothing. */
function lookAhead(limit: number, accepts: (text: string) => boolean): Construct {
  return {
    partial: true,
    tokenize(effects, ok, nok) {
      let text = "";
      const read: State = (code) => {
        if (isInLine(code) && text.length < limit) {
          if (text === "") effects.enter("data");
          text += code < 0 ? " " : String.fromCharCode(code);
          effects.consume(code);
          return read;
        }
        effects.exit("data");
        return (accepts(text) ? ok : nok)(code);
      };
      return read;
    },
  };
}

/** Consumes the next `lengthIn(ahead)` characters as plain text. */
function plainText(lengthIn: (ahead: string) => number): Construct {
  return {
    tokenize(effects, ok, nok) {
      let left = 0;
      const take: State = (code) => {
        effects.consume(code);
        if (--left > 0) return take;
        effects.exit("data");
        return ok;
      };
      const start: State = (code) => {
        effects.enter("data");
        return take(code);
      };
      const measure = lookAhead(LONGEST_NAME, (ahead) => (left = lengthIn(ahead)) > 0);
      return effects.check(measure, start, nok);
    },
  };
}

const bracket = plainText((ahead) => (AT_OPENER.test(ahead) ? 1 : 0));
/** The colon of `#bg:red` would start a directive. */
const nameAndColon = plainText((ahead) => (AT_TAG.exec(ahead)?.[0].indexOf(":") ?? -1) + 1);
const lineOfText = lookAhead(LONGEST_LINE, (line) => LINE_OF_TEXT.test(line));

/** Makes MDX's block constructs skip a line with a marker, at which they would throw. */
function yielding(construct: Construct): Construct {
  if (!MDX_BLOCKS.has(construct.name ?? "")) return construct;
  return {
    ...construct,
    tokenize(effects, ok, nok) {
      return effects.check(lineOfText, nok, construct.tokenize.call(this, effects, ok, nok));
    },
  };
}

function withYieldingBlocks(extension: Extension): Extension {
  const flow = Object.entries(extension.flow ?? {}).map(
    ([code, constructs = []]) => [code, [constructs].flat().map(yielding)] as const,
  );
  return { ...extension, flow: Object.fromEntries(flow) };
}

/** Extends https://github.com/micromark/micromark. Must come after MDX's own syntax is added. */
export function acceptMarkers(processor: Processor): void {
  const data = processor.data();
  const earlier = (data.micromarkExtensions ?? []) as Extension[];
  const text = { [codeOf("{")]: bracket, [codeOf("<")]: bracket, [codeOf("#")]: nameAndColon };
  data.micromarkExtensions = [...earlier.map(withYieldingBlocks), { text }];
}

/** Smart punctuation makes a dash of the hyphens in `.note--wide`. The source tells how the tag was typed. */
export function restoreHyphens(root: TreeNode, source: string): void {
  const withOneDash = (tag: string): string => tag.replace(/[-–—]{2,}|[–—]/g, "—");
  const typed = new Map(
    (source.match(TAG) ?? []).filter((tag) => tag.includes("--")).map((tag) => [withOneDash(tag), tag]),
  );
  if (typed.size === 0) return;
  for (const parent of nodesIn(root)) {
    const isCell = parent.tagName === "td" || parent.tagName === "th";
    if (parent.tagName === "code") continue;
    for (const node of parent.children ?? []) {
      if (node.type !== "text") continue;
      node.value = node.value?.replace(TAG, (tag, offset: number, text: string) =>
        isCell || /[{<]/.test(text.charAt(offset - 1)) ? (typed.get(withOneDash(tag)) ?? tag) : tag,
      );
    }
  }
}
