import type { RenderAnswer, ColorAnswer, Edits, Opening } from "../protocol.js";

const GONE = "the playground has ended; copy what you want to keep, and start it again";

/** Paths are relative, so they carry the token of the page's address. */
async function ask<T>(path: string, init?: RequestInit): Promise<T> {
  const response = await fetch(path, init).catch(() => Promise.reject(new Error(GONE)));
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as T;
}

export function fetchOpening(): Promise<Opening> {
  return ask("opening");
}

export function fetchAnswer(edits: Edits): Promise<RenderAnswer> {
  return ask<RenderAnswer>("render", { method: "POST", body: JSON.stringify(edits) }).catch(
    (error: unknown) => ({
      problems: [{ level: "error", message: (error as Error).message }],
    }),
  );
}

export function fetchColor(value: string): Promise<ColorAnswer> {
  return ask<ColorAnswer>(`color?value=${encodeURIComponent(value)}`).catch((error: unknown) => ({
    error: (error as Error).message,
  }));
}
