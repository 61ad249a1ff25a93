import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { BIN, project, ROOT, tools } from "../../support/project.js";
import { startWindows, windowsPath } from "./wine.js";

describe.skipIf(!tools.wine || !tools.wineserver || !tools.windowsNode)("Node for Windows", () => {
  let windows;
  beforeAll(() => {
    windows = startWindows();
  });
  afterAll(() => windows?.stop());
  const run = (args, folder) => windows.node([windowsPath(BIN), ...args], folder);
  const success = (text) => ({ status: 0, output: expect.stringContaining(text) });

  it("rewrites a page in place with SCSS, and a second run leaves it", () => {
    const { folder, read, list } = project({
      "my café.html": "<title>a</title>\r\n<p>{#x a}</p>\r\n",
      "styles/main.scss": '@use "parts/colors"; #x { background: colors.$fill url(dot.png) }',
      "styles/parts/_colors.scss": "$fill: navy;",
    });
    const args = ["my café.html", "--tags", "styles\\main.scss"];
    expect(run(args, folder)).toEqual(success("updated"));
    const once = read("my café.html");
    expect(once).toContain('<span id="x" class="hh-x">a</span>');
    expect(once).toContain('navy url("styles/dot.png")');
    expect(once).not.toMatch(/[^\r]\n/);
    expect(run([...args, "--check"], folder).status).toBe(0);
    expect(list()).toHaveLength(3);
  });

  it("mirrors a folder that is named with backslashes", () => {
    const { folder, read, list } = project({
      "docs/site/a.html": "<p>{#bgred a}",
      "docs/site/deep/b.html": "<p>{#bgred b}",
      "docs/site/drafts/c.html": "<p>{#bgred c}",
    });
    const args = [".\\docs\\site\\", "--ignore", "docs\\site\\drafts", "-o", "out\\new\\"];
    expect(run(args, folder).status).toBe(0);
    expect(list("out")).toEqual(["new/a.html", "new/deep/b.html"]);
    expect(read("out/new/deep/b.html")).toContain("hh-bgred");
  });

  it("renders Markdown that a pattern names", () => {
    const { folder, read } = project({ "notes/a.md": "# Title\r\n\r\n{#bgred a}\r\n" });
    expect(run(["notes\\*.md"], folder)).toEqual(success("wrote notes\\a.html"));
    expect(read("notes/a.html")).toMatch(/<h1[^]*hh-bgred">a</);
  });

  it("finds the newest R, in Program Files or by the registry", async () => {
    const { folder, at } = project();
    const contents = 'import { findRscript } from "./src/sources/r/find-r.ts"; console.log(findRscript());';
    await build({
      stdin: { contents, resolveDir: ROOT },
      outfile: at("find.mjs"),
      bundle: true,
      format: "esm",
      platform: "node",
    });
    fs.symlinkSync(path.join(ROOT, "node_modules"), at("node_modules"));
    const found = () => windows.node(["find.mjs"], folder).output.trim();
    for (const home of ["Program Files/R/R-4.9.1", "Program Files/R/R-4.10.0", "My Tools/R"]) {
      const file = windows.onDriveC(`${home}/bin/Rscript.exe`);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, "");
    }
    expect(found()).toBe("C:\\Program Files\\R\\R-4.10.0\\bin\\Rscript.exe");
    const key = "HKLM\\Software\\R-core\\R\\4.11.0";
    windows.configure("reg", "add", key, "/v", "InstallPath", "/d", "C:\\My Tools\\R", "/f");
    expect(found()).toBe("C:\\My Tools\\R\\bin\\Rscript.exe");
  });
});
