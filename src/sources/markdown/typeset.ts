import fs from "node:fs";
import type { Token } from "markdown-it";
import { excerpt, messageOf, type Warning } from "../../base/diagnostics.js";
import { lazy, load } from "../../base/lazy.js";
import { createLocator } from "../../base/positions.js";
import { escapeHtml } from "../../page/text.js";
import type { MathPlace } from "./math-syntax.js";

interface Temml {
  renderToString(tex: string, options: object): string;
  definePreamble(tex: string, options: object): object;
}

const temml = lazy(() => load("temml") as Temml);
const DEFINES_MACRO = /\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def|let)\b/;

/** Chromium stretches brackets only in a font that is made for mathematics. */
const FONTS =
  '"Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", "Noto Sans Math", math';

/** TeX that Temml would set wrongly without an error, and what to tell the author. */
const TRAPS: [RegExp, string][] = [
  [/(?<!\\)%[^\n]*$/, "% hides the rest of it, so write \\%"],
  [/\\(?:eq)?ref\b/, "references to equations are not resolved"],
  [/\{\s*[#.]\p{L}[\p{L}\d_-]*:?\s/u, "markers do not work inside a formula"],
];

/** Common LaTeX that Temml knows under other names. */
function inTemmlsWords(tex: string): string {
  return tex
    .replace(/\\mbox\b/g, "\\text")
    .replace(
      /\\DeclareMathOperator(\*?)\s*\{?(\\[a-zA-Z]+)\}?\s*(\{[^{}]*\})/g,
      "\\def$2{\\operatorname$1$3}",
    )
    .replace(
      /\\(begin|end)\{eqnarray\*?\}/g,
      (_, side: string) => `\\${side}{darray}${side === "begin" ? "{rcl}" : ""}`,
    );
}

/** The CSS that Temml's MathML needs, without its font, which would have to lie beside the page. */
export const mathStyles = lazy(() => {
  const css = fs.readFileSync(load.resolve("temml/dist/Temml-Local.css"), "utf8");
  return `/* Temml, MIT licence */${css.replace(/\/\*[^]*?\*\/|@font-face[^}]*\}/g, "").replace(/\s+/g, " ")}math { font-family: ${FONTS} }`;
});

/** Turns a document's `math` tokens into MathML. A macro holds from its definition on. */
export class Typesetter {
  hasMath = false;
  private macros: object = {};

  constructor(private readonly warnings: Warning[]) {}

  /** `firstLine` is where the token's block starts, counted from 0. */
  typeset(token: Token, file: string, firstLine: number): void {
    const { content: tex, markup } = token;
    token.type = "html_inline";
    try {
      const trap = TRAPS.find(([pattern]) => pattern.test(tex));
      if (trap) throw new Error(trap[1]);
      const options = { displayMode: markup !== "$", throwOnError: true, macros: { ...this.macros } };
      const mathml = temml().renderToString(inTemmlsWords(tex), options);
      if (DEFINES_MACRO.test(tex)) {
        this.macros = temml().definePreamble(inTemmlsWords(tex), { macros: this.macros });
      }
      this.hasMath = true;
      // The formula's line breaks are kept, since later warnings find their line by counting them.
      token.content = mathml.replace(/<\/math>$/, `${tex.replace(/[^\n]/g, "")}</math>`);
    } catch (error) {
      token.content = `<span class="math">${escapeHtml(markup + tex + markup)}</span>`;
      const { block, offset } = token.meta as unknown as MathPlace;
      const { line, column } = createLocator(block)(offset);
      const cause = messageOf(error)
        .replace(/ at (?:position \d+|end of input):[^]*/, "")
        .trim();
      const message = `the formula "${excerpt(tex)}" is shown as typed: ${cause}; mend it, or write \\$ for a dollar sign`;
      this.warnings.push({ code: "invalid-math", message, file, line: firstLine + line, column });
    }
  }
}
