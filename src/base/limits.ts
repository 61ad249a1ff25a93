/** Input beyond these is refused with a message, before it can exhaust time or memory. */
export const MAX_FILE_BYTES = 256 * 1024 * 1024;
export const MAX_ELEMENT_DEPTH = 5_000;
export const MAX_TRANSLATED_DEPTH = 500;
export const MAX_MARKER_DEPTH = 100;
/** How deep Markdown lists may nest. A block quote counts as half a level. */
export const MAX_LIST_DEPTH = 200;
export const MAX_TREE_ELEMENTS = 2_000_000;
/** Rows times columns of one table. Spans let a small file describe an enormous grid. */
export const MAX_GRID_SLOTS = 50_000_000;

/** For the patterns of `--match`, to read a million characters. A sound one needs a few milliseconds. */
export const MAX_PATTERN_SECONDS = 3;
/** Warnings beyond this many on one page are only counted. */
export const MAX_WARNINGS = 100;

/** For a page to load in the browser, and then to be printed or audited. */
export const MAX_LOAD_SECONDS = 30;
export const MAX_BROWSER_WORK_SECONDS = 300;
/** How many screenshots an audit takes of what is behind highlights, for one page in one mode. */
export const MAX_PHOTOGRAPHS = 40;
