import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { inject } from "vitest";
import { TOOL_FINDERS } from "./tools.js";

export const ROOT = path.join(import.meta.dirname, "..", "..");
export const BIN = path.join(ROOT, "bin", "highlight-html.js");
export const isQuick = inject("isQuick");
/** Each outside program's path, or `undefined`. A mistyped name throws, because it would skip a test for good. */
export const tools = new Proxy(inject("tools"), {
  get(found, name) {
    if (!(name in TOOL_FINDERS)) throw new Error(`test/support/tools.js does not look for ${String(name)}`);
    return found[name];
  },
});
export const isPosix = process.platform !== "win32";

/** A scratch folder with these files, and the built command to run in it. */
export function project(files = {}) {
  const folder = fs.mkdtempSync(path.join(inject("scratch"), "project-"));
  const at = (name) => path.join(folder, name);
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  };
  const exec = (command, args, { env, ...options } = {}) =>
    spawnSync(command, args, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 1 << 28,
      env: { ...process.env, ...env },
      ...options,
    });
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    at,
    write,
    exec,
    read: (name) => fs.readFileSync(at(name), "utf8"),
    bytes: (name) => fs.readFileSync(at(name)),
    list: (name = ".") =>
      fs
        .readdirSync(at(name), { recursive: true })
        .filter((file) => !fs.lstatSync(path.join(at(name), file)).isDirectory())
        .map((file) => file.replaceAll(path.sep, "/"))
        .sort(),
    run: (args, { node = [], ...options } = {}) => exec(process.execPath, [...node, BIN, ...args], options),
    start: (args, options) => spawn(process.execPath, [BIN, ...args], { cwd: folder, ...options }),
  };
}
