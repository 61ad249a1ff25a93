import type { Warning } from "../base/diagnostics.js";
import { displayPath } from "../base/files/paths.js";
import { readFile, statOf } from "../base/files/read.js";

interface Backup {
  file: string;
  bytes: Buffer;
  warning: Warning;
}

const GENERATOR = /<meta name="generator" content="([a-z-]+)/gi;
/** The head of a page that an earlier release made from Markdown, without naming itself as the generator. */
const UNSIGNED_HEAD =
  /^<!DOCTYPE html>\n<html[^>]*>\n<head>\n<meta charset="utf-8">\n<meta name="viewport"[^>]*>\n<title>[^<]*<\/title>\n<style data-highlight-html/;

/** Plans a copy of the page that a rendered one replaces, unless the same program made both. */
export function planBackup(output: string, present: Buffer, rendered: string): Backup | undefined {
  const earlier = present.toString();
  const [made, wasMade] = [generatorsOf(rendered), generatorsOf(earlier)];
  const isSameKind =
    made.some((name) => wasMade.includes(name)) ||
    (made.includes("highlight-html") && UNSIGNED_HEAD.test(earlier.replaceAll("\r", ""))) ||
    (isFragment(rendered) && isFragment(earlier));
  if (isSameKind || earlier.trim() === "") return undefined;

  const isTaken = (file: string): boolean =>
    statOf(file) !== undefined && !(statOf(file)?.isFile() && readFile(file).bytes.equals(present));
  let file = `${output}.bak`;
  for (let count = 2; isTaken(file); count++) file = `${output}.${count}.bak`;
  const message = `this page was not made from its source, so it is kept as ${displayPath(file)}`;
  const warning = { code: "replaced-page", message, file: output, line: 1, column: 1 };
  return { file, bytes: present, warning };
}

function generatorsOf(html: string): string[] {
  return Array.from(html.matchAll(GENERATOR), ([, name = ""]) => name.toLowerCase());
}

/** R Markdown's `html_fragment` has no head to name its generator in. */
function isFragment(html: string): boolean {
  return !/<(?:!doctype|html|head)[\s>]/i.test(html);
}
