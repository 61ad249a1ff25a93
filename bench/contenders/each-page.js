import fs from "node:fs";
import path from "node:path";

/** Rewrites every page of the folder named on the command line. */
export function rewriteEachPage(transform) {
  const folder = process.argv[2];
  for (const name of fs.readdirSync(folder)) {
    const file = path.join(folder, name);
    fs.writeFileSync(file, transform(fs.readFileSync(file, "utf8")));
  }
}
