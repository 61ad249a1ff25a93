import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { project, tools } from "../../support/project.js";

/** Wine shows the whole file system as drive Z. */
export const windowsPath = (file) => `Z:${file.replaceAll("/", "\\")}`;

/** A fresh Windows, with a registry and a drive C of its own. */
export function startWindows() {
  const { at, read } = project();
  const env = {
    ...process.env,
    WINEPREFIX: at("prefix"),
    WINEDEBUG: "-all",
    // Or Wine offers to download .NET and a browser, and adds entries to the user's menus.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    // Wine reads file names by the locale.
    LC_ALL: "C.UTF-8",
  };
  for (const name of ["DISPLAY", "WAYLAND_DISPLAY", "XDG_CACHE_HOME", "R_HOME", "NODE_OPTIONS"]) {
    delete env[name];
  }

  let runs = 0;
  /** Output goes to a file: Node under Wine cannot use a Unix pipe, and Wine's services would hold one open. */
  const exec = (args, cwd) => {
    const log = `${runs++}.log`;
    const descriptor = fs.openSync(at(log), "a");
    const stdio = ["ignore", descriptor, descriptor];
    const { status, error } = spawnSync(tools.wine, args, { cwd, env, stdio, timeout: 100_000 });
    fs.closeSync(descriptor);
    if (error) throw error;
    return { status, output: read(log) };
  };
  const configure = (...args) => {
    const { status, output } = exec(args);
    if (status !== 0) throw new Error(`wine ${args.join(" ")} ended with ${status}:\n${output}`);
  };
  const server = (option) => spawnSync(tools.wineserver, [option], { env, stdio: "ignore" });

  fs.mkdirSync(env.WINEPREFIX);
  // Kept up between commands, since each start takes seconds.
  server("-p30");
  // Wine may pose as a Windows that is too old for Node.
  configure("winecfg", "-v", "win10");
  return {
    configure,
    node: (args, cwd) => exec([tools.windowsNode, ...args], cwd),
    onDriveC: (name) => at(`prefix/drive_c/${name}`),
    stop() {
      server("-k");
      server("-w");
    },
  };
}
