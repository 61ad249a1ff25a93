// Builds dist/: the compiled source, the article theme, the config schema and the id that keys the cache.
// --no-types leaves out tsc, which takes most of the time.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { parseArgs } from "node:util";

// `npm install ../highlight-html` builds the clone without installing anything there.
const [{ build }, { compile }, { quickStart }] = await Promise.all([
  import("esbuild"),
  import("sass"),
  import("./quick-start.js"),
]).catch((error) => {
  if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
  process.stderr.write(
    `highlight-html cannot be built yet; first run "npm ci" in ${path.dirname(import.meta.dirname)}\n`,
  );
  process.exit(1);
});

const { values: flags } = parseArgs({ options: { "no-types": { type: "boolean" } } });
const root = path.join(import.meta.dirname, "..");
const dist = (name = "") => path.join(root, "dist", name);
const ENTRIES_WITH_TYPES = Object.values(
  JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8")).exports,
).flatMap(({ types }) => /^\.\/dist\/(.*)\.d\.ts$/.exec(types)?.[1] ?? []);

/** Checks the types and writes their declarations. */
function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const { status } = spawnSync(process.execPath, [tsc, "--project", root], { stdio: "inherit" });
  if (status !== 0) process.exit(1);

  // Only the declarations that the public ones lead to are shipped.
  const needed = new Set(ENTRIES_WITH_TYPES.map((name) => dist(`${name}.d.ts`)));
  for (const file of needed) {
    for (const [, name] of fs.readFileSync(file, "utf8").matchAll(/"(\.[^"]*)\.js"/g)) {
      needed.add(path.join(path.dirname(file), `${name}.d.ts`));
    }
  }
  for (const name of fs.readdirSync(dist(), { recursive: true })) {
    if (name.endsWith(".d.ts") && !needed.has(dist(name))) fs.rmSync(dist(name));
  }
}

fs.rmSync(dist(), { recursive: true, force: true });
if (!flags["no-types"]) buildTypes();

// A few files load sooner than a hundred. Dependencies stay outside: apca-w3 may not be bundled.
const bundle = (entries, options) =>
  build({
    absWorkingDir: root,
    entryPoints: entries.map((name) => ({ in: `src/${name}.ts`, out: name })),
    outdir: "dist",
    // Two levels below the package, like the source that finds the package's other files.
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "node",
    target: "node20.19",
    ...options,
  });
await bundle([
  ...ENTRIES_WITH_TYPES,
  "hosts/pandoc",
  "hosts/renderer-step",
  "playground/render-process",
  "playground/worker",
  "base/options/catalog",
]);
await bundle(["cli/main"], {
  chunkNames: "cli/[name]-[hash]",
  minifyWhitespace: true,
  plugins: [quickStart("src/cli/main.ts")],
});

// The playground's page, which runs in the browser.
await build({
  absWorkingDir: root,
  entryPoints: ["index.html", "app.ts", "style.css"].map((name) => `src/playground/client/${name}`),
  outdir: "dist/playground/client",
  loader: { ".html": "copy" },
  bundle: true,
  packages: "external",
  format: "esm",
  target: "es2022",
});

// Compiled here, so that using the theme never loads Sass.
fs.writeFileSync(
  dist("article.css"),
  compile(path.join(root, "styles", "article.scss"), { charset: false }).css,
);

const { RUN_OPTIONS } = await import("../dist/base/options/catalog.js");
const properties = Object.entries(RUN_OPTIONS).map(([key, { type, flag, help }]) => [
  key,
  { description: flag?.startsWith("--no-") ? `false: ${help}` : help, ...type.schema },
]);
const schema = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "highlight-html configuration",
  type: "object",
  properties: { $schema: { type: "string" }, ...Object.fromEntries(properties) },
  additionalProperties: false,
};
fs.writeFileSync(path.join(root, "config.schema.json"), `${JSON.stringify(schema, null, 2)}\n`);

const id = createHash("sha256");
for (const name of fs.readdirSync(dist(), { recursive: true }).sort()) {
  if (name.endsWith(".js")) id.update(fs.readFileSync(dist(name)));
}
fs.writeFileSync(dist("build-id"), id.digest("hex"));
