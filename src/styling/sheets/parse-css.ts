import type { AtRule, Container, CssSyntaxError, Node, Root } from "postcss";
import { HighlightError, messageOf, type Place } from "../../base/diagnostics.js";
import type { StyleSource } from "../../page/page.js";
import type { Tag } from "../tags/tag.js";
import { postcss, postcssList, safeParse, selectorParser } from "./css-libraries.js";
import { escapeForPage } from "./escape.js";
import { takePreamble } from "./preamble.js";
import { describeSelectors, widenSelectors } from "./selectors.js";
import { placeIn, type Sheet } from "./sheet.js";
import { type Declaration, isPaint, isTextLine, type StyleRule } from "./style-rule.js";
import { anchorUrls } from "./urls.js";

/** At-rules whose content is style rules that apply to the page. */
const GROUPING = /^(?:media|supports|layer|container|scope)$/i;

/** CSS, and where in the user's files each line of it came from. */
export interface CompiledCss {
  css: string;
  placeOf?: (line: number, column: number) => Place | undefined;
  /** For each import, the number of `@layer` rules that Sass moved it ahead of. */
  layersBeforeImports?: number[] | undefined;
}

/** Makes CSS ready for a page, and reads from it what the other stages need. */
export function parseCss(
  { css, placeOf, layersBeforeImports }: CompiledCss,
  source: StyleSource,
): Omit<Sheet, "warnings"> {
  const placeAt = ({ line, column } = { line: 1, column: 1 }): Place =>
    placeOf?.(line, column) ?? { line, column };
  const fail = (reason: string, position?: Place): never => {
    throw new HighlightError("invalid-css", reason, placeIn(source, placeAt(position)));
  };

  let root: Root;
  try {
    root = postcss().parse(escapeForPage(css.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n")), { map: false });
  } catch (error) {
    const { reason, line = 1, column = 1 } = error as CssSyntaxError;
    return fail(reason, { line, column });
  }

  const tags = new Set<Tag>();
  root.walk((node) => {
    if (node.type === "comment") {
      // Licence notices stay, unless they could be taken for the block's own headings.
      if (!node.text.startsWith("!") || node.text.includes("highlight-html")) node.remove();
    } else if (node.type === "decl") {
      if (node.prop.startsWith("$")) {
        fail("this is SCSS; give the file the extension .scss", node.source?.start);
      }
      node.value = anchorUrls(node.value, source.folder);
    } else if (node.type === "rule" && !/keyframes$/i.test((node.parent as Partial<AtRule>).name ?? "")) {
      try {
        const selectors = widenSelectors(node.selector);
        node.selector = selectors.widened;
        for (const tag of selectors.tags) tags.add(tag);
      } catch (error) {
        fail(`"${node.selector}" is not a selector: ${messageOf(error)}`, node.source?.start);
      }
    }
  });

  const preamble = takePreamble(root, source.folder, layersBeforeImports);
  const rules = flatten(root, bearsOnLook, (node) => placeAt(node.source?.start));
  // A last statement without its semicolon would swallow the next sheet's first rule.
  root.raws.semicolon = true;
  return { ...preamble, css: root.toString().trim(), tags: [...tags], rules };
}

/** The rules of a page's own stylesheet. Like a browser, this skips what it cannot read. */
export function readPageRules(css: string, keeps = bearsOnLook): StyleRule[] {
  const root = safeParse()(css.replace(/<!--|-->/g, " "), { map: false });
  root.walkRules((rule) => {
    try {
      selectorParser()().astSync(rule.selector);
    } catch {
      rule.remove();
    }
  });
  return flatten(root, keeps);
}

/** What a nested rule takes from the rules around it. */
type Context = Pick<StyleRule, "selectors" | "conditions" | "isPrintOnly">;

function flatten(root: Root, keeps: typeof bearsOnLook, placeOf?: (node: Node) => Place): StyleRule[] {
  const rulesIn = (container: Container, context: Context): StyleRule[] => {
    const nodes = container.nodes ?? [];
    const declarations = nodes
      .filter((node) => node.type === "decl")
      .map(({ prop, value, important }) => ({
        property: prop.startsWith("--") ? prop : prop.toLowerCase(),
        value,
        important,
      }))
      .filter(keeps);
    const nested = nodes.flatMap((node) => {
      if (node.type === "rule") {
        return rulesIn(node, { ...context, selectors: describeSelectors(node.selector, context.selectors) });
      }
      if (node.type !== "atrule" || !GROUPING.test(node.name)) return [];
      const conditions = [...context.conditions, `@${node.name} ${node.params}`.trim()];
      return rulesIn(node, { ...context, conditions, isPrintOnly: context.isPrintOnly || isForPrint(node) });
    });
    const hasOwn = declarations.length > 0 && context.selectors.length > 0;
    return hasOwn ? [{ ...context, declarations, place: placeOf?.(container) }, ...nested] : nested;
  };
  return rulesIn(root, { selectors: [], conditions: [] });
}

/** Our own declarations are left out. They pass for the user's once a minifier has removed a block's headings. */
export function bearsOnLook(entry: Declaration): boolean {
  const { property, value } = entry;
  if (property.startsWith("--hh-") || value.includes("var(--hh-")) return false;
  return isPaint(entry) || isTextLine(entry) || property === "box-shadow" || property.startsWith("--");
}

function isForPrint({ name, params }: AtRule): boolean {
  const isPrintQuery = (query: string): boolean => /^(?:(?:only\s+)?print\b|not\s+screen$)/i.test(query);
  return name.toLowerCase() === "media" && postcssList().comma(params).every(isPrintQuery);
}
