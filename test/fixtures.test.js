import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { project } from "./support/project.js";

// Each folder has an input, its options as a config file, and the page they give. `npm run fixtures` renews the pages.
const FIXTURES = path.join(import.meta.dirname, "fixtures", "pages");

it.each(fs.readdirSync(FIXTURES))("%s", async (name) => {
  const folder = path.join(FIXTURES, name);
  const input = fs.readdirSync(folder).find((file) => file.startsWith("input."));
  const args = [input, "--config", "options.json", "--output", "-", "--quiet"];
  const { stdout, stderr, status } = project().run(args, { cwd: folder });
  expect([status, stderr]).toEqual([0, ""]);
  await expect(stdout).toMatchFileSnapshot(path.join(folder, "expected.html"));
});
