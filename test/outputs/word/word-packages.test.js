import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { unzip } from "../../support/docx.js";
import { FILTER } from "../../support/pandocs.js";
import { inPdf } from "../../support/pixels.js";
import { project, ROOT, tools } from "../../support/project.js";

const PACKAGES = [
  "gt",
  "gtsummary",
  "modelsummary",
  "tinytable",
  "flextable",
  "huxtable",
  "texreg",
  "table1",
];
const [GOLD, SKY_BLUE] = ["#ffd700", "#87ceeb"];
const SOURCE = `\`\`\`{r, echo=FALSE, results="asis"}
source("table-packages.R")
print_tables("expected.json")
\`\`\`
`;
const KNIT = `rmarkdown::render("tables.Rmd", rmarkdown::word_document(keep_md = TRUE), quiet = TRUE)`;

describe.runIf(["tablePackages", "libreoffice", "pdftoppm"].every((name) => tools[name]))("in Word", () => {
  const files = project({ "tables.Rmd": SOURCE });
  let expected;

  beforeAll(() => {
    fs.copyFileSync(path.join(ROOT, "test", "fixtures", "table-packages.R"), files.at("table-packages.R"));
    const knitted = files.exec("Rscript", ["-e", KNIT], { env: { R_LIBS: tools.tablePackages } });
    expect(knitted.status, knitted.stderr).toBe(0);
    expected = Object.fromEntries(JSON.parse(files.read("expected.json")).map((one) => [one.package, one]));
    expect(Object.keys(expected)).toEqual(PACKAGES);
    // The tables share their numbers, so each gets a document of its own.
    const sections = files
      .read("tables.md")
      .split(/^(?=# \w+$)/m)
      .slice(-PACKAGES.length);
    for (const [index, name] of PACKAGES.entries()) {
      files.write("options.json", JSON.stringify({ "highlight-html": { rules: [expected[name].rule] } }));
      const words = ["--metadata-file=options.json", "--filter", FILTER, "-o", `${name}.docx`];
      expect(files.exec(tools.pandoc, words, { input: sections[index] })).toMatchObject({
        status: 0,
        stderr: "",
      });
    }
    const profile = `-env:UserInstallation=file://${files.at("profile")}`;
    const documents = PACKAGES.map((name) => `${name}.docx`);
    files.exec(tools.libreoffice, [profile, "--headless", "--convert-to", "pdf", ...documents]);
  });

  it.each(PACKAGES)("%s has a rule's colour on the cells that R names, and a hashtag's", (name) => {
    const { ruled, marked } = expected[name];
    const text = files.exec("pdftotext", [`${name}.pdf`, "-"]).stdout;
    const measured = Object.entries(inPdf(files.bytes(`${name}.pdf`), text.split(/\s+/)));
    // Bold letters may cover more of their box than the ground does.
    const wordsOn = (fill) =>
      measured
        .filter(([, pair]) => [pair?.ground, pair?.ink].includes(fill))
        .flatMap(([word]) => word.replace(/\*+$/, "") || []);
    expect(wordsOn(GOLD).sort()).toEqual(ruled.toSorted());
    expect(wordsOn(SKY_BLUE)).toEqual([marked]);
    expect(unzip(files.bytes(`${name}.docx`))["word/document.xml"]).not.toContain("#bg");
  });
});
