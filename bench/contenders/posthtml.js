import posthtml from "posthtml";
import { rewriteEachPage } from "./each-page.js";

rewriteEachPage((html) => posthtml().process(html, { sync: true }).html);
