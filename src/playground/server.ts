import http from "node:http";
import { HighlightError, messageOf } from "../base/diagnostics.js";
import { listenOnLoopback, LOOPBACK } from "../base/loopback.js";
import { checkSender, Refusal } from "./guards.js";

/** What a response may load and do. Neither policy lets anything reach another host: https://www.w3.org/TR/CSP3/ */
export const POLICIES = {
  editors:
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; frame-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
  preview:
    "sandbox allow-same-origin; default-src 'none'; style-src 'self' 'unsafe-inline' data:; img-src 'self' data:; font-src data:; frame-ancestors 'self'; base-uri 'none'; form-action 'none'",
} as const;

const HEADERS = {
  "cache-control": "no-store",
  // The address holds the token.
  "referrer-policy": "no-referrer",
  "cross-origin-resource-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "x-dns-prefetch-control": "off",
};

export interface Reply {
  type: string;
  body: string | Buffer;
  status?: number;
  /** Default: the preview's policy, under which no script runs. */
  policy?: string;
}

type Route = (request: http.IncomingMessage) => Promise<Reply>;

/** Serves on a free port of the loopback address, and gives the origin. */
export function serve(route: Route): Promise<string> {
  const server = http.createServer((request, response) => {
    void replyTo(request, route).then(({ status = 200, type, body, policy = POLICIES.preview }) => {
      response
        .writeHead(status, { ...HEADERS, "content-type": type, "content-security-policy": policy })
        .end(body);
    });
  });
  return listenOnLoopback(server).catch((error: unknown) => {
    throw new HighlightError("cannot-open", `cannot listen on ${LOOPBACK}: ${messageOf(error)}`);
  });
}

async function replyTo(request: http.IncomingMessage, route: Route): Promise<Reply> {
  try {
    checkSender(request);
    return await route(request);
  } catch (error) {
    const status = error instanceof Refusal ? error.status : error instanceof URIError ? 400 : 500;
    return { status, type: "text/plain; charset=utf-8", body: messageOf(error) };
  }
}
