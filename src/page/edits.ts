import type { Range } from "./positions.js";

/** Replaces a range of the text. An empty range inserts. */
export interface Edit extends Range {
  text: string;
  /** Orders insertions at one offset, lowest first. */
  rank?: number;
}

/** Splices the edits in, and leaves them sorted. Every other character is copied as it is. */
export function applyEdits(source: string, edits: Edit[]): string {
  edits.sort((a, b) => a.start - b.start || a.end - b.end || (a.rank ?? 0) - (b.rank ?? 0));
  const parts: string[] = [];
  let copied = 0;
  for (const { start, end, text } of edits) {
    // Writing on would damage the page, so a fault in a stage stops here.
    if (start < copied || end < start) throw new Error(`edits overlap at offset ${start}`);
    parts.push(source.slice(copied, start), text);
    copied = end;
  }
  parts.push(source.slice(copied));
  return parts.join("");
}

/** Where an offset in edited text was before the (sorted) edits. Inserted text maps to its edit's start. */
export function offsetBefore(edits: readonly Edit[], offset: number): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (offset < start + growth) break;
    if (offset < start + growth + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}

export function removal({ start, end }: Range): Edit {
  return { start, end, text: "" };
}

export function insertion(offset: number, text: string, rank = 0): Edit {
  return { start: offset, end: offset, text, rank };
}
