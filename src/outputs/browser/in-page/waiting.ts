/* The functions in this folder are sent to the browser as text, so none may use anything outside itself. */

interface Libraries {
  MathJax?: { startup?: { promise?: Promise<void> }; Hub?: { Queue?: (then: () => void) => void } };
}

/** Waits until scripts stop changing the page, or for two seconds if they never do, as with a clock. */
export function untilStill(): Promise<void> {
  const [QUIET_MS, MAX_MS] = [200, 2000];
  return new Promise((resolve) => {
    const finish = (): void => {
      observer.disconnect();
      resolve();
    };
    let quiet = setTimeout(finish, QUIET_MS);
    const observer = new MutationObserver(() => {
      clearTimeout(quiet);
      quiet = setTimeout(finish, QUIET_MS);
    });
    observer.observe(document, { subtree: true, childList: true, characterData: true });
    setTimeout(finish, MAX_MS);
  });
}

/** Waits for formulas, slides, images and fonts. */
export async function untilDrawn(printsSlides: boolean): Promise<void> {
  const { MathJax } = window as Libraries;
  await MathJax?.startup?.promise?.catch(() => undefined);
  await new Promise<void>((resolve) => {
    if (MathJax?.Hub?.Queue) MathJax.Hub.Queue(resolve);
    else resolve();
  });
  const awaitsSlides = (): boolean =>
    printsSlides &&
    document.querySelector(".reveal > .slides") !== null &&
    !document.querySelector(".pdf-page");
  for (let polls = 0; awaitsSlides() && polls < 100; polls++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  await Promise.allSettled(
    Array.from(document.images, (image) => {
      image.loading = "eager";
      return image.decode();
    }),
  );
  // Forces a layout, without which the browser asks for no font.
  document.documentElement.getBoundingClientRect();
  await document.fonts.ready;
}

/** Finishes all fades. An inherited colour starts a new fade at each level of nesting, hence the rounds. */
export function finishAnimations(): void {
  for (let round = 0; round < 20; round++) {
    const running = document.getAnimations().filter(({ playState, effect, playbackRate }) => {
      const end = effect?.getComputedTiming().endTime;
      return playState === "running" && playbackRate !== 0 && Number.isFinite(end);
    });
    if (running.length === 0) return;
    for (const animation of running) animation.finish();
  }
}
