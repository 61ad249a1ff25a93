import type { Warning } from "../../base/diagnostics.js";
import { inFile } from "../../base/files/errors.js";
import { type Processor, type SourceFile, sourceOf, type TreeNode } from "../../bridge/hast/hast-nodes.js";
import { readIntoHast } from "../../bridge/hast/read-hast.js";
import { NumberedHast } from "../../bridge/hast/write-hast.js";
import type { ContentHighlighter } from "../content.js";
import { restoreHyphens } from "./dashes.js";
import { locatorOf } from "./locate.js";
import { acceptMarkers } from "./marker-syntax.js";
import { addStyle } from "./style.js";

export type Transformer = (root: TreeNode, file: SourceFile) => undefined;

/** Sets a processor up for markers. `show` is for hosts that never print a file's messages. */
export function attach(
  processor: Processor,
  highlighter: ContentHighlighter,
  show?: (warnings: Warning[], file: SourceFile) => void,
): Transformer {
  acceptMarkers(processor);
  return (root, file) => {
    const source = sourceOf(file);
    restoreHyphens(root, source);
    const numbered = new NumberedHast(root);
    try {
      const locate = locatorOf(numbered, source);
      const { html, css, warnings } = highlighter.process(numbered.html, { path: file.path, locate });
      if (html !== numbered.html) readIntoHast(root, html, numbered.slots);
      if (css) addStyle(root, css, processor, file);
      for (const warning of warnings) addMessage(file, warning);
      show?.(warnings, file);
    } catch (error) {
      throw file.path === undefined ? error : inFile(error, file.path);
    }
  };
}

function addMessage(file: SourceFile, { code, message, line, column, file: stylesheet }: Warning): void {
  const added = file.message(message, { place: { line, column }, ruleId: code, source: "highlight-html" });
  if (stylesheet !== undefined) added.file = stylesheet;
}
