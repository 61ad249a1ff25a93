import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { isPosix, project } from "../../support/project.js";

const SOURCE = "<p>{#bgred a}";

/** Runs the command on a system that answers its first renames with these codes. */
function runBlocked(codes, { platform = "win32", meanwhile = "" } = {}) {
  const { run, at, read, list } = project({
    "site/a.html": SOURCE,
    "scanner.mjs": `import fs from "node:fs";
      Object.defineProperty(process, "platform", { value: "${platform}" });
      const [codes, rename] = [${JSON.stringify(codes)}, fs.rename];
      fs.rename = (from, to, done) => {
        if (codes.length === 0) return rename(from, to, done);
        ${meanwhile};
        done(Object.assign(new Error("blocked"), { code: codes.shift() }));
      };`,
  });
  const { status, stderr } = run(["site/a.html"], {
    node: ["--import", pathToFileURL(at("scanner.mjs")).href],
  });
  expect(list("site")).toEqual(["a.html"]);
  return { status, stderr, page: read("site/a.html") };
}

const failure = (reason, page) => ({ status: 2, stderr: expect.stringContaining(reason), page });

describe.skipIf(!isPosix)("a blocked rename", () => {
  it("is tried again on Windows", () => {
    expect(runBlocked(["EPERM", "EACCES", "EBUSY"])).toMatchObject({
      status: 0,
      page: expect.stringContaining("hh-bgred"),
    });
  });

  it("is given up in the end", { tags: "slow" }, () => {
    expect(runBlocked(Array(100).fill("EBUSY"))).toEqual(failure("another program is using it", SOURCE));
  });

  it("does not overwrite what was saved in the meantime", () => {
    const meanwhile = 'fs.writeFileSync(to, "theirs")';
    expect(runBlocked(["EBUSY"], { meanwhile })).toEqual(failure("another program changed", "theirs"));
  });

  it("fails at once for another cause, or on another system", () => {
    expect(runBlocked(["ENOSPC"])).toEqual(failure("the disk is full", SOURCE));
    expect(runBlocked(["EPERM"], { platform: "linux" })).toEqual(failure("permission denied", SOURCE));
  });
});
