// Two versions of a book, for --since.
import { seeded } from "./random.js";

const SYLLABLES = "ba be ci da el fo ge hi in ju ka lo me nu or pa qui re so ta un ve wi xa yo ze".split(" ");

/** Words as unevenly spread as a language's: a few are everywhere, and most are rare. */
function wordMaker(seed) {
  const { random } = seeded(seed);
  const spell = (rank) => SYLLABLES[rank % 26] + (rank >= 26 ? spell(Math.floor(rank / 26)) : "");
  return () => spell(Math.floor(20_000 ** (random(1e6) / 1e6)));
}

/** A book of paragraphs of 80 words. `changed` is the share of its words that are replaced, dropped or new. */
export function makeBook(wordCount, { seed = 1, changed = 0 } = {}) {
  const [word, otherWord, { random }] = [wordMaker(seed), wordMaker(seed + 100), seeded(7)];
  const edited = (text) =>
    random(1e4) < changed * 1e4 ? [otherWord(), "", `${text} ${otherWord()}`][random(3)] : text;
  const sentence = () => `The ${Array.from({ length: 15 }, () => edited(word())).join(" ")}.`;
  const paragraph = (_, index) =>
    `${index % 20 === 0 ? `<h2>${word()} ${word()}</h2>\n` : ""}<p>${Array.from({ length: 5 }, sentence).join("\n")}</p>\n`;
  const body = Array.from({ length: wordCount / 80 }, paragraph).join("");
  return {
    html: `<!DOCTYPE html>\n<html lang="en">\n<head><title>Book</title></head>\n<body>\n${body}</body>\n</html>\n`,
    tags: 0,
  };
}
