import type { Postcss } from "postcss";
import type selectorParserType from "postcss-selector-parser";
import type valueParserType from "postcss-value-parser";
import { lazy, load } from "../../base/lazy.js";

export const postcss = lazy(() => load("postcss") as Postcss);
export const safeParse = lazy(() => load("postcss-safe-parser") as Postcss["parse"]);
export const selectorParser = lazy(() => load("postcss-selector-parser") as typeof selectorParserType);
export const valueParser = lazy(() => load("postcss-value-parser") as typeof valueParserType);
/** PostCSS's splitter alone, which loads without the rest. */
export const postcssList = lazy(() => load("postcss/lib/list") as Postcss["list"]);
export const sass = lazy(() => load("sass") as typeof import("sass"));
