import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { highlight, highlightFile } from "../../../src/index.ts";
import { BIN, isPosix, project } from "../../support/project.js";

const PAGE = `<p>{#bgred a}</p>${"<p>filler</p>".repeat(2000)}`;
const RESULT = (await highlight(PAGE)).html;
const NO_LINKS = 'fs.linkSync = () => { throw Object.assign(new Error(), { code: "EPERM" }); };';

/** Runs `words` on a system that `code` has altered. */
function runOn(code, words = ["a.html", "-o", "out/b.html"], files = { "a.html": PAGE }) {
  const site = project({ ...files, "system.cjs": `const fs = require("fs"); ${code}` });
  return { ...site, result: site.run(words, { node: ["--require", "./system.cjs"] }) };
}

/** Code that runs `action` once the first temporary file is written. */
const afterWriting = (action) => `const { writevSync } = fs;
  fs.writevSync = (...given) => { const size = writevSync(...given); fs.writevSync = writevSync; ${action}; return size; };`;

describe.runIf(isPosix)("a new file", () => {
  describe.each([
    ["with hard links", ""],
    ["without hard links", NO_LINKS],
  ])("on a disk %s", (_, disk) => {
    it("is whole, alone, and has the usual mode", () => {
      const { result, read, list, at } = runOn(disk);
      expect([result.status, list("out"), read("out/b.html")]).toEqual([0, ["b.html"], RESULT]);
      expect(fs.statSync(at("out/b.html"))).toMatchObject({ nlink: 1, mode: fs.statSync(at("a.html")).mode });
    });

    it.each([
      ["file", 'fs.writeFileSync("out/b.html", "theirs")', "theirs"],
      ["link", 'fs.symlinkSync("../a.html", "out/b.html")', PAGE],
    ])("leaves a %s that appears meanwhile", (_, action, content) => {
      const { result, read, list } = runOn(disk + afterWriting(action));
      expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("another program changed") });
      expect([list("out"), read("out/b.html"), read("a.html")]).toEqual([["b.html"], content, PAGE]);
    });
  });

  it("is not there after a hard kill", () => {
    const { result, list } = runOn(afterWriting('process.kill(process.pid, "SIGKILL")'));
    expect([result.signal, list("out").includes("b.html")]).toEqual(["SIGKILL", false]);
  });

  it("is finished before Ctrl-C takes effect, and the rest of the site is not", () => {
    const pages = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`site/${index}.html`, PAGE]));
    const interrupt = afterWriting('process.kill(process.pid, "SIGINT")');
    const { result, list, read } = runOn(interrupt, ["site", "-o", "out"], pages);
    expect([result.signal, list("out").length < 20]).toEqual(["SIGINT", true]);
    expect(new Set(list("out").map((name) => name.endsWith(".html") && read(`out/${name}`)))).toEqual(
      new Set([RESULT]),
    );
  });

  it("that runs out of room leaves nothing", () => {
    const { exec, list } = project({ "a.html": PAGE });
    const words = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, BIN, "a.html", "-o", "b.html"];
    expect([exec("sh", words).status, list()]).toEqual([2, ["a.html"]]);
  });

  it("is completed after a short write", () => {
    const { read } = runOn("fs.writevSync = (descriptor, [first]) => fs.writeSync(descriptor, first, 0, 2);");
    expect(read("out/b.html")).toBe(RESULT);
  });

  it("is made where a link that leads nowhere points", () => {
    const { run, at, read } = project({ "a.html": PAGE });
    fs.symlinkSync("real.html", at("b.html"));
    run(["a.html", "-o", "b.html"]);
    expect([fs.readlinkSync(at("b.html")), read("real.html")]).toEqual(["real.html", RESULT]);
  });

  it.each([
    ["a new page", 0, {}],
    ["a replaced page and its backup", 2, { "a.html": "old" }],
  ])("%s: %i flushes", (_, count, files) => {
    const counting =
      'const { fsync } = fs; fs.fsync = (...given) => { fs.writeSync(1, "x"); fsync(...given); };';
    expect(runOn(counting, ["a.md"], { "a.md": "new", ...files }).result.stdout).toHaveLength(count);
  });
});

describe.runIf(isPosix)("the source is known under another name", () => {
  it.each(["link.html", "linked/a.html", "new/../site/a.html"])("%s", (output) => {
    const { run, at, read } = project({ "site/a.html": PAGE });
    fs.symlinkSync("site/a.html", at("link.html"));
    fs.symlinkSync("site", at("linked"));
    expect(run(["site/a.html", "--drop", "p", "-o", output]).stderr).toContain("a file of their own");
    expect(read("site/a.html")).toBe(PAGE);
  });

  it("on a disk that ignores case, and numbers a file by its path", () => {
    const disk = `const lower = (file) => (file === "A.html" ? "a.html" : file);
      const { statSync, existsSync } = fs, { native } = fs.realpathSync;
      fs.statSync = (file, how) => {
        const stats = statSync(lower(file), how);
        if (stats && file !== lower(file)) stats.ino++;
        return stats;
      };
      fs.existsSync = (file) => existsSync(lower(file));
      fs.realpathSync.native = (file) => native(lower(file));`;
    expect(runOn(disk, ["a.html", "--drop", "p", "-o", "A.html"]).result.stderr).toContain(
      "a file of their own",
    );
  });

  it("when a listed page is a link to another page's output", () => {
    const { run, at, read } = project({ "site/a.html": PAGE, "out/a.html": "kept" });
    fs.symlinkSync("../out/a.html", at("site/b.html"));
    expect([run(["site", "-o", "out"]).stderr, read("out/a.html")]).toEqual([
      expect.stringContaining("both need"),
      "kept",
    ]);
  });
});

it("an image left behind is found however its tag is written", async () => {
  const { at, write } = project({ "p.png": "", "it's.png": "" });
  const isTold = async (html) => {
    write("a.html", html);
    const { warnings } = await highlightFile(at("a.html"), { output: at("out/a.html") });
    return warnings.some(({ code }) => code === "missing-image");
  };
  for (const html of [
    "<IMG SRC = p.png>",
    "<img alt='>'src='p.png#x'>",
    '<img src="it\'s.png">',
    '<img src="p&#46;png">',
    '<p>src="</p><img\nsrc=" p.png ">',
  ]) {
    expect(await isTold(html), html).toBe(true);
  }
  expect(await isTold('<img src="none.png"><!-- <img src="p.png"> -->')).toBe(false);
});
