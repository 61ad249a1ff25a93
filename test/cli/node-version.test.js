import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { BIN, project } from "../support/project.js";

const posingAs = (version) => [
  "--import",
  `data:text/javascript,Object.defineProperty(process.versions, "node", { value: "${version}" })`,
];

it.each(["18.20.4", "20.18.3", "21.7.3", "22.0.0", "22.11.0"])("Node %s is turned away", (version) => {
  // A copy without the rest of the package, which shows that none of it is loaded.
  const { exec } = project({
    "package.json": '{ "type": "module" }',
    "bin/alone.js": fs.readFileSync(BIN),
    "bin/start.js": fs.readFileSync(path.join(BIN, "../start.js")),
  });
  expect(exec(process.execPath, [...posingAs(version), "bin/alone.js"])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(
      `^highlight-html: error: Node ${version} is not supported.*22.12.*20.19\n$`,
    ),
  });
});

it.each(["20.19.0", "22.12.0", "23.0.0", "24.1.0"])("Node %s is let in", (version) => {
  expect(project().run(["--version"], { node: posingAs(version) }).status).toBe(0);
});
