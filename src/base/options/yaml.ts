import type { Document } from "yaml";
import { HighlightError, messageOf, type Place } from "../diagnostics.js";
import { load } from "../lazy.js";
import { createLocator, type Locate } from "../positions.js";
import { isSwitchOption } from "./catalog.js";

export const yaml = load("yaml") as typeof import("yaml");

export interface ParsedYaml {
  values: unknown;
  document: Document;
  locate: Locate;
}

/** Parses YAML that begins at `origin` in its file. YAML tags run no code. */
export function parseYaml(text: string, origin: Place): ParsedYaml {
  const locateInText = createLocator(text);
  const locate: Locate = (offset) => {
    const { line, column } = locateInText(offset);
    return { file: origin.file, line: origin.line + line - 1, column };
  };
  const fail = (reason: string, offset: number): never => {
    throw new HighlightError("invalid-yaml", `this is not valid YAML: ${reason}`, locate(offset));
  };
  // The parser does not take a lone carriage return for a line end.
  const document = yaml.parseDocument(text.replace(/\r(?!\n)/g, "\n"), {
    prettyErrors: false,
    logLevel: "error",
  });
  const [error] = document.errors;
  if (error) fail(error.message, Math.min(error.pos[0], text.trimEnd().length));
  yaml.visit(document, {
    Pair(_, { key, value }) {
      // R users write `toc: yes`, as YAML 1.1 allowed. Only switches read so: `lang: no` stays Norwegian.
      const isSwitch = yaml.isScalar(key) && typeof key.value === "string" && isSwitchOption(key.value);
      if (isSwitch && yaml.isScalar(value) && /^(?:yes|no)$/i.test(value.source ?? "")) {
        value.value = /^y/i.test(value.source ?? "");
      }
    },
    Scalar(_, { type, source = "", range }) {
      // Left alone, `n > 3 => .warn #bgred` would quietly lose its last tag.
      if (type !== "PLAIN" || !source.includes("=>") || !range) return;
      const [, end] = range;
      if (!/^[ \t]+#\S/.test(text.slice(end, end + 80))) return;
      const reason = "YAML takes this # for a comment; put the rule in quotes";
      throw new HighlightError("invalid-yaml", reason, locate(text.indexOf("#", end)));
    },
  });
  try {
    return { values: document.toJS(), document, locate };
  } catch (cause) {
    return fail(messageOf(cause), 0);
  }
}
