import fs from "node:fs";
import path from "node:path";

/**
 * Rewrites every page below the folder named on the command line, or writes it to a second folder. Each page is
 * taken for UTF-8 and written with one plain call, which is the quickest way for a contender.
 */
export function rewriteEachPage(transform, from = process.argv[2], to = process.argv[3] ?? from) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, output] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.isDirectory()) rewriteEachPage(transform, source, output);
    else if (entry.name.endsWith(".html")) {
      fs.writeFileSync(output, transform(fs.readFileSync(source, "utf8")));
    }
  }
}
