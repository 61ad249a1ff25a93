import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { isPosix, project } from "../support/project.js";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

it("follows pages, partials and the config, survives errors, and ignores its own writes", async () => {
  const { start, write, read } = project({
    "site/a.html": "{#x a}",
    "s/main.scss": '@use "parts/x";',
    "s/parts/_x.scss": "#x { color: #000001 }",
    "highlight-html.config.yaml": "tags: s/main.scss",
  });
  const child = start(["site", "--watch"]);
  onTestFinished(() => child.kill());
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const step = async (file, content, expected) => {
    log = "";
    write(file, content);
    await eventually(() => expect(log).toMatch(expected));
  };
  await eventually(() => expect(log).toContain("watching"));

  await step("s/parts/_x.scss", "#x { color: #000002 }", /updated/);
  expect(read("site/a.html")).toContain("#000002");
  await step("s/parts/_x.scss", '@use "missing";', /_x\.scss:1:1: error/);
  await step("s/parts/_missing.scss", "#x { color: #000003 }", /updated/);
  expect(read("site/a.html")).toContain("#000003");
  await step("highlight-html.config.yaml", "tagz: x", /unknown option/);
  await step("highlight-html.config.yaml", "tags: '#x { color: #000004 }'", /updated/);
  await step("site/a.html", "{#x again}", /updated/);
  expect(read("site/a.html")).toMatch(/#000004[^]*>again</);

  // Had it taken its write of a.html for a change, this run would name that page too.
  await step("site/new/b.html", "{#x b}", /updated/);
  expect(log).toMatch(/^highlight-html: updated site.new.b\.html \(1 tag\)\n$/);
});

describe.each([
  ["quickly", () => undefined],
  ["slowly", () => sleep(700)],
])("goes on when a folder is deleted and made again %s", { tags: "slow" }, (_, pause) => {
  async function survives({ args, removed, file, page = file, cwd = "." }) {
    const content = (step) => (file === page ? `{#bgred step${step}}` : `#bgred { --step: step${step} }`);
    const { start, write, read, at } = project({ [page]: "{#bgred a}", [file]: content(0) });
    const child = start([...args, "--watch"], { cwd: at(cwd) });
    onTestFinished(() => child.kill());
    let log = "";
    child.stderr.on("data", (chunk) => (log += chunk));
    await eventually(() => expect(log).toContain("watching"));

    for (const step of [1, 2, 3, 4]) {
      // The even steps are plain edits, which only a watch on the new folder sees.
      if (step % 2 === 1) {
        fs.rmSync(at(removed), { recursive: true });
        await pause();
      }
      write(file, content(step));
      await eventually(() => expect(read(page)).toMatch(new RegExp(`(?:>|: )step${step}`)));
    }
    expect(log).not.toContain("unexpected");
  }

  it.each([
    ["site/index.html", "site", "site/index.html"],
    ["site", "site", "site/deep/index.html"],
    ["site", "site/deep", "site/deep/er/index.html"],
    ["site/**/*.html", "site", "site/deep/index.html"],
    ["out/site/index.html", "out", "out/site/index.html"],
  ])("for %s without %s", (name, removed, file) => survives({ args: [name], removed, file }));

  it("for the styles", () =>
    survives({ args: ["a.html", "-t", "s/a.css"], removed: "s", file: "s/a.css", page: "a.html" }));

  it.skipIf(!isPosix)("for the working directory", () =>
    survives({ args: ["index.html"], removed: "site", file: "site/index.html", cwd: "site" }),
  );
});
