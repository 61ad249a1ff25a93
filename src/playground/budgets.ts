/** A text area becomes too slow to type in beyond this. */
export const MAX_TEXT_MB = 8;
/** Leaves room for the styles, and for JSON's escapes. */
export const MAX_REQUEST_MB = 2 * MAX_TEXT_MB;
export const MAX_RENDER_SECONDS = 10;
export const MAX_RENDER_MB = 512;
/** The rendering process's exit status when memory runs out. Node on Windows gives the same when it aborts. */
export const OUT_OF_MEMORY_STATUS = 134;
/** A tab asks for its last good preview again when its view changes, and there may be several tabs. */
export const KEPT_PREVIEWS = 8;
