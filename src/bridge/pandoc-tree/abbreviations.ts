// Pandoc puts a no-break space after an abbreviation: https://pandoc.org/MANUAL.html#option--abbreviations

import { inlineListsOf, type Node } from "./pandoc-nodes.js";

const BEFORE_CLOSER = /(?<![\p{L}\p{N}.])([\p{L}\p{N}.]+)[}>]+$/u;

/** Gives `Dr.} Who` the space that `Dr. Who` has. Pandoc leaves it out before a citation or a note. */
export function restoreAbbreviations(nodes: readonly Node[], abbreviations: ReadonlySet<string>): void {
  for (const list of nodes.flatMap(inlineListsOf)) {
    for (const [at, word] of list.entries()) {
      if (word.t !== "Str" || !abbreviations.has(BEFORE_CLOSER.exec(word.c)?.[1] ?? "")) continue;
      const [space, next] = list.slice(at + 1, at + 3);
      if (space?.t !== "Space" || next?.t === "Cite" || next?.t === "Note") continue;
      list[at + 1] = { t: "Str", c: "\u00A0" };
    }
  }
}
