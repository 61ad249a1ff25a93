import type { RenderAnswer, Edits } from "../protocol.js";
import { fetchAnswer, fetchOpening } from "./api.js";
import { find, setText } from "./dom.js";
import { Editor } from "./editor.js";
import { keepLatest } from "./latest.js";
import { startPicker } from "./picker.js";
import { PreviewFrame } from "./preview.js";
import { listProblems } from "./problem-list.js";
import { showRecipe, startRecipe } from "./recipe-panel.js";

const TYPING_PAUSE_MS = 120;
const SLOW_AFTER_MS = 1000;

const { edits: original, textName, styleNames, notice, isMarkdown } = await fetchOpening();
const preview = new PreviewFrame();
const status = find("#status", HTMLElement);
let slowTimer: number | undefined;
const render = keepLatest(() => fetchAnswer(currentEdits()), show, TYPING_PAUSE_MS);

const text = new Editor(
  { id: "text", title: "Text", detail: textName, value: original.text, placeholder: "{#bggold Some words}" },
  update,
);
const styles = original.styles.map(
  (value, index) =>
    new Editor(
      {
        id: `styles-${index}`,
        title: "Styles",
        detail: styleNames[index] ?? "",
        value,
        placeholder: "#finding { background: navy }",
      },
      update,
    ),
);
const rules = new Editor(
  {
    id: "rules",
    title: "Rules",
    detail: "one a line",
    value: original.rules,
    placeholder: "p < 0.05 => #bggold",
  },
  update,
);

function currentEdits(): Edits {
  return { text: text.value, styles: styles.map(({ value }) => value), rules: rules.value };
}

function update(): void {
  status.dataset.state = "busy";
  window.clearTimeout(slowTimer);
  slowTimer = window.setTimeout(setText, SLOW_AFTER_MS, "#status", "Rendering…");
  render();
}

function show({ problems, result }: RenderAnswer): void {
  window.clearTimeout(slowTimer);
  for (const editor of [text, ...styles, rules]) editor.showProblems(problems);
  listProblems(
    find("#other-problems", HTMLElement),
    problems.filter(({ at }) => !at),
  );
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

document.title = `${textName} – highlight-html playground`;
setText("#notice", notice ?? "");
find("#picker", HTMLElement).before(text.element);
find("#editors", HTMLElement).append(...styles.map(({ element }) => element), rules.element);
startPicker((tag) => text.mark(tag, isMarkdown));
startRecipe();
// The editors hold the only copy of what was typed.
addEventListener("beforeunload", (event) => {
  if (JSON.stringify(currentEdits()) !== JSON.stringify(original)) event.preventDefault();
});
update();
