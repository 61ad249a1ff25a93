import type { Warning } from "../../base/diagnostics.js";
import type { ContentOptions } from "../content.js";

export interface MarkdownItOptions extends ContentOptions {
  /** Gets each warning of each render, with that render's `env`. Default: print it to stderr, once. */
  onWarning?: ((warning: Warning, env: unknown) => void) | undefined;
}
