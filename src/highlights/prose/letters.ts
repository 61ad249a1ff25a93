import { lazy } from "../../base/lazy.js";

/* Parts of patterns, for the flag `v`. */

/** Scripts that put no spaces between their words. */
export const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー]`;
/** What the words of all other scripts are made of. */
export const LETTER = String.raw`[[\p{L}\p{N}\p{M}_]--${UNSPACED}]`;

/** Tells words apart by a dictionary. */
export const segmenter = lazy(() => new Intl.Segmenter(undefined, { granularity: "word" }));
