import type { Problem } from "../protocol.js";
import { create } from "./dom.js";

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
