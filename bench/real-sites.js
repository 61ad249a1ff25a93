// Sites that others made, from Debian's documentation packages. Every run works on a copy.
import fs from "node:fs";
import path from "node:path";

const SITES = {
  "postgresql-doc-15": "postgresql-doc-15/html",
  "python3.11-doc": "python3.11/html",
  "apache2-doc": "apache2-doc/manual",
  "debian-handbook": "debian-handbook/html",
};
const SAMPLED_PAGES = 250;
const BLOCK = /<style data-highlight-html[^]*?<\/style>/;

const isPage = (name) => name.endsWith(".html");

/** Links are left out: in place, we take a page once, and a contender would take it once for each link. */
function filesBelow(root, folder = "") {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.join(folder, entry.name);
    return entry.isDirectory() ? filesBelow(root, name) : entry.isFile() ? [name] : [];
  });
}

/** Evenly spaced among the sorted pages, so that every run takes the same ones. */
function sampleOf(root) {
  const pages = filesBelow(root).filter(isPage).sort();
  const count = Math.min(SAMPLED_PAGES, pages.length);
  return Array.from({ length: count }, (_, index) => pages[Math.floor((index * pages.length) / count)]);
}

/** Each site has the packages that are `missing` from `docs`, and its `files` as pairs of a path and a name in the copy. */
export function realSites(docs) {
  const packages = Object.entries(SITES).map(([name, folder]) => ({
    name,
    root: path.resolve(docs, folder),
  }));
  const missingOf = (some) => some.filter(({ root }) => !fs.existsSync(root)).map(({ name }) => name);
  const whole = packages.map(({ name, root }) => ({
    name: `real site: ${name}`,
    missing: missingOf([{ name, root }]),
    files: () => filesBelow(root).map((file) => [path.join(root, file), file]),
  }));
  const mixed = {
    name: "real site: mixed",
    missing: missingOf(packages),
    files: () =>
      packages.flatMap(({ name, root }) =>
        sampleOf(root).map((file) => [path.join(root, file), path.join(name, file)]),
      ),
  };
  return [...whole, mixed];
}

/** Returns the names of the pages among the files. */
export function copySite(files, folder) {
  fs.rmSync(folder, { recursive: true, force: true });
  for (const [source, name] of files) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), fs.readFileSync(source));
  }
  return files.map(([, name]) => name).filter(isPage);
}

/** These sites have no markers, so each page must gain a style block and keep every other byte. */
export function checkCopy(pages, site, copy) {
  for (const name of pages) {
    const [source, result] = [site, copy].map((folder) => fs.readFileSync(path.join(folder, name), "latin1"));
    const block = BLOCK.exec(result);
    const isKept =
      block &&
      source.startsWith(result.slice(0, block.index)) &&
      source.slice(block.index).trimStart() === result.slice(block.index + block[0].length).trimStart();
    if (!isKept) throw new Error(`${name} is not its source with a style block`);
  }
}
