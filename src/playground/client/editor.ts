import type { EditorId, Problem } from "../protocol.js";
import { copyOnClick, create, find, setText } from "./dom.js";
import { markSelection } from "./marking.js";

const TEXT = { title: "Text", placeholder: "{#bggold Some words}" };
const STYLES = { title: "Styles", placeholder: "#finding { background: navy }" };
const RULES = { title: "Rules", placeholder: "p < 0.05 => #bggold" };
const MATCHES = { title: "Matches", placeholder: '"TODO", /p < \\S+/ => #bgpink' };
const LABELS: Partial<Record<EditorId, typeof TEXT>> = { text: TEXT, rules: RULES, matches: MATCHES };
/** The name by which editor.css shades the selection. */
const TO_MARK = "to-mark";

/**
 * A plain text area, so that undo, Tab and screen readers work as everywhere. An unseen copy of its lines lies
 * behind it and wraps alike; that copy shows the line numbers and marks the lines with problems.
 */
export class Editor {
  readonly element: HTMLElement;
  private readonly area: HTMLTextAreaElement;
  private readonly backdrop: HTMLElement;
  private lines: string[] = [];

  constructor(
    private readonly id: EditorId,
    value: string,
    detail: string,
    onChange: () => void,
  ) {
    const { title, placeholder } = LABELS[id] ?? STYLES;
    const template = document.importNode(find("#editor", HTMLTemplateElement).content, true);
    this.element = find("section", HTMLElement, template);
    this.element.dataset.editor = id;
    this.area = Object.assign(find("textarea", HTMLTextAreaElement, template), { id, value, placeholder });
    this.area.setSelectionRange(0, 0);
    this.area.setAttribute("aria-describedby", `${id}-problems`);
    this.backdrop = find(".lines", HTMLElement, template);
    find(".problems", HTMLElement, template).id = `${id}-problems`;
    find("label", HTMLLabelElement, template).htmlFor = id;
    setText("label b", title, template);
    setText("label span", detail, template);
    const copy = find("button", HTMLButtonElement, template);
    copy.ariaLabel = `Copy ${title.toLowerCase()}`;
    copyOnClick(copy, () => this.value);
    this.area.addEventListener("input", () => {
      this.mirror();
      onChange();
    });
    if (id === "text" && "highlights" in CSS) {
      this.area.addEventListener("blur", this.shadeSelection.bind(this));
      this.area.addEventListener("focus", () => CSS.highlights.delete(TO_MARK));
    }
    this.mirror();
  }

  get value(): string {
    return this.area.value;
  }

  showProblems(all: readonly Problem[]): void {
    const problems = all.filter(({ at }) => at?.editor === this.id);
    for (const line of this.backdrop.querySelectorAll("[class]")) line.removeAttribute("class");
    for (const { level, at } of problems) this.lineAt(at?.line ?? 1)?.classList.add(level);
    this.area.ariaInvalid = String(problems.some(({ level }) => level === "error"));
    listProblems(find(".problems", HTMLElement, this.element), problems, (line, column) => {
      this.goTo(line, column);
    });
  }

  /** Puts markers around the selected text, which stays selected. Gives the reason if that is not possible. */
  mark(tag: string, isMarkdown: boolean): string | undefined {
    const { area, value } = this;
    const selected = { start: area.selectionStart, end: area.selectionEnd };
    const marking = markSelection(value, selected, tag, isMarkdown);
    if (typeof marking === "string") return marking;
    area.focus({ preventScroll: true });
    area.setSelectionRange(marking.start, marking.end);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing newer keeps the undo history
    document.execCommand("insertText", false, marking.marked);
    area.setSelectionRange(marking.selection.start, marking.selection.end);
    return undefined;
  }

  /** A text area hides its selection while a colour is typed, so the copy behind it shows what will be marked. */
  private shadeSelection(): void {
    const pointAt = (offset: number): [Node, number] => {
      const lines = this.value.slice(0, offset).split("\n");
      const line = this.lineAt(lines.length) ?? this.backdrop;
      return [line.firstChild ?? line, lines.at(-1)?.length ?? 0];
    };
    const range = new Range();
    range.setStart(...pointAt(this.area.selectionStart));
    range.setEnd(...pointAt(this.area.selectionEnd));
    CSS.highlights.set(TO_MARK, new Highlight(range));
  }

  private goTo(line: number, column: number): void {
    const offset = this.lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(offset, offset);
    this.lineAt(line)?.scrollIntoView({ block: "nearest" });
  }

  /** A fault at the end of the styles may be placed just past their last line. */
  private lineAt(line: number): Element | null {
    return this.backdrop.children.item(Math.min(line, this.lines.length) - 1);
  }

  /** Replaces only the lines that changed, so that a long page stays quick to type in. */
  private mirror(): void {
    const [before, after] = [this.lines, this.value.split("\n")];
    const shared = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shared && before[head] === after[head]) head++;
    while (head + tail < shared && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const changed = new Range();
    changed.setStart(this.backdrop, head);
    changed.setEnd(this.backdrop, before.length - tail);
    changed.deleteContents();
    const added = new DocumentFragment();
    for (const textContent of after.slice(head, after.length - tail)) {
      added.append(create("div", { textContent }));
    }
    changed.insertNode(added);
    this.lines = after;
  }
}

type GoTo = (line: number, column: number) => void;

/** A problem with a place is a button that leads there. */
export function listProblems(list: HTMLElement, problems: readonly Problem[], goTo?: GoTo): void {
  const items = problems.map(({ level, message, at }) => {
    const entry = at
      ? create("button", { type: "button", onclick: () => goTo?.(at.line, at.column) })
      : create("div");
    const label = `${level === "error" ? "Error" : "Warning"}${at ? `, line ${at.line}` : ""}`;
    entry.append(create("b", { textContent: label }), " ", create("span", { textContent: message }));
    const item = create("li", { className: level });
    item.append(entry);
    return item;
  });
  list.replaceChildren(...items);
}
