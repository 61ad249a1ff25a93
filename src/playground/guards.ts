import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isRecord } from "../base/collections.js";
import { hasLoopbackHost } from "../base/loopback.js";
import { MAX_REQUEST_MB } from "./budgets.js";
import type { Edits } from "./protocol.js";

/** A request that is turned away, with its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A random part of an address, compared in constant time. */
export class Secret {
  readonly value = randomBytes(24).toString("hex");

  matches(guess: string): boolean {
    const [given, own] = [Buffer.from(guess), Buffer.from(this.value)];
    return given.length === own.length && timingSafeEqual(given, own);
  }
}

/**
 * Refuses requests from foreign pages. Browsers send an Origin with every POST, but not with every GET:
 * https://fetch.spec.whatwg.org/#origin-header
 */
export function checkSender(request: IncomingMessage): void {
  const { origin, host = "" } = request.headers;
  const isOwnOrigin = origin === undefined ? request.method === "GET" : origin === `http://${host}`;
  if (!hasLoopbackHost(request) || !isOwnOrigin) {
    throw new Refusal(403, "only the playground's own page may ask");
  }
}

export async function readEdits(request: IncomingMessage, styleCount: number): Promise<Edits> {
  const body = parseJson(await readBody(request));
  const { text, rules, matches, styles } = isRecord(body) ? body : {};
  const isText = (value: unknown): value is string => typeof value === "string";
  const hasStyles = Array.isArray(styles) && styles.length === styleCount && styles.every(isText);
  if (isText(text) && isText(rules) && isText(matches) && hasStyles) return { text, styles, rules, matches };
  throw new Refusal(400, "the request must be JSON with text, styles, rules and matches");
}

async function readBody(request: IncomingMessage): Promise<string> {
  const limit = MAX_REQUEST_MB * 1024 * 1024;
  const chunks: Buffer[] = [];
  let size = 0;
  // What lies past the limit is read and dropped: a sender that is cut off never sees the reason.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) <= limit) chunks.push(chunk);
  }
  if (size > limit) throw new Refusal(413, `the editors hold more than the limit of ${MAX_REQUEST_MB} MB`);
  return Buffer.concat(chunks).toString();
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
