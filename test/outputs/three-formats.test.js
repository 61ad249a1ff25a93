import { beforeAll, describe, expect, it } from "vitest";
import { highlightFile } from "../../src/index.ts";
import { inPdf, unreadable } from "../support/pixels.js";
import { project, tools } from "../support/project.js";
import { renderPaper } from "./three-formats.js";

const NEEDED = [
  "rmarkdown",
  "tablePackages",
  "pandoc",
  "pdflatex",
  "xelatex",
  "libreoffice",
  "pdftoppm",
  "chromium",
];
const [GOLD, DEEP, WHITE, BLACK] = ["#ffe970", "#0b3d91", "#ffffff", "#000000"];
const PAIRS = {
  weighed: { ground: WHITE },
  Sunflower: { ground: GOLD, ink: BLACK },
  between: { ground: GOLD, ink: BLACK },
  chance: { ground: GOLD, ink: BLACK },
  own: { ground: DEEP, ink: WHITE },
  datasets: { ground: DEEP, ink: WHITE },
  "&lt;0.001": { ground: DEEP, ink: WHITE },
  0.046: { ground: WHITE },
  "-163": { ground: "#ff6347" },
};
const TEXT = `Feed and growth Chicks were weighed after six weeks. Sunflower and casein gave the heaviest birds, at over 320
  grams, and the gaps between the six feeds are more than chance would explain. The data are R’s own chickwts, from the
  datasets package, and horsebean has only ten birds. Characteristic Beta p-value linseed -105 0.8 By a one-way analysis of variance.`;

describe.runIf(NEEDED.every((name) => tools[name]))("one R Markdown file", () => {
  const files = project();
  beforeAll(async () => {
    const [inR, inLibreOffice] = renderPaper(files.folder, files.exec, tools);
    expect(inR.stderr).not.toContain("highlight-html");
    expect([inR.status, inLibreOffice.status]).toEqual([0, 0]);
    const { warnings } = await highlightFile(files.at("paper.html"), { output: files.at("html.pdf") });
    expect(warnings).toEqual([]);
  }, 300_000);

  it.each(["html", "pdflatex", "xelatex", "word"])("has the same colours and words by way of %s", (name) => {
    const measured = inPdf(files.bytes(`${name}.pdf`), [...Object.keys(PAIRS), "only"]);
    expect(measured).toMatchObject(PAIRS);
    // Bold letters may cover more of their box than the ground does.
    expect([measured.only.ink, measured.only.ground].sort()).toEqual(["#b22222", WHITE]);
    expect(unreadable(measured)).toEqual([]);
    const text = files.exec("pdftotext", ["-layout", `${name}.pdf`, "-"]).stdout.replace(/-\n\s*/g, "");
    expect(TEXT.split(/[\s,]+/).filter((word) => !text.includes(word))).toEqual([]);
    expect(text).not.toMatch(/[{}#]/);
  });
});
