import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { findProgram } from "../../base/files/find-program.js";

const COMMAND = "Rscript";
const MACOS_HOME = "/Library/Frameworks/R.framework/Resources";
const REGISTRY_KEYS = ["HKCU\\Software\\R-core", "HKLM\\Software\\R-core"];
const REGISTRY_TIMEOUT_MS = 10_000;

interface Install {
  home: string;
  /** A folder's or registry key's name, which holds the version. */
  name: string;
}

/** The command that starts R's script runner. R's installer for Windows leaves PATH alone. */
export function findRscript(): string {
  const { R_HOME } = process.env;
  if (findProgram(COMMAND)) return COMMAND;
  return (R_HOME ? rscriptOf(R_HOME) : undefined) ?? usualHomes().map(rscriptOf).find(Boolean) ?? COMMAND;
}

function rscriptOf(home: string): string | undefined {
  return findProgram(COMMAND, [path.join(home, "bin"), path.join(home, "bin", "x64")]);
}

/** The folders where R's installers put it, newest version first. */
function usualHomes(): string[] {
  if (process.platform !== "win32") return process.platform === "darwin" ? [MACOS_HOME] : [];
  const { ProgramW6432, ProgramFiles, LOCALAPPDATA } = process.env;
  const parents = [ProgramW6432, ProgramFiles, LOCALAPPDATA && path.join(LOCALAPPDATA, "Programs")];
  const versionOf = ({ name }: Install): string => /\d+\.\d+(?:\.\d+)?/.exec(name)?.[0] ?? "";
  return [
    ...REGISTRY_KEYS.flatMap(installsInRegistry),
    ...parents.flatMap((parent) => (parent ? installsInFolder(path.join(parent, "R")) : [])),
  ]
    .sort((a, b) => versionOf(b).localeCompare(versionOf(a), "en", { numeric: true }))
    .map(({ home }) => home);
}

function installsInFolder(folder: string): Install[] {
  try {
    return fs.readdirSync(folder).map((name) => ({ home: path.join(folder, name), name }));
  } catch {
    return [];
  }
}

function installsInRegistry(key: string): Install[] {
  // reg.exe is called by its full path, because Windows would look in the working directory first.
  const program = path.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "reg.exe");
  const { status, stdout } = spawnSync(program, ["query", key, "/s"], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    timeout: REGISTRY_TIMEOUT_MS,
    windowsHide: true,
  });
  if (status !== 0) return [];
  return stdout.split(/^(?=HKEY_)/m).flatMap((listing) => {
    const home = /^\s+InstallPath\s+REG_SZ\s+(.*\S)/m.exec(listing)?.[1];
    return home === undefined ? [] : { home, name: /^.*/.exec(listing)?.[0] ?? "" };
  });
}
