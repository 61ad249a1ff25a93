import type { ColorAnswer, Edits, Opening, RenderAnswer } from "../protocol.js";

const GONE = "the playground has ended; copy what you want to keep, and start it again";

/** `path` is relative, so the request carries the token that is in the page's address. */
async function ask<T>(path: string, init?: RequestInit): Promise<T> {
  const response = await fetch(path, init).catch(() => Promise.reject(new Error(GONE)));
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as T;
}

export function fetchOpening(): Promise<Opening> {
  return ask("opening");
}

export function fetchAnswer(edits: Edits): Promise<RenderAnswer> {
  const answer = ask<RenderAnswer>("render", { method: "POST", body: JSON.stringify(edits) });
  return answer.catch((error: unknown) => ({
    problems: [{ level: "error", message: (error as Error).message }],
  }));
}

export function fetchColor(value: string): Promise<ColorAnswer> {
  const answer = ask<ColorAnswer>(`color?value=${encodeURIComponent(value)}`);
  return answer.catch((error: unknown) => ({ error: (error as Error).message }));
}

/**
 * Gives a function to call after each change. One request is under way at a time, and its answer is dropped
 * after a newer change, so nothing stale is shown and a slow server builds up no queue.
 */
export function keepLatest<T>(ask: () => Promise<T>, show: (answer: T) => void, pauseMs: number): () => void {
  let changes = 0;
  let isAsking = false;
  let timer: number | undefined;
  const update = async (): Promise<void> => {
    if (isAsking) return;
    isAsking = true;
    const asked = changes;
    const answer = await ask().finally(() => (isAsking = false));
    if (asked === changes) show(answer);
    else schedule();
  };
  const schedule = (): void => {
    window.clearTimeout(timer);
    timer = window.setTimeout(() => void update(), pauseMs);
  };
  return () => {
    changes++;
    schedule();
  };
}
