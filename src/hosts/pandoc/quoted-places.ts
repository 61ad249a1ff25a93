import { excerpt, formatPlace, type Place } from "../../base/diagnostics.js";
import { displayPath } from "../../base/files/paths.js";
import type { Locate } from "../../base/positions.js";
import { decodeText } from "../../page/text.js";

/* Pandoc's tree has no places, and a filter is not told which file it came from. */

const NEAR_LENGTH = 2000;

/** Without a source, a message quotes the words at its place. The place's `line` then carries an offset in the page. */
export class QuotedPlaces {
  private html = "";

  readonly locatorFor = (html: string): Locate => {
    this.html = html;
    return (offset) => ({ line: offset, column: 1 });
  };

  describe({ file, line, column }: Partial<Place>): string {
    if (file !== undefined) return formatPlace({ file: displayPath(file), line, column });
    if (line === undefined || line <= 1) return "";
    const words = this.html
      .slice(line, line + NEAR_LENGTH)
      .replace(/^[^<>]*>/, "")
      .replace(/<\/(?:p|h\d|t[dh]|li|div)>[^]*/, "")
      .replace(/<[^>]*(?:>|$)/g, "");
    return `at "${excerpt(decodeText(words).trim()).trim()}"`;
  }
}
