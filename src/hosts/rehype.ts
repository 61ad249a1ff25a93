import type { Processor } from "../bridge/hast/hast-nodes.js";
import { ContentHighlighter, type ContentOptions } from "./content.js";
import { attach } from "./unified/plugin.js";

/** The rehype plugin. Its types are loose so that they need no unified. */
export default function highlightHtml(
  this: unknown,
  options: ContentOptions = {},
): (tree: { type: string }, file: object) => undefined {
  return attach(this as Processor, new ContentHighlighter(options)) as ReturnType<typeof highlightHtml>;
}
