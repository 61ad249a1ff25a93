import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { pipeline } from "node:stream";
import { isInside } from "../../base/files/paths.js";
import { hasLoopbackHost, listenOnLoopback } from "../../base/loopback.js";

/** The media types that a browser will not guess from the content. */
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".htm": "text/html",
  ".xhtml": "application/xhtml+xml",
  ".css": "text/css",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** A page that is served from memory, since it may never be written to disk. */
export interface ServedFile {
  body: string;
  contentType: string;
}

/** Serves a site on the loopback address, so that paths from its root resolve. */
export class SiteServer {
  private readonly server = http.createServer((request, response) => {
    this.answer(request, response);
  });
  private origin = "";
  private shown: { pathname: string; content: ServedFile } | undefined;

  /** A file is taken from the first of the folders that has it. */
  constructor(private readonly folders: readonly string[]) {}

  /** Serves a page in place of the file at this path below the root, and gives its URL. */
  async show(relativePath: string, content: ServedFile): Promise<string> {
    if (!this.server.listening) this.origin = await listenOnLoopback(this.server);
    const parts = relativePath.split(path.sep);
    this.shown = { pathname: `/${parts.join("/")}`, content };
    return `${this.origin}/${parts.map(encodeURIComponent).join("/")}`;
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private answer(request: http.IncomingMessage, response: http.ServerResponse): void {
    const pathname = hasLoopbackHost(request) ? pathnameOf(request.url ?? "") : undefined;
    if (this.shown && pathname === this.shown.pathname) {
      const { contentType, body } = this.shown.content;
      response.writeHead(200, { "content-type": contentType }).end(body);
      return;
    }
    const file = pathname === undefined ? undefined : this.fileAt(pathname.replace(/\/$/, "/index.html"));
    if (file === undefined) {
      response.writeHead(404).end();
      return;
    }
    const type = TYPES[path.extname(file).toLowerCase()];
    response.writeHead(200, type === undefined ? {} : { "content-type": type });
    pipeline(fs.createReadStream(file), response, () => undefined);
  }

  private fileAt(pathname: string): string | undefined {
    for (const folder of this.folders) {
      try {
        const file = fs.realpathSync(path.join(folder, pathname));
        if (isInside(file, fs.realpathSync(folder)) && fs.statSync(file).isFile()) return file;
      } catch {
        // The next folder may have it.
      }
    }
    return undefined;
  }
}

function pathnameOf(target: string): string | undefined {
  try {
    return decodeURIComponent(target.replace(/\?.*/, ""));
  } catch {
    return undefined;
  }
}
