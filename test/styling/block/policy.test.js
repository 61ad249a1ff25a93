import { describe, expect, it } from "vitest";
import { highlight } from "../../../src/index.ts";
import { NAVY, useBrowser, WHITE } from "../../support/browser.js";
import { page } from "../../support/html.js";
import { project, tools } from "../../support/project.js";

const meta = (policy) => `<meta http-equiv="content-security-policy" content="${policy}">`;
const BODY = "<p>{#bgnavy a}</p>";

/** The head, and whether a browser then refuses the block. */
const POLICIES = [
  [meta("style-src 'nonce-abc123'"), false],
  [meta("default-src 'self' 'nonce-abc'; img-src *"), false],
  [meta("script-src 'nonce-x'; style-src 'self' 'nonce-y'") + '<script nonce="x"></script>', false],
  [meta("style-src 'nonce-a' 'nonce-b'") + meta("style-src 'nonce-b'"), false],
  [meta("default-src 'none'; style-src 'UNSAFE-INLINE'"), false],
  [meta("style-src 'none'; style-src-elem 'unsafe-inline'"), false],
  [meta("script-src 'self'"), false],
  [meta("style-src 'self'").replace("policy", "policy-report-only"), false],
  [meta("style-src 'self'"), true],
  [meta("DEFAULT-SRC *"), true],
  [meta("style-src 'unsafe-inline' 'sha256-AAAA'"), true],
  [meta("style-src 'unsafe-inline'; style-src-elem 'self'"), true],
  [meta("style-src 'nonce-a'") + meta("style-src 'nonce-b'"), true],
];

it.each(POLICIES)("warns only where the block is refused: %s", async (head, isRefused) => {
  const { html, warnings } = await highlight(page(BODY, head));
  expect(warnings.map(({ code }) => code)).toEqual(isRefused ? ["blocked-styles"] : []);
  expect((await highlight(html)).html).toBe(html);
});

it("says nothing where there is no block", async () => {
  expect((await highlight(page("a", meta("style-src 'self'")))).warnings).toEqual([]);
});

it("takes the nonce of the page's own styles, for a policy that comes in a header", async () => {
  const { html } = await highlight(page(BODY, '<link rel="stylesheet" href="a.css" nonce="n&quot;1">'));
  expect(html).toContain('<style data-highlight-html nonce="n&quot;1">');
});

describe.skipIf(!tools.chromium)("in Chromium", () => {
  const view = useBrowser();
  const shows = async (html, name = "a.html") => {
    await view.open(project({ [name]: html }).at(name));
    return (await view.paint(["a"])).a.join() === [WHITE, NAVY].join();
  };

  it.each(POLICIES)("%s is judged as the browser does", async (head, isRefused) => {
    expect(await shows((await highlight(page(BODY, head))).html)).toBe(!isRefused);
  });

  const head = meta("style-src 'self'");
  it.each([
    ["a.html", page(BODY, head).replaceAll("\n", "\r\n")],
    [
      "a.xhtml",
      `<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><head>${head.replace(">", "/>")}</head><body>${BODY}</body></html>`,
    ],
  ])("the hash in the warning lets the block through in %s", async (name, source) => {
    const options = { tags: 'b::after { content: "<" }' };
    const [hash] = /'sha256-.*'/.exec((await highlight(source, options)).warnings[0].message);
    const { html, warnings } = await highlight(source.replace("'self'", hash), options);
    expect([warnings, await shows(html, name)]).toEqual([[], true]);
  });
});
