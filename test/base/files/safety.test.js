import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { BIN, isPosix, project } from "../../support/project.js";

const PAGE = `<p>{#bgred a}</p>${"<p>filler</p>".repeat(2000)}`;

/** Runs the command with `code` executed once the temporary file is written, just before it would be renamed. */
function runInterfering(code) {
  const files = project({ "site/a.html": PAGE });
  files.write(
    "interfere.mjs",
    `import fs from "node:fs";
     const close = fs.closeSync;
     fs.closeSync = (descriptor) => {
       close(descriptor);
       if (!fs.readdirSync("site").some((name) => name.endsWith(".tmp"))) return;
       fs.closeSync = close;
       ${code};
     };`,
  );
  return {
    ...files,
    result: files.run(["site/a.html"], { node: ["--import", pathToFileURL(files.at("interfere.mjs")).href] }),
  };
}

describe.runIf(isPosix)("a write", () => {
  it("keeps the mode and follows a link", () => {
    const { at, run, read, list } = project({ "real/a.html": PAGE });
    fs.chmodSync(at("real/a.html"), 0o664);
    fs.symlinkSync("real/a.html", at("link.html"));
    expect(run(["link.html"]).status).toBe(0);
    expect(fs.lstatSync(at("link.html")).isSymbolicLink()).toBe(true);
    expect(fs.statSync(at("real/a.html")).mode & 0o777).toBe(0o664);
    expect(read("real/a.html")).toContain("hh-bgred");
    expect(list()).toEqual(["link.html", "real/a.html"]);
  });

  it("does not happen when nothing changes", () => {
    const { at, run } = project({ "a.html": PAGE, "empty.html": "" });
    run([".", "-t", "a { top: 0 }"]);
    const before = fs.statSync(at("a.html"));
    expect(run([".", "-t", "a { top: 0 }"]).stderr).toContain("0 files updated, 2 up to date");
    expect(fs.statSync(at("a.html"))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
    expect(fs.statSync(at("empty.html")).size).toBe(0);
  });

  it("is refused for a read-only file", () => {
    const { at, run, read } = project({ "a.html": PAGE });
    fs.chmodSync(at("a.html"), 0o444);
    expect(run(["a.html"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^a\.html: error: .*read-only/),
    });
    expect(read("a.html")).toBe(PAGE);
  });

  it("is refused in a read-only folder", () => {
    // No folder is read-only to root, so there the system's answer is given in its place.
    const deny = `import fs from "node:fs"; const open = fs.open;
      fs.open = (file, flags, mode, done) => (flags === "wx" ? done({ code: "EACCES" }) : open(file, flags, mode, done));`;
    const { at, run, read } = project({ "site/a.html": PAGE, "deny.mjs": deny });
    fs.chmodSync(at("site"), 0o555);
    const result = run(["site/a.html"], { node: process.getuid() === 0 ? ["--import", at("deny.mjs")] : [] });
    fs.chmodSync(at("site"), 0o755);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("permission denied") });
    expect(read("site/a.html")).toBe(PAGE);
  });

  it("that runs out of room leaves the page whole, and nothing beside it", () => {
    const { exec, read, list } = project({ "a.html": PAGE });
    const result = exec("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, BIN, "a.html"]);
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^a\.html: error: cannot write/),
    });
    expect([read("a.html"), list()]).toEqual([PAGE, ["a.html"]]);
  });

  it("that is killed leaves the page whole, and the next run works", () => {
    const { result, read, run } = runInterfering('process.kill(process.pid, "SIGKILL")');
    expect([result.signal, read("site/a.html")]).toEqual(["SIGKILL", PAGE]);
    expect(run(["site"]).status).toBe(0);
  });

  it.each(["SIGINT", "SIGTERM"])(
    "that meets %s is finished first, and leaves nothing beside the page",
    async (signal) => {
      const { result, read, list } = runInterfering(`process.kill(process.pid, "${signal}")`);
      expect([result.signal, list("site")]).toEqual([signal, ["a.html"]]);
      expect(read("site/a.html")).toBe((await highlight(PAGE)).html);
    },
  );

  it("does not overwrite what another program wrote meanwhile", () => {
    const { result, read, list } = runInterfering('fs.writeFileSync("site/a.html", "newer")');
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("another program changed") });
    expect([read("site/a.html"), list("site")]).toEqual(["newer", ["a.html"]]);
  });
});

describe("limits", () => {
  it("256 MB a file", () => {
    const { at, run } = project({ "a.html": "<p>" });
    fs.truncateSync(at("a.html"), 256 * 1024 * 1024 + 1);
    expect(run(["a.html"])).toMatchObject({ status: 2, stderr: expect.stringContaining("256 MB") });
  });

  it("5,000 levels of elements", async () => {
    expect((await highlight(`${"<div>".repeat(5000)}{#bgred a}`)).html).toContain("hh-bgred");
    await expect(highlight("<div>".repeat(5001))).rejects.toMatchObject({ code: "too-deep", column: 25001 });
  });

  it("but not levels that a browser would close", async () => {
    expect((await highlight(`${"<font><p>a</font></p><li><b>".repeat(6000)}{#bgred a}`)).html).toContain(
      "hh-bgred",
    );
  });

  it("100 levels of markers", async () => {
    const nested = (levels) => `${"{#bgred ".repeat(levels)}a${"}".repeat(levels)}`;
    expect((await highlight(nested(100))).html.match(/<span/g)).toHaveLength(100);
    await expect(highlight(nested(101))).rejects.toThrow(/more than 100 levels/);
  });

  it("100 warnings a page, and a count of the rest", async () => {
    const source = "{#bgred a ".repeat(100_000);
    const { html, warnings } = await highlight(source);
    expect([html === source, warnings.length]).toEqual([true, 101]);
    expect(warnings.at(-1)).toMatchObject({
      code: "too-many-warnings",
      message: expect.stringContaining("99,900 more"),
    });
  });
});

it("a page's bytes are the same from the library, alone or among many, and in one piece or several", async () => {
  const large = `<p>é😀 {#bgred a}</p><table><tr><td>1 #bgblue<td><b>2</b> #bgblue</table>`.repeat(3000);
  const pages = Object.fromEntries(
    Array.from({ length: 80 }, (_, index) => [`${index}.html`, index % 40 ? `${index}{#bgred a}` : large]),
  );
  const { run, read } = project(pages);
  expect(run(["."]).status).toBe(0);
  for (const [name, source] of Object.entries(pages)) {
    expect(read(name) === (await highlight(source)).html, name).toBe(true);
  }
});
