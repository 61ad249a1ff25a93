import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { project, ROOT, tools } from "../../support/project.js";
import { HTML, MARKDOWN, RST } from "./probe.js";

/* Real themes. Each makes a folder with the probe as a page, and says how it is turned dark, if it can be. */

const urlOf = (file) => {
  const folder = file.startsWith("bootstrap") ? path.join(ROOT, "node_modules") : tools.themes;
  return pathToFileURL(path.join(folder, file)).href;
};

const linking = (sheets, body = `<main class="container">${HTML}</main>`) => ({
  needs: "themes",
  make() {
    const links = sheets.map((file) => `<link rel="stylesheet" href="${urlOf(file)}">`).join("");
    const page = `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>T</title>${links}</head><body>${body.replace("{reveal}", urlOf("reveal.js/dist/reveal.js"))}</body></html>`;
    return project({ "a.html": page }).at("a.html");
  },
});

const rendered = (needs, sources, args, page) => ({
  needs,
  make() {
    const { exec, at } = project(sources);
    const { stderr } = exec(tools[needs], args);
    if (!fs.existsSync(at(page))) throw new Error(stderr);
    return at(page);
  },
});

const bootswatch = (name) => linking([`bootswatch/dist/${name}/bootstrap.min.css`]);

const reveal = (theme) => ({
  ...linking(
    ["reveal.js/dist/reveal.css", `reveal.js/dist/theme/${theme}.css`],
    `<div class="reveal"><div class="slides"><section style="font-size: 24px">${HTML}</section></div></div>
     <script src="{reveal}"></script><script>Reveal.initialize({ transition: "none" })</script>`,
  ),
  ready: ".reveal.ready",
  print: { query: "?print-pdf", ready: ".pdf-page" },
});

const rmarkdown = (theme) =>
  rendered(
    "rmarkdown",
    {
      "a.Rmd": `---\ntitle: T\noutput:\n  html_document: { theme: ${theme}, mathjax: null }\n---\n${MARKDOWN}`,
    },
    ["-e", "rmarkdown::render('a.Rmd')"],
    "a.html",
  );

const jupyter = (theme) => {
  const cells = [{ cell_type: "markdown", metadata: {}, source: MARKDOWN }];
  const notebook = JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: {}, cells });
  return rendered(
    "nbconvert",
    { "a.ipynb": notebook },
    ["--to", "html", "--theme", theme, "a.ipynb"],
    "a.html",
  );
};

const mkdocs = (needs, theme) =>
  rendered(
    needs,
    { "mkdocs.yml": `site_name: T\ntheme: ${theme}`, "docs/index.md": MARKDOWN },
    ["build"],
    "site/index.html",
  );

const VITEPRESS = ["vars", "base", "components/vp-doc"].map(
  (name) => `vitepress/dist/client/theme-default/styles/${name}.css`,
);

/** `dark` is "always", "system", or the element and attribute that the theme's own toggle sets. */
export const THEMES = {
  "Bootstrap 3": linking(["bootstrap3/dist/css/bootstrap.min.css"]),
  "Bootstrap 5": {
    ...linking(["bootstrap5/dist/css/bootstrap.min.css"]),
    dark: ["html", "data-bs-theme", "dark"],
  },
  "Bootswatch Flatly": bootswatch("flatly"),
  "Bootswatch Minty": bootswatch("minty"),
  "Bootswatch Darkly": { ...bootswatch("darkly"), dark: "always" },
  "Bootswatch Cyborg": { ...bootswatch("cyborg"), dark: "always" },
  "Bootswatch Slate": { ...bootswatch("slate"), dark: "always" },
  "Bootswatch Solar": { ...bootswatch("solar"), dark: "always" },
  "Bootswatch Superhero": { ...bootswatch("superhero"), dark: "always" },
  "Bootswatch Vapor": { ...bootswatch("vapor"), dark: "always" },
  GitHub: {
    ...linking(["github-markdown-css/github-markdown.css"], `<div class="markdown-body">${HTML}</div>`),
    dark: "system",
  },
  Infima: {
    ...linking(["infima/dist/css/default/default.css"], `<div class="markdown">${HTML}</div>`),
    dark: ["html", "data-theme", "dark"],
  },
  VitePress: { ...linking(VITEPRESS, `<div class="vp-doc">${HTML}</div>`), dark: ["html", "class", "dark"] },
  Pico: { ...linking(["@picocss/pico/css/pico.css"]), dark: "system" },
  Water: { ...linking(["water.css/out/water.css"]), dark: "system" },
  Bulma: { ...linking(["bulma/css/bulma.min.css"], `<div class="content">${HTML}</div>`), dark: "system" },
  "reveal.js white": reveal("white"),
  "reveal.js black": { ...reveal("black"), dark: "always" },
  "reveal.js league": { ...reveal("league"), dark: "always" },
  "reveal.js moon": { ...reveal("moon"), dark: "always" },
  "reveal.js dracula": { ...reveal("dracula"), dark: "always" },
  "R Markdown": rmarkdown("default"),
  "R Markdown Darkly": { ...rmarkdown("darkly"), dark: "always" },
  JupyterLab: jupyter("light"),
  "JupyterLab dark": { ...jupyter("dark"), dark: "always" },
  MkDocs: mkdocs("mkdocs", "mkdocs"),
  "Read the Docs": mkdocs("mkdocs", "readthedocs"),
  Material: {
    ...mkdocs("material", "{ name: material, font: false, palette: { scheme: default } }"),
    dark: ["body", "data-md-color-scheme", "slate"],
  },
  Furo: {
    ...rendered(
      "furo",
      { "conf.py": 'html_theme = "furo"', "index.rst": RST },
      [".", "site"],
      "site/index.html",
    ),
    dark: ["body", "data-theme", "dark"],
  },
};
