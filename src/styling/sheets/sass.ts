import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { CustomFunction, Exception, Importer, SourceSpan, StringOptions, Value } from "sass";
import { HighlightError, type Place, type Warning } from "../../base/diagnostics.js";
import { lazy, load } from "../../base/lazy.js";
import type { StyleSource } from "../../page/page.js";
import { textColorOn, type TextColors } from "../color/contrast.js";
import type { Length } from "../color/padding.js";
import { requireColor } from "../color/parse.js";
import { type Rgba, rgba } from "../color/rgba.js";
import type { Inputs } from "./cache.js";
import { postcss, sass } from "./css-libraries.js";
import type { CompiledCss } from "./parse-css.js";
import { createImporter } from "./sass-importer.js";
import { placeIn } from "./sheet.js";

const ENDLESS =
  "a mixin or function calls itself without end, or too deeply, in these styles or a file that they load";

const DISGUISE = "hh-import";
/** The imports that Sass leaves to the browser: by `url()`, from the web, of CSS, or with a layer or condition. */
const CSS_IMPORT =
  /@import(?=\s*(?:url\(|["'](?:https?:)?\/\/|["'][^"'\n]*(?:\.css["']|["'][ \t]*[a-z(#])))/gi;

/** All that Sass's output depends on, besides files. */
export interface SassSettings {
  loadPaths: readonly string[];
  colors: TextColors;
  padding: Length;
}

export function compileSass(
  source: StyleSource,
  settings: SassSettings,
  inputs: Inputs,
): CompiledCss & { warnings: Warning[] } {
  const url = pathToFileURL(source.path ?? path.join(source.folder, "(styles)"));
  const placeAt = (href: string | undefined, line: number, column: number): Place =>
    href === url.href || !href?.startsWith("file:")
      ? { line, column }
      : { file: fileURLToPath(href), line, column };
  const placeOfSpan = (span: SourceSpan | undefined): Place =>
    placeAt(span?.url?.href, (span?.start.line ?? 0) + 1, (span?.start.column ?? 0) + 1);
  // `@warn` has no span. Its stack names the file as a path from the working directory.
  const placeInStack = (stack = ""): Place => {
    const [, file = "", line = 1, column = 1] = /^(.*?) (\d+):(\d+) /.exec(stack) ?? [];
    const isPath = file !== "" && !file.startsWith("file:");
    return placeAt(isPath ? pathToFileURL(file).href : file, Number(line), Number(column));
  };

  const warnings: Warning[] = [];
  const optionsWith = (importer: Importer<"sync">): StringOptions<"sync"> => ({
    url,
    syntax: source.syntax,
    importer,
    importers: [importer],
    functions: hostFunctions(settings),
    charset: false,
  });
  const compileEdited = (edit: (text: string) => string): string => {
    const options = optionsWith(createImporter(source, settings.loadPaths, {}, edit));
    return sass().compileString(edit(source.text), { ...options, logger: sass().Logger.silent }).css;
  };
  try {
    const { css, sourceMap } = sass().compileString(source.text, {
      ...optionsWith(createImporter(source, settings.loadPaths, inputs)),
      sourceMap: true,
      logger: {
        warn(message, { deprecation, span, stack }) {
          if (deprecation) return;
          const place = span ? placeOfSpan(span) : placeInStack(stack);
          warnings.push({ code: "sass-warning", message, ...place });
        },
        debug: () => undefined,
      },
    });
    const { SourceMapConsumer } = load("source-map-js") as typeof import("source-map-js");
    const map = lazy(() => sourceMap && new SourceMapConsumer(sourceMap));
    const placeOf = (line: number, column: number): Place | undefined => {
      const original = map()?.originalPositionFor({ line, column: column - 1 });
      return original?.source ? placeAt(original.source, original.line, original.column + 1) : undefined;
    };
    return { css, placeOf, warnings, layersBeforeImports: findLayersBeforeImports(css, compileEdited) };
  } catch (error) {
    if (isStackOverflow(error)) throw new HighlightError("invalid-sass", ENDLESS, source.origin);
    if (!(error instanceof sass().Exception)) throw error;
    throw new HighlightError("invalid-sass", reasonOf(error), placeIn(source, placeOfSpan(error.span)));
  }
}

/**
 * For each import in Sass's output, how many `@layer` rules the user wrote before it. Sass moves imports
 * to the top, so the styles are compiled once more, with each import disguised as a rule that stays put.
 */
function findLayersBeforeImports(
  css: string,
  compileEdited: (edit: (text: string) => string) => string,
): number[] | undefined {
  if (!/@import/i.test(css) || !/@layer/i.test(css)) return undefined;
  const counts: number[] = [];
  let layerRules = 0;
  try {
    const disguised = compileEdited((text) => text.replace(CSS_IMPORT, `@${DISGUISE} `));
    postcss()
      .parse(disguised, { map: false })
      .walkAtRules(({ name }) => {
        if (name === DISGUISE) counts.push(layerRules);
        else if (name.toLowerCase() === "layer") layerRules++;
      });
  } catch {
    // The styles themselves did compile, so Sass's order stands.
    return undefined;
  }
  return counts;
}

/** Sass sets no limit on recursion. It wraps the overflow only if that falls within one of our functions. */
function isStackOverflow(error: unknown): boolean {
  const isThrownBySass = error instanceof RangeError || error instanceof sass().Exception;
  return isThrownBySass && /^(?:\w*Error: )*Maximum call stack size exceeded/.test(error.message);
}

function reasonOf({ sassMessage, span }: Exception): string {
  const reason = sassMessage.replace(/^\w*Error: /, "");
  const isShort = /^.{1,60}$/.test(span.text);
  return isShort && /^(?:Undefined|Can't find)/.test(reason)
    ? `${reason.replace(/\.$/, "")}: ${span.text}`
    : reason;
}

/** What `styles/_index.scss` calls, so that Sass and the built-in tags choose colours with the same code. */
function hostFunctions({ colors, padding }: SassSettings): Record<string, CustomFunction<"sync">> {
  const { SassColor, SassNumber, SassString } = sass();
  const toSass = ({ r, g, b, a }: Rgba): Value =>
    new SassColor({ red: r, green: g, blue: b, alpha: a, space: "rgb" });
  const fromSass = (value: Value | undefined): Rgba => {
    if (!(value instanceof SassColor)) {
      return requireColor(value instanceof SassString ? value.text : String(value));
    }
    const color = value.toSpace("rgb");
    return rgba(color.channel("red"), color.channel("green"), color.channel("blue"), color.alpha);
  };
  return {
    "highlight-html-color($color)": ([color]) =>
      color instanceof SassColor ? color : toSass(fromSass(color)),
    "highlight-html-readable($background)": ([background]) =>
      toSass(textColorOn(fromSass(background), colors)),
    "highlight-html-padding()": () => new SassNumber(padding.amount, padding.unit),
  };
}
