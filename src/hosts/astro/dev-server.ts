import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { messageOf } from "../../base/diagnostics.js";

/** Astro may reload a page while it still renders, and a page that is loading hears no second call. */
const RELOAD_MILLISECONDS = 1500;

export interface Logger {
  warn(message: string): void;
  error(message: string): void;
}

export interface ServerSetup {
  server: {
    watcher: {
      add(files: string[]): unknown;
      on(event: "change" | "add", listener: (file: string) => void): unknown;
    };
    moduleGraph: { invalidateAll(): void };
    ws: { send(message: { type: "full-reload" }): void };
  };
  logger: Logger;
  refreshContent?: (options: object) => Promise<void>;
}

/** Not by `addWatchFile`: the restart that it causes leaves `.md` pages as they were rendered. */
export function renderOnEdits(
  { server, logger, refreshContent }: ServerSetup,
  styleFiles: () => string[],
): void {
  const render = async (): Promise<void> => {
    server.watcher.add(styleFiles());
    server.moduleGraph.invalidateAll();
    await refreshContent?.({});
    await setTimeout(RELOAD_MILLISECONDS);
    server.ws.send({ type: "full-reload" });
  };
  const onEdit = (file: string): void => {
    if (!styleFiles().includes(path.resolve(file))) return;
    render().catch((error: unknown) => {
      logger.error(messageOf(error));
    });
  };
  server.watcher.add(styleFiles());
  server.watcher.on("change", onEdit);
  server.watcher.on("add", onEdit);
}
