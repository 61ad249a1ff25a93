import { excerpt, type Place, type Warning } from "../../base/diagnostics.js";
import { escapeTex } from "../../base/escape-tex.js";
import { applyEdits, replacement } from "../../page/edits.js";
import type { FrontMatter } from "../markdown/front-matter.js";
import { findPlaceholders, type Placeholder, spell } from "./placeholder-syntax.js";

/** Values may hold placeholders, which may lead in a circle. */
const MOST_LEVELS = 3;

/** What placeholders stand for: a parameter, or else a value of the first front matter that has one. */
export class Values {
  constructor(
    private readonly matters: readonly FrontMatter[],
    private readonly params: Readonly<Record<string, string>>,
    /** Receives a warning for each unknown key. */
    private readonly warnings: Warning[],
  ) {}

  /** Plain text on one line. An unknown key stays as it was typed. */
  textFor({ key, isEscaped }: Placeholder, placeOf: () => Place, level = 1): string {
    const value = isEscaped || level > MOST_LEVELS ? spell(key) : this.lookUp(key);
    if (value === undefined) {
      const message = `the front matter has no text under "${excerpt(key)}"; add it, or pass --param ${excerpt(key)}=...`;
      this.warnings.push({ code: "unknown-key", message, ...placeOf() });
      return spell(key);
    }
    return (value === spell(key) ? value : this.fill(value, placeOf, level + 1)).replace(/[ \t\r\n]+/g, " ");
  }

  /** For a formula, where a third brace belongs to TeX and escapes nothing. Any value but a number is set as text. */
  texFor(found: Placeholder, placeOf: () => Place): string {
    const value = this.textFor({ ...found, isEscaped: false }, placeOf);
    return /^-?[\d.]+$/.test(value) ? `{${value}}` : `{\\text{${escapeTex(value, "<>|")}}}`;
  }

  /** For plain text, such as a title. */
  fill(text: string, placeOf: () => Place, level = 1): string {
    const edits = findPlaceholders(text).map((found) =>
      replacement(found, this.textFor(found, placeOf, level)),
    );
    return applyEdits(text, edits);
  }

  private lookUp(key: string): string | undefined {
    const inFrontMatter = (path: string): string | undefined =>
      this.matters.map(({ textAt }) => textAt(path)).find((text) => text !== undefined);
    const declared = (name: string): string | undefined =>
      inFrontMatter(`params.${name}.value`) ?? inFrontMatter(`params.${name}`);
    const name = key.replace(/^params\./, "");
    if (Object.hasOwn(this.params, name)) return this.params[name];
    return (name === key ? inFrontMatter(key) : undefined) ?? declared(name);
  }
}
