const WORDS =
  "the of mean weight feed trial group was larger than expected café in each and were measured – after six weeks".split(
    " ",
  );

/** Numbers and words from a fixed seed, so that every run measures the same bytes. */
export function seeded(seed) {
  let state = seed;
  const random = (below) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * below);
  const words = (count) => Array.from({ length: count }, () => WORDS[random(WORDS.length)]).join(" ");
  return { random, words };
}
