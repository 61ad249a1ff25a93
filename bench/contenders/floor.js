// The least that any tool built on htmlparser2 must do: read, scan, write.
import { Parser } from "htmlparser2";
import { rewriteEachPage } from "./each-page.js";

rewriteEachPage((html) => {
  new Parser({}).end(html);
  return html;
});
