import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeUtf8, encodeUtf8 } from "../../../src/base/files/utf8.ts";

const UNITS = ["a", "\0", "é", "€", "😀", "\ufeff", "\ufffd", "\ud800"];
const text = fc.string({ unit: fc.constantFrom(...UNITS) });

function strictlyDecoded(bytes) {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

it("decodes as the standard decoder does, and refuses what it refuses", () => {
  const damage = fc.uint8Array({ maxLength: 2 });
  fc.assert(
    fc.property(text, damage, text, (...parts) => {
      const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
      expect(decodeUtf8(bytes)).toBe(strictlyDecoded(bytes));
    }),
  );
});

it("encodes as Node does, and leaves earlier results alone", () => {
  fc.assert(
    fc.property(fc.array(text), (texts) => {
      expect(texts.map(encodeUtf8)).toEqual(texts.map((each) => Buffer.from(each)));
    }),
  );
});

it.each([87_381, 87_382])("loses nothing of %i wide characters, where the quick way ends", (count) => {
  expect(decodeUtf8(encodeUtf8("€".repeat(count)))).toBe("€".repeat(count));
});
