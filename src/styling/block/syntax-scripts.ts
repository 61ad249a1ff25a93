import { firstTimes } from "../../base/collections.js";
import { lazy } from "../../base/lazy.js";
import type { Draft } from "../../page/draft.js";
import { attributeOf, closest, type PageElement, wordsOf } from "../../page/element.js";

/** The sign of a script is in its start tag, or in the code of an inline script. Prose may name anything. */
const SCRIPT = /<script\b[^<>]*>[^]*?(?:<\/script|$)/gi;
/** How a deck loads its highlight plugin: since version 4, and before. */
const REVEAL_PLUGIN =
  /\bplugins\s*:\s*\[[^[\]]*\bRevealHighlight\b|\bsrc\s*[:=]\s*["'][^"']*plugin\/highlight\/highlight\b/;

/** The scripts that draw a block of code again from its bare text. highlight.js kept the markup up to version 10. */
const REDRAWING: [name: string, sign: RegExp, draws: (classes: string) => boolean][] = [
  [
    "highlight.js",
    /^<script\b[^<>]*highlight\.?js[\w/-]*[/@]1[1-9]\.|\bhljs\.highlight(?:All|Element)\b/i,
    isColoured,
  ],
  ["reveal.js", /\bplugins\s*:\s*\[[^[\]]*\bRevealHighlight\b/, isColoured],
  [
    "Prism",
    /^<script\b[^<>]*\bprism(?:-core)?(?:\.min)?\.js/i,
    (classes) => /\blang(?:uage)?-/.test(classes),
  ],
];
/** The plugins with which those scripts keep markup, and the versions of highlight.js that need none. */
const KEEPS_MARKUP = /<script\b[^<>]*(?:keep-markup|merge-?html|highlight\.?js[\w/-]*[/@](?:9|10)\.)/i;

function isColoured(classes: string): boolean {
  return !/\bno-?highlight\b/.test(classes);
}

function scriptsOf(text: string): string[] {
  return text.match(SCRIPT) ?? [];
}

/**
 * Tests for an element in which reveal.js would show a span's tags as text: its highlight plugin
 * escapes the markup of each block without `data-noescape`. Warns at the first such block.
 */
export function escapedCodeTest({ text, warn }: Draft): (element: PageElement | undefined) => boolean {
  const escapes = lazy(() => {
    const scripts = scriptsOf(text).join("");
    return REVEAL_PLUGIN.test(scripts) && !/\bescapeHTML\s*:\s*false/.test(scripts);
  });
  const isEscaped = (code: PageElement): boolean =>
    code.kind.name === "code" &&
    attributeOf(code, "data-noescape") === undefined &&
    closest(code, ({ kind }) => kind.name === "pre") !== undefined &&
    closest(code, (each) => wordsOf(each, "class").includes("reveal")) !== undefined;
  let hasWarned = false;
  return (element) => {
    const block = closest(element, isEscaped);
    if (!block || !escapes()) return false;
    const problem = "reveal.js would show a highlight in this code as HTML source, so the code is left alone";
    if (!hasWarned) warn("script-code", block.start, () => `${problem}; mark lines with data-line-numbers`);
    hasWarned = true;
    return true;
  };
}

/** Tests for an element whose markup a script will drop. Warns at the first such block. */
export function redrawnCodeTest({ text, warn }: Draft): (element: PageElement) => boolean {
  const redrawing = lazy(() => {
    const scripts = KEEPS_MARKUP.test(text) ? [] : scriptsOf(text);
    return REDRAWING.filter(([, sign]) => scripts.some((script) => sign.test(script)));
  });
  const isFirst = firstTimes();
  return (element) => {
    const code = closest(element, (each) => each.kind.name === "code" && each.parent?.kind.name === "pre");
    if (!code) return false;
    const classes = [code, code.parent].map((each) => (each && attributeOf(each, "class")) ?? "").join(" ");
    const names = redrawing().flatMap(([name, , draws]) => (draws(classes) ? name : []));
    for (const name of names.filter((each) => isFirst(each))) {
      const problem = `${name} draws this code again in the browser, and drops the highlights in it`;
      warn("undone-tag", code.start, () => `${problem}; colour the syntax when the page is built`);
    }
    return names.length > 0;
  };
}
