import { load } from "cheerio";
import { rewriteEachPage } from "./each-page.js";

rewriteEachPage((html) => load(html).html());
