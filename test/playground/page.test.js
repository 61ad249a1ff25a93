import { chromium } from "playwright-core";
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { connect } from "../support/playground.js";
import { project, tools } from "../support/project.js";

describe.runIf(tools.chromium)("the playground in Chromium", () => {
  let browser, server, tab;
  beforeAll(async () => {
    const site = project({ "a.html": "<p id=a>Start</p>", "print.css": "#a { color: rgb(0, 0, 3) }" });
    server = await connect(site.start(["a.html", "--playground"]));
    browser = await chromium.launch({ executablePath: tools.chromium });
  });
  afterAll(async () => {
    server?.child.kill();
    await browser?.close();
  });
  beforeEach(async () => {
    await tab?.close();
    tab = await browser.newPage({ colorScheme: "dark" });
    await tab.goto(server.address);
    await tab.locator("iframe.shown").waitFor();
  });

  const soon = (read) => expect.poll(read, { timeout: 20_000 });
  const styleOf = (selector, property) =>
    tab.evaluate(
      ([selector, property]) => {
        const element = document.querySelector("iframe.shown").contentDocument.querySelector(selector);
        return element && getComputedStyle(element)[property];
      },
      [selector, property],
    );
  const isInPreview = (selector) =>
    tab.evaluate((selector) => {
      const frame = document.querySelector("iframe.shown");
      const box = frame.contentDocument.querySelector(selector)?.getBoundingClientRect();
      return box?.top >= 0 && box.bottom <= frame.clientHeight;
    }, selector);
  const choose = (name) => tab.getByRole("radio", { name }).check();

  it("shows what is typed, marks a selection in a picked colour, and undoes that", async () => {
    await tab.fill("#text", "<p>");
    await tab.keyboard.type("some words");
    for (let count = 0; count < " words".length; count++) await tab.keyboard.press("Shift+ArrowLeft");
    await tab.getByLabel("Pick a colour").fill("#000080");
    await soon(() => tab.locator("#figures dd").allTextContents()).toEqual([
      ...["#000080", "0, 0, 128", "navy", "navy", "#FFFFFF"],
      expect.stringMatching(/^\d+\.\d$/),
      expect.stringMatching(/^16\.\d\d:1$/),
    ]);
    await tab.getByRole("button", { name: "Mark selection" }).press("Enter");
    await soon(() => styleOf("p span", "backgroundColor")).toBe("rgb(0, 0, 128)");
    expect(await tab.inputValue("#text")).toBe("<p>some {#bg:#000080 words}");
    await tab.keyboard.press("ControlOrMeta+z");
    expect(await tab.inputValue("#text")).toBe("<p>some words");
    await soon(() => styleOf("p span", "color")).toBeNull();
  });

  it("keeps the preview and its scroll position through a broken edit, and leads to the line", async () => {
    await tab.fill("#text", `<!doctype html><p>{#x a}${"<p>more".repeat(200)}`);
    await tab.fill("#styles-0", "#x { background: red }");
    await soon(() => styleOf("#x", "backgroundColor")).toBe("rgb(255, 0, 0)");
    await tab.locator("iframe.shown").evaluate((frame) => frame.contentWindow.scrollTo(0, 700));
    await tab.fill("#styles-0", "#x {\n  background: $none }");
    await tab.locator(".lines .error").waitFor();
    await tab.keyboard.press("Tab");
    await tab.keyboard.press("Enter");
    expect(
      await tab.evaluate(() => [document.activeElement.id, document.activeElement.selectionStart]),
    ).toEqual(["styles-0", 19]);
    expect(await styleOf("#x", "backgroundColor")).toBe("rgb(255, 0, 0)");
    await tab.fill("#styles-0", "#x { background: blue }");
    await soon(() => styleOf("#x", "backgroundColor")).toBe("rgb(0, 0, 255)");
    expect(await tab.locator("iframe.shown").evaluate((frame) => frame.contentWindow.scrollY)).toBe(700);
  });

  it("applies the page's own dark and print rules, and runs none of its scripts", async () => {
    const head = `<style>
      #a { color: rgb(0, 0, 1); background: pink }
      @media (prefers-color-scheme: dark) { body { color: white } #a { color: rgb(0, 0, 2) } }
    </style><link rel=stylesheet media=print href=print.css><script>parent.document.title = "ran"</script>`;
    await tab.fill("#text", `${head}<p id=a>a {#bgnavy b}`);
    await soon(() => styleOf("#a", "color")).toBe("rgb(0, 0, 1)");
    await choose("Dark");
    await soon(() => styleOf("#a", "color")).toBe("rgb(0, 0, 2)");
    await choose("Print");
    await soon(() => styleOf("#a", "color")).toBe("rgb(0, 0, 3)");
    expect(await styleOf("#a", "backgroundColor")).toBe("rgba(0, 0, 0, 0)");
    expect(await styleOf("#a span", "backgroundColor")).toBe("rgb(0, 0, 128)");
    expect(await tab.title()).not.toBe("ran");
  });

  it("uses a theme's dark switch, and else a plain dark ground", async () => {
    await choose("Dark");
    await soon(() => styleOf("body", "backgroundColor")).toBe("rgb(27, 27, 31)");
    await tab.fill(
      "#text",
      "<style>[data-bs-theme=dark] body { color: white; background: black }</style><p>a",
    );
    await soon(() => styleOf("body", "backgroundColor")).toBe("rgb(0, 0, 0)");
  });

  it("gives a plain dark page light text, but leaves tags and fills to their own rules", async () => {
    await tab.fill("#styles-0", ".k { color: #111 !important } .f { background: gold }");
    await tab.fill("#text", "<style>h1 { color: #222; background: #eee }</style><h1>a</h1><p>{.k b} {.f c}");
    await choose("Dark");
    await soon(() => styleOf("h1", "color")).toBe("rgb(223, 223, 214)");
    expect(await styleOf("h1", "backgroundColor")).toBe("rgba(0, 0, 0, 0)");
    expect([await styleOf(".k", "color"), await styleOf(".f", "color")]).toEqual([
      "rgb(17, 17, 17)",
      "rgb(0, 0, 0)",
    ]);
  });

  it("gives the contrast of letters on the page", async () => {
    await tab.fill("#color", "yellow");
    await choose("Letters");
    await soon(() => tab.locator("#figure-wcag").textContent()).toBe("1.07:1");
  });

  it("never shows an answer that typing has overtaken", async () => {
    const held = [];
    await tab.route("**/render", (route) => held.push(route));
    await tab.fill("#text", "{#bgred old}");
    await soon(() => held.length).toBe(1);
    await tab.fill("#text", "{#bgred new} {#bgred words}");
    await held[0].continue();
    await soon(() => held.length).toBe(2);
    expect(await tab.textContent("#status")).toBe("0 tags");
    await held[1].continue();
    await soon(() => tab.textContent("#status")).toBe("2 tags");
  });

  it("marks one word of a long page, and scrolls the preview to it", async () => {
    const before = `<!doctype html>${"<p>more\n".repeat(200)}<p>`;
    await tab.fill("#text", `${before}last`);
    await tab.fill("#color", "plum");
    await tab.getByRole("button", { name: "Mark selection" }).click();
    await soon(() => tab.inputValue("#text")).toBe(`${before}{#bg:plum last}`);
    await soon(() => isInPreview("p span")).toBe(true);
  });

  it("has the tour's table and a rule's whole error in view on a laptop", async () => {
    const tour = await connect(project().start(["--playground"]));
    onTestFinished(() => tour.child.kill());
    await tab.setViewportSize({ width: 1366, height: 700 });
    await tab.goto(tour.address);
    await tab.locator("iframe.shown").waitFor();
    await tab.fill("#rules", "p < 0,05 => #bggold");
    const { y, height } = await tab.locator("#rules-problems li").boundingBox();
    const list = await tab.locator("#rules-problems").boundingBox();
    expect(y + height).toBeLessThanOrEqual(Math.min(700, list.y + list.height));
    expect(await isInPreview("table")).toBe(true);
  });

  it("fits a narrow window", async () => {
    await tab.setViewportSize({ width: 400, height: 700 });
    expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
  });
});
