import { type Inline, nodesWithin } from "../../bridge/pandoc-tree/pandoc-nodes.js";
import { isFormulaEnvironment } from "../markdown/math-syntax.js";

/* Pandoc takes any backslash before a letter for TeX: https://pandoc.org/MANUAL.html#extension-raw_tex */

/** A drive, a dot, a variable or a server before a backslash, or a file's name after one. */
const WINDOWS_PATH =
  /(?:^|[\s(])(?:[A-Za-z]:|\.\.?|%\w+%|\\\\[\w.-]+|HK[A-Z_]+)\\\w|\w\\[\w-]+\.[a-z]\w{1,3}\b/;
/** As in `\n`. TeX's accents of the same names are written with braces. */
const ESCAPE = /^\\(?:[bdnrstw](?![a-zA-Z{])|[xu]\d)/;
/** As in `DOMAIN\user` and `src\main`: a backslash between two names, with no argument after them. */
const JOINED_NAMES = /\p{L}[\p{L}\d]\\[a-z]{3,}(?![a-z]*\s*[{[])/iu;
/** Commands without an argument that are written against a word. */
const AFTER_WORD =
  /^\\(?:text[a-z]+|[lc]?dots|d?dag|slash|xspace|[a-z]*(?:space|break|skip|mark|quad|fill)|(?:La|Bib)?TeX|copyright|degree|euro|pounds|etal|item|hline|relax)(?![a-zA-Z])/;
/** Commands that print no text, so that Word loses nothing without them. */
const LAYOUT =
  /\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def|let)\b.*|\\(?:[hv]space|label|index|setlength|setcounter|(?:this)?pagestyle|pagenumbering|usepackage)\*?(?:\[[^\]]*\]|\{[^{}]*\})*|\\(?:(?:new|clear|cleardouble)page|(?:no)?(?:page|line)break|newline|(?:no)?indent|(?:small|med|big)skip|[hv]fill|q?quad|centering|ragged(?:right|left)|appendix|(?:front|main|back)matter|maketitle|FloatBarrier|(?:single|onehalf|double)spacing|(?:no)?linenumbers|tiny|small|(?:script|footnote|normal)size|[lL]arge|par)\b/g;

/** TeX that the author did not mark with `{=latex}`. */
function bareTexOf(node: { t: string; c?: unknown }): string | undefined {
  if (node.t !== "RawInline" && node.t !== "RawBlock") return undefined;
  const [format, text] = node.c as [string, string];
  return format === "tex" ? text : undefined;
}

/** Makes text again of what is no TeX, such as `C:\Users\me` and `\n`. */
export function withTypedBackslashes(inlines: Inline[]): Inline[] {
  const words: Inline[][] = [[]];
  for (const node of inlines) {
    if (node.t === "Str" || bareTexOf(node) !== undefined) words.at(-1)?.push(node);
    else words.push([node], []);
  }
  return words.flatMap((word) => {
    // Pandoc has made one backslash of the two in `\\server`.
    const typed = word.map((node) =>
      node.t === "Str" ? node.c.replace(/^\\/, "\\\\") : (bareTexOf(node) ?? ""),
    );
    const isPath = WINDOWS_PATH.test(typed.join(""));
    const hasNames = JOINED_NAMES.test(typed.join(""));
    return word.flatMap((node): Inline[] => {
      const tex = bareTexOf(node);
      if (tex === undefined) return [node];
      const isName = hasNames && !AFTER_WORD.test(tex) && tex.search(LAYOUT) !== 0;
      if (!ESCAPE.test(tex) && !((isPath || isName) && !/^\\\w+\{/.test(tex))) return [node];
      return (tex.match(/\s+|\S+/g) ?? []).map((c) => (c.trim() === "" ? { t: "Space" } : { t: "Str", c }));
    });
  });
}

/** Makes formulas of `\begin{align}` and its like, for a format that drops TeX. */
export function withFormulas(inlines: Inline[]): Inline[] {
  return inlines.map((node) => {
    const tex = bareTexOf(node) ?? "";
    return isFormulaEnvironment(tex) ? { t: "Math", c: [{ t: "DisplayMath" }, tex] } : node;
  });
}

/** The pieces of TeX that would have printed something. */
export function printingTexIn(part: unknown): string[] {
  return nodesWithin(part)
    .flatMap((node) => bareTexOf(node) ?? [])
    .filter((tex) => /[^\s{}]/.test(tex.replace(LAYOUT, "")));
}
