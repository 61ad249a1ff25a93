import type { Recipe } from "../protocol.js";
import { copyOnClick } from "./copy.js";
import { find, setText } from "./dom.js";

export function startRecipe(): void {
  for (const snippet of Array.from(document.querySelectorAll(".snippet"))) {
    copyOnClick(
      find("button", HTMLButtonElement, snippet),
      () => find("pre", HTMLElement, snippet).textContent,
    );
  }
}

export function showRecipe({ unsaved, command, configName, config, configCommand }: Recipe): void {
  const notes = [
    unsaved.length > 0 && `First copy from the editors into ${unsaved.join(" and ")}.`,
    command === undefined && "Rules for some tables only need the config file.",
    configCommand === undefined && "The front matter wins over that file, so move the rules there.",
  ];
  setText("#recipe-note", notes.filter(Boolean).join(" "));
  setText("#command", command ?? "");
  setText("#config-name", configName);
  setText("#config", config);
  setText("#config-command", configCommand ?? "");
}
