import path from "node:path";
import { HighlightError } from "../../base/diagnostics.js";
import { readTextFile } from "../../base/files/read.js";
import { isLiteralStyle } from "../../base/options/option-paths.js";
import { installedVersions } from "../../base/package.js";
import type { StyleSource } from "../../page/page.js";
import { digest, type Inputs, readCache, writeCache } from "./cache.js";
import { withPlainSpaces } from "./odd-spaces.js";
import { parseCss } from "./parse-css.js";
import { syntaxOf } from "./sass-importer.js";
import { compileSass, type SassSettings } from "./sass.js";
import { placeIn, type Sheet } from "./sheet.js";

const MAX_REMEMBERED = 50;

/** Signs that a literal may need Sass: variables, at-rules, nesting, arithmetic, or a function CSS may lack. */
const MAY_BE_SCSS =
  /[$@&+*/\\]|#\{|\s-\s|(?<!\d)%|\{[^{}]*\{|(?<!\b(?:var|url))\((?![\d\s.,%]+[\s,][\d.%]+\))/;

/** The source that one `--tags` value stands for. */
export function sourceOfTags(value: string): StyleSource {
  if (isLiteralStyle(value)) {
    const syntax = MAY_BE_SCSS.test(value) ? "scss" : "css";
    return { text: value, syntax, folder: process.cwd(), origin: { file: "--tags", line: 1, column: 1 } };
  }
  const file = path.resolve(value);
  const text = readTextFile(file);
  const syntax = syntaxOf(file);
  if (!syntax) {
    throw new HighlightError("not-a-stylesheet", "styles must be a .scss, .sass or .css file", { file });
  }
  return { text, syntax, folder: path.dirname(file), path: file, origin: { file, line: 1, column: 1 } };
}

/** Compiles each distinct source once, and not at all where the cache has it. */
export class StyleCompiler {
  private readonly remembered = new Map<string, Sheet>();

  constructor(
    private readonly settings: SassSettings,
    private readonly usesCache: boolean,
    /** Told of every path that the styles depend on, even when they fail to compile. */
    private readonly onInput: (file: string) => void,
  ) {}

  compile(source: StyleSource): Sheet {
    const key = digest(JSON.stringify([installedVersions(), this.settings, { ...source, origin: null }]));
    const sheet = this.remembered.get(key) ?? this.readOrBuild(key, source);
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
    this.remembered.set(key, sheet);
    return {
      ...sheet,
      rules: sheet.rules.map((rule) => ({ ...rule, place: rule.place && placeIn(source, rule.place) })),
      warnings: sheet.warnings.map((warning) => ({ ...warning, ...placeIn(source, warning) })),
    };
  }

  private readOrBuild(key: string, source: StyleSource): Sheet {
    const cached = this.usesCache ? readCache<Sheet>(key) : undefined;
    const inputs: Inputs = cached?.inputs ?? {};
    try {
      if (cached) return cached.value;
      const sheet = this.build({ ...source, text: withPlainSpaces(source.text) }, inputs);
      if (this.usesCache) writeCache(key, { inputs, value: sheet });
      return sheet;
    } finally {
      for (const file of Object.keys(inputs)) this.onInput(file);
    }
  }

  private build(source: StyleSource, inputs: Inputs): Sheet {
    if (source.syntax === "css") return { ...parseCss({ css: source.text }, source), warnings: [] };
    const compiled = compileSass(source, this.settings, inputs);
    return { ...parseCss(compiled, source), warnings: compiled.warnings };
  }
}
