import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

let writesUnderWay = 0;
let received: NodeJS.Signals | undefined;

function hold(signal: NodeJS.Signals): void {
  received = signal;
}

/**
 * Holds back Ctrl-C until the writes under way are over, so that it leaves no temporary file. Only writes
 * are shielded: with a handler in place, Node could not be interrupted in a long or endless compilation.
 */
export async function uninterrupted(write: () => Promise<void>): Promise<void> {
  // The process is about to end, and starts nothing new.
  if (received) return new Promise(() => undefined);
  if (writesUnderWay++ === 0) for (const signal of SIGNALS) process.on(signal, hold);
  try {
    await write();
  } finally {
    // A signal that has just come is delivered in this turn of the event loop.
    await nextTurn();
    if (--writesUnderWay === 0) release();
  }
}

/** Until the returned function is called, Ctrl-C waits for `cleanUp` before it ends the process. */
export function cleanUpOnInterrupt(cleanUp: () => Promise<unknown>): () => void {
  const forget = (): void => {
    for (const signal of SIGNALS) process.off(signal, handle);
  };
  const handle = (signal: NodeJS.Signals): void => {
    void uninterrupted(async () => {
      hold(signal);
      forget();
      await cleanUp();
    });
  };
  // This handler runs first: once a write's handler has taken the signal, `uninterrupted` starts nothing.
  for (const signal of SIGNALS) process.prependListener(signal, handle);
  return forget;
}

export function isInterrupted(): boolean {
  return received !== undefined;
}

function release(): void {
  for (const signal of SIGNALS) process.off(signal, hold);
  if (received) process.kill(process.pid, received);
}
