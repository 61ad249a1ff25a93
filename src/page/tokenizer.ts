import path from "node:path";
import type * as htmlparser2 from "htmlparser2";
import { load } from "../base/lazy.js";

/** htmlparser2's index also loads a DOM, a serialiser and a feed reader, which takes longer than most scans. */
function loadTokenizerAlone(): Pick<typeof htmlparser2, "Tokenizer" | "QuoteType"> {
  const file = path.join(path.dirname(load.resolve("htmlparser2")), "Tokenizer.js");
  const alone = load(file) as {
    default: typeof htmlparser2.Tokenizer;
    QuoteType: typeof htmlparser2.QuoteType;
  };
  return { Tokenizer: alone.default, QuoteType: alone.QuoteType };
}

export const tokenizing = loadTokenizerAlone();

/**
 * A text of the same length in which the tokenizer finds the ends that a browser does: `--!>` ends a
 * comment, and `<![CDATA[` runs only to the next `>`.
 */
export function asHtmlReadsIt(text: string): string {
  const closed = text.includes("!>") ? text.replace(/(?<!<!-?)--!>/g, "--->") : text;
  return closed.includes("![CDATA[") ? closed.replaceAll("<![CDATA[", "<!_CDATA[") : closed;
}
