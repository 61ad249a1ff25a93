import { rehype } from "rehype";
import { rewriteEachPage } from "./each-page.js";

const processor = rehype();
rewriteEachPage((html) => String(processor.processSync(html)));
