import { describe, expect, it } from "vitest";
import { BIN, isPosix, project, tools } from "../support/project.js";

describe.each(["", "\n"])("a standard input of %j", (input) => {
  it.each(["good.html", "new.html"])("is an error, and %s is not written", (output) => {
    const site = project({ "good.html": "<p>Good" });
    const { status, stderr } = site.run(["-o", output], { input });
    expect([status, stderr]).toEqual([2, expect.stringContaining("<stdin>: error: the input is empty")]);
    expect([site.list(), site.read("good.html")]).toEqual([["good.html"], "<p>Good"]);
  });

  it("goes to standard output with a warning", () => {
    const warned = expect.stringContaining("warning: the input is empty");
    expect(project().run([], { input })).toMatchObject({ status: 0, stdout: input, stderr: warned });
  });
});

describe.runIf(isPosix)("a temporary folder that cannot be used is named", () => {
  const FILES = { "a.md": "{#bgred a}", "a.Rmd": "{#bgred a}", "tmp/kept": "" };
  /** Fails each write to the temporary folder as a full disk does. */
  const FULL = `const fs = require("fs"), { writeFileSync } = fs;
    fs.writeFileSync = (file, ...rest) =>
      writeFileSync(String(file).startsWith(process.env.TMPDIR) ? "/dev/full" : file, ...rest);`;

  it.runIf(process.platform === "linux").each([
    ["a.md", "a.docx"],
    ["a.md", "a.tex"],
    ["a.Rmd", "a.html"],
  ])("when it is full, for %s to %s", (source, output) => {
    const site = project({ ...FILES, "full.cjs": FULL });
    const words = ["--require", "./full.cjs", BIN, source, "-o", output];
    // From version 22, Node keeps its compile cache in the temporary folder.
    const env = { TMPDIR: site.at("tmp"), NODE_DISABLE_COMPILE_CACHE: "1" };
    const { status, stderr } = site.exec(process.execPath, words, { env });
    expect(stderr).toContain(`temporary folder ${site.at("tmp")}: the disk is full; make room there`);
    expect([status, site.list("tmp")]).toEqual([2, ["kept"]]);
  });

  it.runIf(tools.chromium)("when the browser fails for it", () => {
    const site = project(FILES);
    const { status, stderr } = site.run(["a.md", "-o", "a.pdf"], { env: { TMPDIR: site.at("none") } });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/temporary folder .*none: no such/)]);
  });
});
