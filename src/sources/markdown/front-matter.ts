import path from "node:path";
import { isRecord } from "../../base/collections.js";
import { HighlightError, type Place } from "../../base/diagnostics.js";
import { checkOptions } from "../../base/options/check.js";
import { resolvePaths } from "../../base/options/option-paths.js";
import { type Options, OPTIONS_KEY } from "../../base/options/options.js";
import { type ParsedYaml, parseYaml, yaml } from "../../base/options/yaml.js";
import type { Source } from "../source-map.js";

/** A `---` with a blank line after it is a rule: https://pandoc.org/MANUAL.html#extension-yaml_metadata_block */
const OPENING = /^\s*---[ \t]*(?:\r\n?|\n)(?![ \t]*[\r\n])/;
/** As in `#!/usr/bin/env -S npx highlight-html`, which makes a source a script. */
const SHEBANG = /^#! ?\/.*/;
const CLOSING = /^(?:---|\.\.\.)[ \t]*$/m;

export interface FrontMatter {
  title: string | undefined;
  subtitle: string | undefined;
  abstract: string | undefined;
  authors: string[];
  date: string | undefined;
  lang: string | undefined;
  /** The entries of `css`, as values for the `tags` option. */
  styles: string[];
  options: Options;
  /** The options under the key `highlight-html`, without a `toc` at the top level. */
  ownOptions: Options;
  /** The text at a key such as `city` or `author.1.name`. A list is joined with commas. */
  textAt: (key: string) => string | undefined;
  /** Where the value at a path of keys starts. */
  placeOf: (keys: string[]) => Place;
  /** The whole front matter, for Pandoc, and the folder that its paths count from. */
  values: Record<string, unknown>;
  folder: string;
}

/** Splits off the front matter. The text keeps a blank line for each of its lines, so that line numbers hold. */
export function readFrontMatter(source: Source): { frontMatter?: FrontMatter; text: string } {
  const { file } = source;
  const text = source.text.replace(SHEBANG, "");
  const opening = OPENING.exec(text)?.[0];
  if (opening === undefined) return { text };
  const rest = text.slice(opening.length);
  const line = opening.split(/\r\n?|\n/).length;
  const closing = CLOSING.exec(rest);
  if (!closing) {
    const startsWithKey = /^["']?[\w-]+["']?:(?:\s|$)/.test(rest);
    if (!startsWithKey) return { text };
    const reason = "the front matter is not closed; end it with a line of ---";
    throw new HighlightError("invalid-yaml", reason, { file, line: line - 1, column: 1 });
  }
  const parsed = parseYaml(rest.slice(0, closing.index), { file, line, column: 1 });
  if (parsed.values !== null && !isRecord(parsed.values)) return { text };
  const end = opening.length + closing.index + closing[0].length;
  return {
    frontMatter: interpret(parsed, file),
    text: text.slice(0, end).replace(/[^\r\n]/g, "") + text.slice(end),
  };
}

/** Without a bibliography, `@name` is no citation. */
export function hasBibliography(matters: readonly FrontMatter[]): boolean {
  return matters.some(({ values }) => (values.bibliography ?? values.references ?? null) !== null);
}

function interpret({ values, document, locate }: ParsedYaml, file: string): FrontMatter {
  const folder = path.dirname(file);
  const placeOf = (keys: string[]): Place => {
    const node = document.getIn(keys, true);
    return locate(yaml.isNode(node) ? (node.range?.[0] ?? 0) : 0);
  };
  // Scalars are taken as typed, so that `title: 1.10` is not the number 1.1.
  const textsOf = (node: unknown): string[] => {
    if (yaml.isAlias(node)) return textsOf(node.resolve(document, undefined));
    if (yaml.isSeq(node)) return node.items.flatMap((item) => (yaml.isSeq(item) ? [] : textsOf(item)));
    if (yaml.isMap(node)) return yaml.isScalar(node.get("name", true)) ? textsOf(node.get("name", true)) : [];
    return yaml.isScalar(node) && node.value !== null && node.source ? [node.source.trim()] : [];
  };
  const texts = (key: string): string[] =>
    yaml.isMap(document.contents) ? textsOf(document.get(key, true)) : [];

  const childOf = (parent: unknown, key: string): unknown => {
    const node = yaml.isAlias(parent) ? parent.resolve(document, undefined) : parent;
    if (yaml.isSeq(node)) return node.items[Number(key) - 1];
    return yaml.isMap(node) ? node.items.find((pair) => String(pair.key) === key)?.value : undefined;
  };
  const textAt = (key: string): string | undefined => {
    const node = childOf(document.contents, key) ?? key.split(".").reduce(childOf, document.contents);
    const found = textsOf(node);
    return found.length > 0 || yaml.isScalar(node) || (yaml.isSeq(node) && node.items.length === 0)
      ? found.join(", ")
      : undefined;
  };

  const all = (values ?? {}) as Record<string, unknown>;
  const { toc, [OPTIONS_KEY]: own } = all;
  const contents = checkOptions({ toc: toc ?? undefined }, "page", { placeOf: () => placeOf(["toc"]) });
  const placeOfOwn = (key?: string): Place => placeOf(key === undefined ? [OPTIONS_KEY] : [OPTIONS_KEY, key]);
  const ownOptions = resolvePaths(checkOptions(own ?? {}, "page", { placeOf: placeOfOwn }), folder);
  const toStyle = (name: string): string =>
    /^(?:https?:)?\/\//i.test(name)
      ? `@import url(${JSON.stringify(name)}); /* {} */`
      : path.resolve(folder, name);
  return {
    title: texts("title")[0],
    subtitle: texts("subtitle")[0],
    abstract: texts("abstract")[0],
    authors: texts("author"),
    date: texts("date")[0],
    lang: texts("lang")[0],
    styles: texts("css").map(toStyle),
    options: { ...contents, ...ownOptions },
    ownOptions,
    textAt,
    placeOf,
    values: all,
    folder,
  };
}

/** Parses the front matter only if it has our key, since it may be YAML that only its own renderer accepts. */
export function ownOptionsOf(source: Source): Options {
  const hasOwn = new RegExp(`^${OPTIONS_KEY}:`, "m").test(source.text);
  return (hasOwn ? readFrontMatter(source).frontMatter?.ownOptions : undefined) ?? {};
}
