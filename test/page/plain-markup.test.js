import fc from "fast-check";
import { expect, it } from "vitest";
import { readPlainMarkup } from "../../src/page/plain-markup.ts";
import { scan } from "../../src/page/scan.ts";
import { runs } from "../support/runs.js";

const PIECES = [
  ..."<<>>//==\"\"''  \n\t-!?a1é&",
  ...`<p <P <td <svg <script <title <tmp <br <a-b </p </p> </svg> </script> <p> <svg> <b/> id=a x="y" x='>' x= x
  <!-- --> --!> <!--a--> <!doctype <!DOCTYPE\0html> <![CDATA[ ]]> <?x <?xml`.split(/\s+/),
];

function eventsOf(page, shortcut) {
  const events = [];
  const placeOf = ({ kind, start, contentStart, contentEnd, end }) => [
    kind.name,
    start,
    contentStart,
    contentEnd,
    end,
  ];
  const visitor = {
    open: (element) => events.push(["open", placeOf(element), element.attributes]),
    close: (element) => events.push(["close", placeOf(element)]),
    text: (start, end) => events.push(["text", start, end]),
    comment: (start, end) => events.push(["comment", start, end]),
    stray: (kind, start, end) => events.push(["stray", kind.name, start, end]),
  };
  scan(page, visitor, shortcut);
  return events;
}

it("the shortcut reads any page as the tokenizer does", () => {
  const text = fc
    .array(fc.constantFrom(...PIECES), { maxLength: 25, size: "max" })
    .map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(fc.record({ text, isXml: fc.boolean() }), (page) => {
      expect(eventsOf(page)).toEqual(eventsOf(page, (_, start) => start));
    }),
    runs(6000),
  );
});

it("the shortcut gets through an everyday page alone", () => {
  const text = `<!DOCTYPE html><!-- a --><p id=a class="b" title='c' hidden>d &lt; e<br/></p>`;
  const reader = new Proxy(
    { startTag: (end) => end, endTag: (_start, _nameEnd, end) => end },
    { get: (own, name) => own[name] ?? (() => undefined) },
  );
  expect(readPlainMarkup(text, 0, reader)).toBe(text.length);
});
