import { excerpt, HighlightError } from "../../base/diagnostics.js";
import { checkOptions } from "../../base/options/check.js";
import { resolvePaths } from "../../base/options/option-paths.js";
import { type Options, OPTIONS_KEY } from "../../base/options/options.js";
import { type Meta, type MetaValue, type Node, nodesWithin } from "../../bridge/pandoc-tree/pandoc-nodes.js";

/** What Pandoc's smart punctuation makes, and what was typed for it. */
const TYPED: Record<string, string> = { "’": "'", "–": "--", "—": "---", "…": "...", "\u00A0": " " };
const SIGNS: Partial<Record<Node["t"], string>> = {
  Emph: "*",
  Strong: "**",
  Strikeout: "~~",
  Superscript: "^",
  Subscript: "~",
};

/** A match with a pattern, after any phrases. */
const HAS_PATTERN = /^(?:(?:"[^"]*"|'[^']*'|`[^`]*`)\s*,\s*)*\//;

/**
 * The options under `highlight-html:`. Paths count from the working directory, as Pandoc's own do. `typedMatch`
 * gives `match` from the source's own YAML, where the caller has that.
 */
export function optionsOf(meta: Meta, typedMatch?: () => Options["match"]): Options {
  const own = meta[OPTIONS_KEY];
  if (!own) return {};
  const values =
    own.t === "MetaMap"
      ? Object.entries(own.c).map(([key, value]) => [
          key,
          key === "match" ? (typedMatch?.() ?? exactMatch(value)) : optionValue(key, value),
        ])
      : undefined;
  try {
    const given: unknown = values ? Object.fromEntries(values) : (plainValue(own) ?? {});
    return resolvePaths(checkOptions(given, "page"), ".");
  } catch (error) {
    if (!(error instanceof HighlightError)) throw error;
    throw new HighlightError(error.code, `under ${OPTIONS_KEY}: in the metadata, ${error.reason}`);
  }
}

/** Pandoc drops a backslash without a trace, and reads both `_a_` and `*a*` as emphasis. */
function exactMatch(meta: MetaValue | undefined): unknown {
  if (meta?.t === "MetaList") return meta.c.map(exactMatch);
  const value = plainValue(meta);
  if (typeof value !== "string" || (meta?.t !== "MetaInlines" && meta?.t !== "MetaBlocks")) return value;
  const nodes = nodesWithin(meta.c).filter(({ t }) => t !== "Para" && t !== "Plain");
  if (nodes.length === 1 && nodes[0]?.t === "Code") return nodes[0].c[1];
  if (!HAS_PATTERN.test(value) && !nodes.some(({ t }) => t === "Emph" || t === "Strong")) return value;
  const reason = `Pandoc reads the match ${excerpt(value)} as Markdown, which may change it; put the whole match in backticks, or move it to the config file`;
  throw new HighlightError("invalid-option", `under ${OPTIONS_KEY}: in the metadata, ${reason}`);
}

/** Pandoc gives a number as text, and reads `lang: no` as a switch. */
function optionValue(key: string, meta: MetaValue | undefined): unknown {
  const value = plainValue(meta);
  if (key === "lang" && value === false) return "no";
  const asTyped = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(asTyped);
    if (part === "yes" || part === "no") return key === "lang" ? part : part === "yes";
    return typeof part === "string" && /^(?:0|[1-9]\d*)(?:\.\d+)?$/.test(part) ? Number(part) : part;
  };
  return asTyped(value);
}

function plainValue(value: MetaValue | undefined): unknown {
  switch (value?.t) {
    case "MetaMap":
      return Object.fromEntries(Object.entries(value.c).map(([key, part]) => [key, plainValue(part)]));
    case "MetaList":
      return value.c.map(plainValue);
    case "MetaInlines":
    case "MetaBlocks": {
      const [only, ...others] = value.c;
      // Backticks around a whole value keep Pandoc from reading it as Markdown.
      return (only?.t === "Code" && others.length === 0 ? only.c[1] : sourceOf(value.c).trim()) || null;
    }
    default:
      return value?.c === "" ? null : value?.c;
  }
}

/** Pandoc reads every value as Markdown. This gives back what was typed. */
function sourceOf(nodes: readonly Node[]): string {
  return nodes.map(sourceOfNode).join("");
}

function sourceOfNode(node: Node): string {
  switch (node.t) {
    case "Str":
      return node.c.replace(/[’–—…\u00A0]/g, (sign) => TYPED[sign] ?? sign);
    case "Space":
      return " ";
    case "SoftBreak":
    case "LineBreak":
      return "\n";
    case "Code":
      return `\`${node.c[1]}\``;
    case "Math":
      return `$${node.c[1]}$`;
    case "RawInline":
      return node.c[1];
    case "RawBlock":
    case "CodeBlock":
      return `${node.c[1]}\n`;
    case "Plain":
    case "Para":
      return `${sourceOf(node.c)}\n`;
    case "Cite":
      return sourceOf(node.c[1]);
    case "Quoted": {
      const quote = node.c[0].t === "SingleQuote" ? "'" : '"';
      return quote + sourceOf(node.c[1]) + quote;
    }
    default: {
      const sign = SIGNS[node.t];
      if (sign !== undefined && "c" in node) return sign + sourceOf(node.c as Node[]) + sign;
      const reason = `Pandoc read a value as Markdown (${node.t}); put the whole value in backticks, or move it to the config file`;
      throw new HighlightError("invalid-option", `under ${OPTIONS_KEY}: in the metadata, ${reason}`);
    }
  }
}
