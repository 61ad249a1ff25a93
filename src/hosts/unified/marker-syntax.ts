import type { Code, Construct, Extension, State } from "micromark-util-types";
import type { Processor } from "../../bridge/hast/hast-nodes.js";
import { TAG_PATTERN } from "../../styling/tags/tag.js";

/* Keeps MDX and directives off the signs of markers, so that they reach the core as text. */

/** `{.5 * x}` is JavaScript. Nothing else that starts like a marker is JavaScript or JSX. */
const OPENER = String.raw`(?!\{\.\d)[{<]${TAG_PATTERN}`;
const AT_OPENER = new RegExp(`^${OPENER}`);
/** MDX reads on from one tag of a line to the next, as in `<Note><#hot text></Note>`. */
const LINE_OF_TEXT = new RegExp(String.raw`^${OPENER}|>\s*(?=<)${OPENER}`);
const AT_TAG = new RegExp(`^${TAG_PATTERN}`);
const MDX_BLOCKS = new Set(["mdxFlowExpression", "mdxJsxFlowTag"]);
const LONGEST_NAME = 210;
const LONGEST_LINE = 2000;

const codeOf = (character: string): number => character.charCodeAt(0);
/** micromark has codes below -2 for line ends, and -2 and -1 for a tab. */
const isInLine = (code: Code): code is number => code !== null && code >= -2;

/** Succeeds if `accepts` does on what follows in the line. It is for `effects.check`, which consumes nothing. */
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

/** Takes as many characters for plain text as `lengthIn` says. */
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

/** No construct can claim a line for a paragraph, so those that would throw at it must step aside. */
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

/** Must come after MDX's own syntax is added. It has no effect on a processor that parses no Markdown. */
export function acceptMarkers(processor: Processor): void {
  const data = processor.data();
  const earlier = (data.micromarkExtensions ?? []) as Extension[];
  const text = { [codeOf("{")]: bracket, [codeOf("<")]: bracket, [codeOf("#")]: nameAndColon };
  data.micromarkExtensions = [...earlier.map(withYieldingBlocks), { text }];
}
