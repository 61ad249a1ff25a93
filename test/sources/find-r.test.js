import fs from "node:fs";
import path from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { findRscript } from "../../src/sources/r/find-r.ts";
import { isPosix, project } from "../support/project.js";

const realPlatform = Object.getOwnPropertyDescriptor(process, "platform");
afterEach(() => {
  Object.defineProperty(process, "platform", realPlatform);
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** A system that has only these programs. */
function system(platform, programs) {
  const { at, write } = project();
  const install = (name, script = "") => {
    write(name, script);
    fs.chmodSync(at(name), 0o755);
  };
  for (const name of programs) install(name);
  Object.defineProperty(process, "platform", { value: platform });
  vi.stubEnv("PATH", [at("other"), at("path")].join(path.delimiter));
  for (const name of ["R_HOME", "ProgramW6432", "ProgramFiles", "LOCALAPPDATA", "SystemRoot"]) {
    vi.stubEnv(name, at(name));
  }
  return { at, write, install };
}

describe.skipIf(!isPosix)("Rscript", () => {
  it.each([
    ["linux", "Rscript"],
    ["win32", "Rscript.exe"],
  ])("on %s is taken from PATH, then from R_HOME, and else keeps its bare name", (platform, name) => {
    const { at, install } = system(platform, []);
    expect(findRscript()).toBe("Rscript");
    install(`R_HOME/bin/${name}`);
    install(`ProgramFiles/R/R-4.4.1/bin/${name}`);
    expect(findRscript()).toBe(at(`R_HOME/bin/${name}`));
    install(`path/${name}`);
    expect(findRscript()).toBe("Rscript");
  });

  it("on PATH does not count if it cannot be spawned", () => {
    const { at, write } = system("linux", ["R_HOME/bin/Rscript", "other/Rscript/folder"]);
    write("path/Rscript", "");
    expect(findRscript()).toBe(at("R_HOME/bin/Rscript"));
  });

  it("on Windows is the newest that is still installed", () => {
    const newest = "LOCALAPPDATA/Programs/R/R-4.10.0/bin/x64/Rscript.exe";
    const { at } = system("win32", [
      "path/Rscript.bat",
      "ProgramFiles/R/R-4.9.3/bin/Rscript.exe",
      "ProgramFiles/R/R-5.0.0/library/left-behind",
      newest,
    ]);
    expect(findRscript()).toBe(at(newest));
  });

  it("on Windows may be where only the registry tells", () => {
    const { at, install } = system("win32", [
      "ProgramFiles/R/R-4.3.0/bin/Rscript.exe",
      "my tools/bin/Rscript.exe",
    ]);
    const listing = [
      "HKEY_CURRENT_USER\\Software\\R-core\\R64\\4.4.1",
      `    InstallPath    REG_SZ    ${at("my tools")}`,
      "",
      "HKEY_CURRENT_USER\\Software\\R-core\\R64\\4.5.0",
      `    InstallPath    REG_SZ    ${at("removed")}`,
    ];
    install("SystemRoot/System32/reg.exe", `#!/bin/sh\nprintf '%s\\r\\n' '${listing.join("' '")}'`);
    expect(findRscript()).toBe(at("my tools/bin/Rscript.exe"));
  });

  it("on macOS is the framework's", () => {
    const framework = "/Library/Frameworks/R.framework/Resources/bin/Rscript";
    const stats = fs.statSync(system("darwin", ["Rscript"]).at("Rscript"));
    vi.spyOn(fs, "accessSync").mockReturnValue();
    vi.spyOn(fs, "statSync").mockImplementation((file) => (file === framework ? stats : undefined));
    expect(findRscript()).toBe(framework);
  });
});
