import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { applyEdits, offsetsBefore } from "../../src/page/edits.ts";
import { createLocator } from "../../src/base/positions.ts";
import { scan } from "../../src/page/scan.ts";
import { nodesOf } from "../support/html.js";

/** Elements that a browser adds unasked, and the scan does not. */
const IMPLIED = new Set(["html", "head", "body", "tbody"]);
const pathOf = (names, text) => `${names.filter((name) => !IMPLIED.has(name)).join(">")}:${text}`;

function scannedPaths(text) {
  const paths = [];
  const names = (element) => (element ? [...names(element.parent), element.kind.name] : []);
  scan(
    { text, isXml: false },
    {
      open() {},
      close() {},
      text: (start, end, parent) => paths.push(pathOf(names(parent), text.slice(start, end))),
    },
  );
  return paths;
}

function browserPaths(html) {
  const names = (node) => (node?.tagName ? [...names(node.parentNode), node.tagName.toLowerCase()] : []);
  return nodesOf(html).flatMap((node) =>
    node.nodeName === "#text" ? pathOf(names(node.parentNode), node.value) : [],
  );
}

describe("the scan puts text where a browser does", () => {
  it.each([
    "<p>a<p>b<div>c</div>d",
    "<p><span>a<div>b</div>c",
    "<table><tr><td><p>1<td><span>2<th>3<tr><td>4</table>5",
    "<table><caption>c<colgroup><col><thead><tr><th>h<tbody><tr><td>1<tfoot><tr><td>2</table>",
    "<table><tr><td><table><tr><td>1</table>2<td>3</table>",
    "<div><table><tr><td>1</div><td>2</table>3</div>",
    "<ul><li><p>a<li>b<ul><li>c</ul>d<li>e</ul>",
    "<dl><dt>a<dd>b<dt>c</dl>",
    "<h1>a<h2>b</h1>c",
    "<select><optgroup><option>a<option>b<optgroup><option>c</select>d",
    "<ruby>a<rp>(<rt>b<rp>)</ruby>c",
    "<a href=x>a<a href=y>b</a>c",
    "<svg><title>a</title><style>b</style><path/><foreignObject><p>c</p></foreignObject></svg>d",
    "<svg><g><p>a",
    "<p><svg><foreignObject><div>a</div></foreignObject><path/><text>b</text></svg>c</p>d",
    "<ul><li><svg><desc><li>a</li></desc><text>b</text></svg>c</ul>",
    "<p><math><mtext><p>a</p></mtext><mi>b</mi></math>c",
    "<div><svg><foreignObject><span></div>a</span></foreignObject></svg>b</div>",
    "<p><svg><foreignObject></svg>a",
    "<p>a <ms>b</p>c",
    "<!--x--!><p>a</p><!--!><p>hidden--><p>b",
    "<p><script>a</script/>b</p/x>c",
    "<![CDATA[ x ><p>a</p>]]><p>b",
    "<svg><![CDATA[]]><style></style></svg><p>a",
    "<math><mi>x</mi><mspace/><mo>=</mo></math>y",
    "<p>a<script>if (a<b) '</p>'</script>b",
    "<script><!-- <script> </script> <p>a --></script><p>b",
    "<script><!--> <script> </script><p>b",
    "<p><script/>a<b>b</script>c",
    "<p><iframe><b>a</b></iframe>b<textarea><i>c</textarea>d",
    "<p>/<tmp>a<b>b</b>",
    "<p>a < b <3 <#c",
    "<p>a</ p>b",
    "<p>a<b class=",
    "<title>a<b></title><p>c",
    "<body><p>a</p><html><body><p>b</p></body></html><p>c</p></body>",
  ])("%s", (html) => {
    const joined = (paths) => paths.join("|").replace(/([^|:]*):([^|]*)\|\1:/g, "$1:$2");
    expect(joined(scannedPaths(`<!doctype html>${html}`))).toBe(
      joined(browserPaths(`<!doctype html>${html}`)),
    );
  });
});

it("maps every untouched character back to where it was", () => {
  const step = fc.record({ gap: fc.nat(3), length: fc.nat(3), text: fc.stringMatching(/^_{0,3}$/) });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 4 }), (steps) => {
      const source = "abcdefghijklmnopqrstuvwxyz";
      let cursor = 0;
      const edits = steps.map(({ gap, length, text }) => ({
        start: (cursor += gap),
        end: (cursor += length),
        text,
      }));
      [...applyEdits(source, edits)].forEach((character, offset) => {
        if (character !== "_") expect(source[offsetsBefore(edits)(offset)]).toBe(character);
      });
    }),
  );
});

it("refuses edits that overlap", () => {
  const edits = [
    { start: 0, end: 2, text: "" },
    { start: 1, end: 3, text: "" },
  ];
  expect(() => applyEdits("abc", edits)).toThrow(/overlap/);
});

it("counts lines with any line end, and columns after a byte order mark", () => {
  const text = "\uFEFFa\r\nb\rc\n d";
  const places = ["d", "a", "b", "c"].map((letter) => createLocator(text)(text.indexOf(letter)));
  expect(places.map(({ line, column }) => `${line}:${column}`)).toEqual(["4:2", "1:1", "2:1", "3:1"]);
});
