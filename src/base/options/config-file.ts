import path from "node:path";
import { isRecord } from "../collections.js";
import { HighlightError, type Place, spelledOut } from "../diagnostics.js";
import { readTextFile } from "../files/read.js";
import { createLocator } from "../positions.js";
import { checkOptions } from "./check.js";
import { resolvePaths } from "./option-paths.js";
import type { RunOptions } from "./options.js";

/** A config file is data, in JSON or YAML. Nothing in it is run. */
export async function readConfig(file: string): Promise<RunOptions> {
  if (!/\.(?:json|ya?ml)$/i.test(file)) {
    throw new HighlightError("invalid-config", "a config file must be .json or .yaml", { file });
  }
  const text = readTextFile(file);
  const values = /\.json$/i.test(file) ? await parseJson(text, file) : await parseYaml(text, file);
  if (isRecord(values)) delete values.$schema;
  const placeOf = (key?: string): { file: string } => {
    const offset = key === undefined ? -1 : offsetOfKey(text, key);
    return { file, ...(offset < 0 ? {} : createLocator(text)(offset)) };
  };
  return resolvePaths(checkOptions(values ?? {}, "command", { placeOf }), path.dirname(file));
}

async function parseYaml(text: string, file: string): Promise<unknown> {
  return (await import("./yaml.js")).parseYaml(text, { file, line: 1, column: 1 }).values;
}

async function parseJson(text: string, file: string): Promise<unknown> {
  try {
    return text.trim() === "" ? {} : JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    // Where V8 names no position, the YAML parser, which reads JSON too, often can.
    const { line, column } =
      position === undefined ? await yamlFaultIn(text, file) : createLocator(text)(Number(position));
    const reason = message.replace(/ in JSON at position.*|, (?:\.\.\.)?".*/s, "");
    throw new HighlightError("invalid-config", `this is not valid JSON: ${reason}`, { file, line, column });
  }
}

function yamlFaultIn(text: string, file: string): Promise<Partial<Place>> {
  return parseYaml(text, file).then(
    () => ({}),
    (fault: unknown) => fault as Partial<Place>,
  );
}

function offsetOfKey(text: string, key: string): number {
  const literal = key.replace(/\W/g, spelledOut);
  return text.search(new RegExp(`(?<![\\w-])["']?${literal}["']?\\s*:`));
}
