import type { Edits, Recipe, RenderAnswer } from "../protocol.js";
import { fetchAnswer, fetchOpening, keepLatest } from "./api.js";
import { copyOnClick, find, setText } from "./dom.js";
import { Editor, listProblems } from "./editor.js";
import { startPicker } from "./picker.js";
import { PreviewFrame } from "./preview.js";

const TYPING_PAUSE_MS = 120;
const SLOW_AFTER_MS = 1000;

const { edits: original, textName, styleNames, notice, isMarkdown } = await fetchOpening();
const preview = new PreviewFrame();
const status = find("#status", HTMLElement);
let slowTimer: number | undefined;
const render = keepLatest(() => fetchAnswer(currentEdits()), show, TYPING_PAUSE_MS);

const text = new Editor("text", original.text, textName, update);
const styles = original.styles.map(
  (value, index) => new Editor(`styles-${index}`, value, styleNames[index] ?? "", update),
);
const rules = new Editor("rules", original.rules, "one a line", update);
const matches = new Editor("matches", original.matches, "one a line", update);

function currentEdits(): Edits {
  return {
    text: text.value,
    styles: styles.map(({ value }) => value),
    rules: rules.value,
    matches: matches.value,
  };
}

function update(): void {
  status.dataset.state = "busy";
  window.clearTimeout(slowTimer);
  slowTimer = window.setTimeout(setText, SLOW_AFTER_MS, "#status", "Rendering…");
  render();
}

function show({ problems, result }: RenderAnswer): void {
  window.clearTimeout(slowTimer);
  for (const editor of [text, ...styles, rules, matches]) editor.showProblems(problems);
  const unplaced = problems.filter(({ at }) => !at);
  listProblems(find("#other-problems", HTMLElement), unplaced);
  status.dataset.state = !result ? "error" : problems.length > 0 ? "warning" : "fine";
  if (!result) {
    setText("#status", "Not updated, because of an error");
    return;
  }
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const warnings = problems.length > 0 ? `, ${counted(problems.length, "warning")}` : "";
  setText("#status", counted(result.tagged, "tag") + warnings);
  preview.show(result.previewPath);
  showRecipe(result.recipe);
}

function showRecipe({ unsaved, command, configName, config, configCommand }: Recipe): void {
  const notes = [
    unsaved.length > 0 && `First copy from the editors into ${unsaved.join(" and ")}.`,
    command === undefined && "These options cannot be given as flags, so use the config file.",
    configCommand === undefined &&
      "The front matter wins over that file, so move the styles, rules and matches there.",
  ];
  setText("#recipe-note", notes.filter(Boolean).join(" "));
  setText("#command", command ?? "");
  if (command === undefined) find("#recipe details", HTMLDetailsElement).open = true;
  setText("#config-name", configName);
  setText("#config", config);
  setText("#config-command", configCommand ?? "");
}

document.title = `${textName} – highlight-html playground`;
setText("#notice", notice ?? "");
find("#picker", HTMLElement).before(text.element);
find("#editors", HTMLElement).append(...styles.map(({ element }) => element), rules.element, matches.element);
startPicker((tag) => text.mark(tag, isMarkdown));
for (const snippet of document.querySelectorAll(".snippet")) {
  const code = find("pre", HTMLElement, snippet);
  copyOnClick(find("button", HTMLButtonElement, snippet), () => code.textContent);
}
// The editors hold the only copy of what was typed.
addEventListener("beforeunload", (event) => {
  if (JSON.stringify(currentEdits()) !== JSON.stringify(original)) event.preventDefault();
});
update();
