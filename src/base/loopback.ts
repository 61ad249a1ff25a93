import { once } from "node:events";
import type { IncomingMessage, Server } from "node:http";
import type { AddressInfo } from "node:net";

export const LOOPBACK = "127.0.0.1";

/** Starts a server on a free port that only this machine can reach, and gives its origin. */
export async function listenOnLoopback(server: Server): Promise<string> {
  await once(server.listen(0, LOOPBACK), "listening");
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
}

/** Any other Host header comes from a foreign site that has pointed its name at this address (DNS rebinding). */
export function hasLoopbackHost({ headers, socket }: IncomingMessage): boolean {
  return headers.host === `${LOOPBACK}:${socket.localPort ?? ""}`;
}

export function contentTypeOfPage(isXml: boolean): string {
  return `${isXml ? "application/xhtml+xml" : "text/html"}; charset=utf-8`;
}
