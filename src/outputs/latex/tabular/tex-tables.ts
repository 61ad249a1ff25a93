import type { TableAdapter } from "../../documents/table-adapter.js";
import { colorOfArguments, type OwnColor } from "./tex-colors.js";
import { readFigureCaptions } from "./tex-figures.js";
import { commandOf, isCharacter, parseTex, TexCursor, type TexNode, UnreadableTex } from "./tex-nodes.js";
import { spliceTexTable } from "./tex-splices.js";
import { captionWithin, labelWithin, readTexTable, TABLE_ENVIRONMENTS, type TexTable } from "./tex-table.js";

const TABLE_NAME = /tabu|tblr|longtable/i;
const FLOAT = /^(?:(?:sideways|wrap|sub)?table\*?)$/;
const FIGURE = /figure\*?$/;
const DEFINITION =
  /^(?:[egx]?def|(?:re)?new(?:command|environment)|providecommand|\w+Document(?:Command|Environment))$/;

/** Finds the tables and the figures' captions in raw LaTeX, within whatever floats, boxes and groups they stand. */
export const scanTexTables: TableAdapter = (source) => {
  const tables: TexTable[] = [];
  /** By offset, since a subfigure is visited within its figure too. */
  const captions = new Map<number, TexTable>();
  const unread: string[] = [];
  let stripes: OwnColor[] = [];

  const read = (node: TexNode, isInDefinition: boolean): void => {
    if (!TABLE_ENVIRONMENTS.has(node.name)) {
      throw new UnreadableTex(`the environment ${node.name} is unknown`);
    }
    if (isInDefinition) throw new UnreadableTex("it is part of a macro's definition");
    tables.push(readTexTable(node, stripes, source));
  };

  const describe = (float: TexNode, found: TexTable[]): void => {
    const within = ({ kind, children }: TexNode): TexNode[] =>
      kind === "environment"
        ? children.flatMap((child) => (TABLE_NAME.test(child.name) ? [] : [child, ...within(child)]))
        : [];
    for (const table of found) table.legendAt ??= source.lastIndexOf("\\end", float.end - 1);
    const [only] = found;
    if (!only || found.length > 1) return;
    only.caption ??= captionWithin(within(float));
    only.id ??= labelWithin(within(float));
  };

  const visit = (nodes: readonly TexNode[], isInDefinition: boolean): void => {
    /** Whether the nodes so far may be the arguments of a definition. */
    let isDefining = false;
    for (const [at, node] of nodes.entries()) {
      const name = commandOf(node);
      if (DEFINITION.test(name)) isDefining = true;
      else if (node.kind === "environment") isDefining = false;
      try {
        if (name === "rowcolors") stripes = stripesOf(nodes.slice(at + 1));
        if (
          name === "begin" &&
          TABLE_NAME.test(source.slice(node.start, node.children[0]?.start ?? node.end))
        ) {
          throw new UnreadableTex("it does not end within its block of raw LaTeX");
        }
        const count = tables.length;
        if (node.kind === "environment" && TABLE_NAME.test(node.name)) read(node, isInDefinition);
        else visit(node.children, isInDefinition || (isDefining && hasParameter(node)));
        if (node.kind === "environment" && FLOAT.test(node.name)) describe(node, tables.slice(count));
        if (node.kind === "environment" && FIGURE.test(node.name) && !isInDefinition) {
          for (const found of readFigureCaptions(node.children, source)) captions.set(found.start, found);
        }
      } catch (error) {
        if (!(error instanceof UnreadableTex)) throw error;
        unread.push(error.message);
      }
    }
  };

  visit(parseTex(source), false);
  tables.push(...captions.values());
  return {
    tables,
    unread,
    splice: (answers) => tables.flatMap((table) => spliceTexTable(table, answers, source)),
  };
};

function hasParameter({ children }: TexNode): boolean {
  const isParameter = (node: TexNode, at: number): boolean =>
    isCharacter(node, "#") && /^\d$/.test(children[at + 1]?.name ?? "");
  return children.some((node, at) => isParameter(node, at) || hasParameter(node));
}

/** The fills of the odd and the even rows. An empty argument means the page's white. */
function stripesOf(after: readonly TexNode[]): OwnColor[] {
  const colors = new TexCursor(after).take("sommm").slice(-2);
  return colors.flatMap((color) => (color?.children.length ? colorOfArguments([undefined, color]) : []));
}
