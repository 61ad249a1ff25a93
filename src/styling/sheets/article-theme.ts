import fs from "node:fs";
import { lazy } from "../../base/lazy.js";
import { packagePath } from "../../base/package.js";
import type { Sheet } from "./sheet.js";

const ARTICLE_CLASSES =
  "side-left side-right fullwidth quote-left quote-right embed-left embed-right appendix";

export const articleSheet = lazy((): Sheet => ({
  imports: [],
  laterLayers: [],
  namespaces: [],
  css: fs.readFileSync(packagePath("dist/article.css"), "utf8").trim(),
  tags: ARTICLE_CLASSES.split(" ").map((name) => `.${name}`),
  rules: [],
  warnings: [],
}));
