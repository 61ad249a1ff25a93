/*
 * The commands that may stand in a table. Any other could print a sign or a number, so its table is not read.
 * Signatures are those of `TexCursor.take`, and `t` is the argument that is printed.
 */

import type { RawPiece } from "../../../bridge/raw-tables/raw-table.js";

function byName<T>(entries: [names: string, value: T][]): ReadonlyMap<string, T> {
  return new Map(entries.flatMap(([names, value]) => names.split(" ").map((name) => [name, value] as const)));
}

/** What may stand between rows, or at the start of a tabularray cell. */
export const BETWEEN_ROWS = byName([
  ["hline toprule midrule bottomrule addlinespace pagebreak nopagebreak hdashline", "o"],
  [
    "endfirsthead endhead endfoot endlastfoot newpage morecmidrules hiderowcolors showrowcolors insertTableNotes",
    "",
  ],
  ["cline hhline noalign cdashline Xhline", "m"],
  ["cmidrule", "opm"],
  ["specialrule ascline docline tinytableDefineColor", "mmm"],
  ["arrayrulecolor SetCell SetRow", "om"],
  ["rowcolor", "omoo"],
]);

/** Commands that print nothing but their `t`. */
export const WRAPPERS = byName([
  ["tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge selectfont normalfont", ""],
  ["bfseries mdseries itshape upshape slshape scshape rmfamily sffamily ttfamily bf it em rm sc sf tt", ""],
  ["centering raggedright raggedleft RaggedRight RaggedLeft Centering arraybackslash noindent strut", ""],
  ["relax protect leavevmode ignorespaces unskip begingroup endgroup nobreak allowbreak global - / ! @", ""],
  ["bgroup egroup boldmath displaystyle textstyle scriptstyle left right normalcolor", ""],
  ["phantom hphantom vphantom label huxtpad huxbpad index fontfamily setmainfont", "m"],
  ["fontsize setlength", "mm"],
  ["vspace", "sm"],
  ["rule", "omm"],
  ["color cellcolor", "om"],
  ["textbf textit textsl textsc textrm textsf texttt textup textmd textnormal emph text mbox hbox fbox", "t"],
  ["mathbf mathit mathrm mathsf boldsymbol bm underline uline ul sout st llap rlap clap smash", "t"],
  [
    "textsuperscript textsubscript tnote TblrNote tinytableTabularrayUnderline tinytableTabularrayStrikeout",
    "t",
  ],
  ["makecell thead shortstack num tablenum", "ot"],
  ["makebox", "oot"],
  ["parbox", "ooomt"],
  ["raisebox", "moot"],
  ["textcolor colorbox rotatebox", "omt"],
  ["href", "mt"],
  ["hyperref", "ot"],
  ["multirow", "omomot"],
]);

export const STYLES = byName<Omit<RawPiece, "text">>([
  ["bfseries bf boldmath textbf mathbf boldsymbol bm", { isBold: true }],
  ["sout st tinytableTabularrayStrikeout", { isStruck: true }],
  ["textsuperscript tnote TblrNote", { script: "sup" }],
  ["textsubscript", { script: "sub" }],
]);

/** Commands that part the text, each with its signature and what it counts as. */
export const GAPS = byName<[signature: string, text: string]>([
  ["hspace", ["sm", " "]],
  ["quad qquad enspace hfill hfil ; :", ["", " "]],
  ["\\ tabularnewline linebreak", ["o", "\n"]],
  ["newline par", ["", "\n"]],
]);

/** Commands whose print only TeX knows, each with its signature and whether it is a raised mark. */
export const REFERENCES = byName<[signature: string, isMark: boolean]>([
  ["footnote", ["om", true]],
  ["footnotemark", ["o", true]],
  [
    "cite citep citet textcite parencite autocite ref eqref pageref autoref url includegraphics",
    ["soom", false],
  ],
]);

/** Combining marks, by the command that sets them. */
export const ACCENTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    '"': "\u0308",
    v: "\u030C",
    c: "\u0327",
  }),
);

const SIGNS = `# # $ $ % % & & _ _ { { } } textless < textgreater > textbackslash \\ backslash \\ textbar | mid |
  textasciitilde ~ sim ~ textasciicircum ^ textunderscore _ textbraceleft { textbraceright } lbrack [ rbrack ]
  textminus − textendash – textemdash — pm ± textpm ± times × texttimes × cdot · textperiodcentered · ast * star ⋆
  textasteriskcentered * le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ infty ∞ dag † dagger † textdagger † ddag ‡
  ddagger ‡ textdaggerdbl ‡ S § textsection § P ¶ ldots … dots … textellipsis … textdegree ° circ ° textmu µ
  pounds £ textsterling £ euro € texteuro € textyen ¥ textdollar $ textperthousand ‰ checkmark ✓ textbullet •
  bullet • textquotesingle ' textquotedbl " ss ß o ø O Ø ae æ AE Æ aa å AA Å l ł L Ł uparrow ↑ downarrow ↓
  rightarrow → to → alpha α beta β gamma γ delta δ Delta Δ epsilon ε varepsilon ε eta η theta θ kappa κ lambda λ
  mu μ nu ν pi π rho ρ sigma σ Sigma Σ tau τ phi φ chi χ psi ψ omega ω`;

/** Commands that print one character. */
export const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...Array.from(SIGNS.matchAll(/(\S+)\s+(\S)/g), ([, name = "", sign = ""]) => [name, sign] as const),
  [" ", " "],
  ["\n", " "],
  [",", "\u202F"],
  ["thinspace", "\u202F"],
]);
