/**
 * Gives a function to call after each change. One question is under way at a time, and an answer that a change
 * has overtaken is dropped, so nothing stale is shown and a slow server builds up no queue.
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
