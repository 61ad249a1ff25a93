import { lastAtOrBefore, type Range } from "../base/positions.js";

/** Replaces a range of the text. An empty range inserts. */
export interface Edit extends Range {
  text: string;
  /** Orders insertions at one offset, lowest first. */
  rank: number;
}

/** Small enough to be built and dropped in V8's young memory. */
const CHUNK_LENGTH = 16 * 1024;

/** Sorts edits in place. Overlapping edits are a bug in a stage and would damage the page, so they throw. */
export function sortEdits(edits: Edit[]): Edit[] {
  edits.sort((a, b) => a.start - b.start || a.end - b.end || a.rank - b.rank);
  let reached = 0;
  for (const { start, end } of edits) {
    if (start < reached || end < start) throw new Error(`edits overlap at offset ${start}`);
    reached = end;
  }
  return edits;
}

/** The text with sorted edits spliced in, piece by piece. Every other character is copied as it is. */
export function editedChunks(source: string, edits: readonly Edit[], take: (chunk: string) => void): void {
  let chunk = "";
  let copied = 0;
  for (const { start, end, text } of edits) {
    chunk += source.slice(copied, start) + text;
    copied = end;
    if (chunk.length < CHUNK_LENGTH) continue;
    take(chunk);
    chunk = "";
  }
  take(chunk + source.slice(copied));
}

export function applyEdits(source: string, edits: Edit[]): string {
  let edited = "";
  editedChunks(source, sortEdits(edits), (chunk) => (edited += chunk));
  return edited;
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

export function replacement({ start, end }: Range, text: string): Edit {
  return { start, end, text, rank: 0 };
}

export function removal(range: Range): Edit {
  return replacement(range, "");
}

export function insertion(offset: number, text: string, rank = 0): Edit {
  return { start: offset, end: offset, text, rank };
}
