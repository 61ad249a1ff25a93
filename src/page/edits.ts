import { lastAtOrBefore, type Range } from "./positions.js";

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

/** A range of the text, with edits that lie within it. */
export function editedSlice(source: string, { start, end }: Range, edits: readonly Edit[]): string {
  const shifted = edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  return applyEdits(source.slice(start, end), shifted);
}

/** Tells where an offset in edited text was before the (sorted) edits. Inserted text maps to its edit's start. */
export function offsetsBefore(edits: readonly Edit[]): (offset: number) => number {
  let growth = 0;
  const editedStarts = edits.map(({ start, end, text }) => {
    const editedStart = start + growth;
    growth += text.length - (end - start);
    return editedStart;
  });
  return (offset) => {
    const index = lastAtOrBefore(editedStarts, offset);
    const edit = edits[index];
    if (!edit) return offset;
    const beyond = offset - (editedStarts[index] ?? 0) - edit.text.length;
    return beyond < 0 ? edit.start : edit.end + beyond;
  };
}

export function removal({ start, end }: Range): Edit {
  return { start, end, text: "" };
}

export function insertion(offset: number, text: string, rank = 0): Edit {
  return { start: offset, end: offset, text, rank };
}
