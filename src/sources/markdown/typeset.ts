import fs from "node:fs";
import type { Token } from "markdown-it";
import { excerpt, messageOf, type Warning } from "../../base/diagnostics.js";
import { lazy, load } from "../../base/lazy.js";
import { createLocator } from "../../page/positions.js";
import { escapeHtml } from "../../page/text.js";
import type { MathPlace } from "./math-syntax.js";

interface Temml {
  renderToString(tex: string, options: object): string;
  definePreamble(tex: string, options: object): object;
}

const temml = lazy(() => load("temml") as Temml);
const DEFINES_MACRO = /\\(?:(?:re)?newcommand|providecommand|def|let)\b/;

/** What browsers need to align Temml's MathML, less a font that would have to lie beside the page. */
export const mathStyles = lazy(() => {
  const css = fs.readFileSync(load.resolve("temml/dist/Temml-Local.css"), "utf8");
  return `/* Temml, MIT licence */${css.replace(/\/\*[^]*?\*\/|@font-face[^}]*\}/g, "").replace(/\s+/g, " ")}`;
});

/** Turns a document's `math` tokens into MathML. A macro holds from its definition on. */
export class Typesetter {
  hasMath = false;
  private macros: object = {};

  constructor(private readonly warnings: Warning[]) {}

  /** `line` is the first of the token's block, counted from 0. */
  typeset(token: Token, file: string, line: number): void {
    const { content: tex, markup } = token;
    token.type = "html_inline";
    try {
      const options = { displayMode: markup === "$$", throwOnError: true, macros: { ...this.macros } };
      const mathml = temml().renderToString(tex, options);
      if (DEFINES_MACRO.test(tex)) this.macros = temml().definePreamble(tex, { macros: this.macros });
      this.hasMath = true;
      // Later warnings find their line by counting line breaks.
      token.content = mathml.replace(/<\/math>$/, `${tex.replace(/[^\n]/g, "")}</math>`);
    } catch (error) {
      token.content = `<span class="math">${escapeHtml(markup + tex + markup)}</span>`;
      const { block, offset } = token.meta as unknown as MathPlace;
      const place = createLocator(block)(offset);
      const cause = messageOf(error)
        .replace(/ at (?:position \d+|end of input):[^]*/, "")
        .trim();
      const message = `the formula "${excerpt(tex)}" is shown as typed: ${cause}; mend it, or write \\$ for a dollar sign`;
      this.warnings.push({
        code: "invalid-math",
        message,
        file,
        line: line + place.line,
        column: place.column,
      });
    }
  }
}
