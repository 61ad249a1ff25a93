import { expect, it, onTestFinished, vi } from "vitest";
import { project } from "../support/project.js";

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
