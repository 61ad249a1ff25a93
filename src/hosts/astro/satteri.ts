import { AsyncLocalStorage } from "node:async_hooks";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { nodesIn, type PageFile, type TreeNode } from "../../bridge/hast/hast-nodes.js";
import { type MaskedSource, maskMarkers } from "./masks.js";

/* Sätteri is the default Markdown processor of Astro 7. Its trees are read-only views, edited through a context. */

type Render = (source: string, ...rest: unknown[]) => Promise<unknown>;

export interface SatteriProcessor {
  options: {
    mdastPlugins: unknown[];
    hastPlugins: unknown[];
    features?: { attributes?: boolean; headingAttributes?: boolean };
  };
  createRenderer: (...settings: unknown[]) => Promise<{ render: Render }>;
  createMdxRenderer?: (...settings: unknown[]) => Promise<{ process: Render }>;
}

interface PluginContext {
  fileURL: URL | undefined;
  source: string;
  data: Record<string, unknown>;
  setField(node: TreeNode, key: string, value: unknown): void;
  replaceNode(node: TreeNode, replacement: TreeNode): void;
}

export interface SatteriHooks {
  /** Changes a page's tree in place. */
  transform(root: TreeNode, file: PageFile): void;
  /** Goes into Astro's cache key. */
  toJSON(): string;
  onMdx(): void;
  /** The error for a Sätteri that does not run our plugins. */
  tooOld(): Error;
}

/** The page that is being rendered. Astro renders many at once. */
const currentPage = new AsyncLocalStorage<MaskedSource & { isTransformed: boolean }>();

/** Our plugins go first, since the others read headings. */
export function extendSatteri(processor: SatteriProcessor, hooks: SatteriHooks): void {
  const { options, createRenderer, createMdxRenderer } = processor;
  options.mdastPlugins.unshift({ name: "highlight-html-syntax", before: unmaskTree });
  options.hastPlugins.unshift({
    name: "highlight-html",
    options: { position: true },
    toJSON: () => hooks.toJSON(),
    before(root: TreeNode, context: PluginContext) {
      transformCopy(root, context, hooks);
    },
  });

  const masking =
    (render: Render): Render =>
    async (source, ...rest) => {
      const { attributes = false, headingAttributes = false } = options.features ?? {};
      const page = { ...maskMarkers(source, attributes || headingAttributes), isTransformed: false };
      const result = await currentPage.run(page, render, page.text, ...rest);
      if (!page.isTransformed) throw hooks.tooOld();
      return result;
    };
  processor.createRenderer = async (...settings) => {
    const renderer = await createRenderer.apply(processor, settings);
    return { ...renderer, render: masking(renderer.render.bind(renderer)) };
  };
  if (!createMdxRenderer) return;
  processor.createMdxRenderer = async (...settings) => {
    hooks.onMdx();
    const renderer = await createMdxRenderer.apply(processor, settings);
    return { ...renderer, process: masking(renderer.process.bind(renderer)) };
  };
}

/** A mask may have landed in any field: code, an address, an expression or a component's props. */
function unmaskTree(root: TreeNode, context: PluginContext): void {
  const page = currentPage.getStore();
  if (!page || page.unmask(page.text) === page.text) return;
  for (const node of nodesIn(root)) {
    for (const [key, value] of Object.entries(node)) {
      if (key === "children" || key === "position") continue;
      const unmasked = copyOf<unknown>(value, page.unmask);
      if (!isDeepStrictEqual(unmasked, copyOf<unknown>(value))) context.setField(node, key, unmasked);
    }
  }
}

function transformCopy(root: TreeNode, context: PluginContext, hooks: SatteriHooks): void {
  const page = currentPage.getStore();
  const tree = copyOf(root);
  const before = JSON.stringify(tree);
  hooks.transform(tree, {
    path: context.fileURL && fileURLToPath(context.fileURL),
    value: page?.unmask(context.source) ?? context.source,
    data: context.data,
  });
  if (JSON.stringify(tree) !== before) context.replaceNode(root, tree);
  if (page) page.isTransformed = true;
}

/** A deep copy as plain objects, with each string passed through `change`. */
function copyOf<Value>(value: Value, change = (text: string): string => text): Value {
  if (typeof value === "string") return change(value) as Value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => copyOf(item, change)) as Value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item, change)])) as Value;
}
