import type { ColorAnswer, NearestName } from "../protocol.js";
import { fetchColor, keepLatest } from "./api.js";
import { chosen, find, setText } from "./dom.js";

const PAUSE_MS = 30;

const form = find("#picker", HTMLFormElement);
const wheel = find("#wheel", HTMLInputElement);
const field = find("#color", HTMLInputElement);

/** Runs the colour picker. `mark` puts a marker with this tag into the text, or says why it cannot. */
export function startPicker(mark: (tag: string) => string | undefined): void {
  const ask = (): Promise<ColorAnswer> => fetchColor(field.value.trim());
  const update = keepLatest(ask, show, PAUSE_MS);
  field.addEventListener("input", update);
  find(".choices", HTMLElement, form).addEventListener("change", update);
  wheel.addEventListener("input", () => {
    field.value = wheel.value.toUpperCase();
    update();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    // The server is asked again, since Enter may be pressed before the last answer arrives.
    void ask().then((answer) => {
      if ("spelling" in answer) {
        setText("#color-error", mark(`#${chosen("effect")}:${answer.spelling}`) ?? "");
      }
    });
  });
  update();
}

function show(answer: ColorAnswer): void {
  setText("#color-error", "error" in answer ? answer.error : "");
  find("#figures", HTMLElement).hidden = "error" in answer;
  field.ariaInvalid = String("error" in answer);
  if ("error" in answer) return;
  const { hex, rgb, css, r, page } = answer;
  wheel.value = hex.slice(0, "#RRGGBB".length);
  const isForLetters = chosen("effect") === "color";
  const { text, lc, wcag } = isForLetters ? answer.asLetters : answer;
  const nameOf = ({ name, isExact }: NearestName): string => (isExact ? name : `≈ ${name}`);
  const figures = {
    hex,
    rgb,
    css: nameOf(css),
    r: nameOf(r),
    text: isForLetters ? page : text,
    lc: lc.toFixed(1),
    wcag: `${wcag.toFixed(2)}:1`,
  };
  for (const [name, value] of Object.entries(figures)) setText(`#figure-${name}`, value);
  setText("#text-label", isForLetters ? "On the page" : "Text on it");
  const { style } = find("#swatch", HTMLElement);
  style.background = isForLetters ? page : `linear-gradient(${hex}, ${hex}) ${page}`;
  style.color = text;
}
