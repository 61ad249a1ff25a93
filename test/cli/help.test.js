import { expect, it } from "vitest";
import { RUN_OPTIONS } from "../../src/base/options/catalog.js";
import { project } from "../support/project.js";

const help = (...command) => project().run([...command, "--help"]).stdout;
const section = (heading) =>
  help()
    .split("\n\n")
    .find((text) => text.startsWith(heading));

it("starts with the common options", () => {
  expect(/^\S.*:$/m.exec(help())[0]).toBe("Common options:");
  expect(section("Common options:").match(/--[\w-]+/g)).toEqual([
    "--tags",
    "--rule",
    "--match",
    "--output",
    "--open",
    "--watch",
    "--playground",
  ]);
  expect(section("Files and runs:")).toContain("--fresh");
});

it("lists every flag of the catalogue once", () => {
  const terms = help()
    .split("\n")
    .map((line) => line.split(/ {2,}/)[1]);
  const flags = Object.values(RUN_OPTIONS).flatMap(({ flag }) => flag ?? []);
  expect(terms.filter((term) => flags.includes(term)).sort()).toEqual(flags.sort());
});

it.each([[[]], [["color"]], [["extract"]]])("the help of %j fits 80 columns", (command) => {
  expect(
    help(...command)
      .split("\n")
      .filter((line) => line.length > 80),
  ).toEqual([]);
});

it.each(["color", "extract"])("the help of %s has one list of options", (command) => {
  expect(help(command).match(/^\S.*:$/gm)).toEqual(["Options:"]);
});
