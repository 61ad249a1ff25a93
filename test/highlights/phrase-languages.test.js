import { expect, it } from "vitest";
import { highlight } from "../../src/index.ts";
import { page } from "../support/html.js";

it.each([
  ["헤더", "헤더 헤더를 헤더에서는 헤더값 헤더가방", "[헤더] [헤더]를 [헤더]에서는 헤더값 헤더가방"],
  ["api", "API를 APIs", "[API]를 APIs"],
  ["국", "국 국가", "[국] 국가"],
  ["istek", "İstek istek İSTEK", "[İstek] [istek] [İSTEK]"],
  ["İstek", "İstek istek", "[İstek] istek"],
])("finds the phrase %s in %s", async (phrase, text, expected) => {
  const { html } = await highlight(page(`<p>${text}</p>`), { match: `"${phrase}" => #bggold` });
  expect(html.replace(/<span[^>]*>(.*?)<\/span>/g, "[$1]")).toContain(`<p>${expected}</p>`);
});
