import { ContentHighlighter, type ContentOptions } from "./content.js";
import type { Processor } from "./unified/nodes.js";
import { attach } from "./unified/plugin.js";

/** The rehype plugin. Its types are loose so that they need no unified. */
export default function highlightHtml(
  this: unknown,
  options: ContentOptions = {},
): (tree: { type: string }, file: object) => undefined {
  return attach(this as Processor, new ContentHighlighter(options)) as ReturnType<typeof highlightHtml>;
}
