import fs from "node:fs/promises";
import path from "node:path";
import { contentTypeOfPage } from "../base/loopback.js";
import { KEPT_PREVIEWS } from "./budgets.js";
import { Refusal, Secret } from "./guards.js";
import { assetAt } from "./named-files.js";
import type { Preview } from "./render-preview.js";
import type { Reply } from "./server.js";

/** These hints open connections that no content security policy forbids. */
const CONNECTION_HINT = /<link\s[^<>]{0,2000}?\b(?:preconnect|dns-prefetch)\b[^<>]{0,2000}>/gi;

/** The latest results and their files, each under a secret of its own, so that no page sees the token. */
export class Previews {
  private kept: { key: Secret; preview: Preview }[] = [];

  constructor(private readonly folder: string) {}

  /** Gives the path at which the preview is served. */
  add(preview: Preview): string {
    const key = new Secret();
    this.kept = [{ key, preview }, ...this.kept].slice(0, KEPT_PREVIEWS);
    return `/preview/${key.value}/`;
  }

  /** `parts` are those of the path after `/preview/`. */
  async reply([guess = "", ...parts]: readonly string[]): Promise<Reply> {
    const preview = this.kept.find(({ key }) => key.matches(guess))?.preview;
    if (!preview) throw new Refusal(404, "this preview is gone; type something to get a new one");
    const name = parts.map(decodeURIComponent).join(path.sep);
    if (name === "") {
      return { type: contentTypeOfPage(preview.isXml), body: preview.html.replace(CONNECTION_HINT, "") };
    }
    // Checked again, since a file may have become a link after the page named it.
    const asset = preview.named.has(name) ? assetAt(name, this.folder) : undefined;
    if (!asset) throw new Refusal(404, "only the page's images and styles are served");
    return { type: asset.type, body: await fs.readFile(asset.file) };
  }
}
