import { isRecord } from "../collections.js";
import { codeOfLanguageName } from "./language-names.js";

/** What an option may hold. One description serves the checks, their messages and the JSON Schema. */
export interface ValueType {
  /** Completes "... must be". */
  expected: string;
  accepts: (value: unknown) => boolean;
  /** What to write in place of a refused value, where that is plain. */
  correct?: (value: unknown) => string | undefined;
  schema: object;
}

const isText = (value: unknown): boolean => typeof value === "string" && value.trim() !== "";

const text: ValueType = { expected: "text", accepts: isText, schema: { type: "string", minLength: 1 } };
const yesOrNo: ValueType = {
  expected: "true or false",
  accepts: (value) => typeof value === "boolean",
  schema: { type: "boolean" },
};
const color: ValueType = {
  expected: 'a colour, such as "gray10" or "#1A1A1A"',
  accepts: (value) =>
    isText(value) || typeof value === "number" || (Array.isArray(value) && value.length === 3),
  schema: { type: ["string", "integer", "array"], minLength: 1, minItems: 3, maxItems: 3 },
};
const length: ValueType = {
  expected: "a number of pixels, or a length such as 0.2em",
  accepts: (value) => isText(value) || typeof value === "number",
  schema: { type: ["number", "string"], minLength: 1 },
};
const digits: ValueType = {
  expected: "a whole number from 0 to 15",
  accepts: (value) => typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= 15,
  schema: { type: "integer", minimum: 0, maximum: 15 },
};
const LANGUAGE = "^[A-Za-z]{2,8}([-_][A-Za-z0-9]{1,8})*$";
const language: ValueType = {
  expected: "a language code, such as fr or pt-BR",
  accepts: (value) =>
    typeof value === "string" && new RegExp(LANGUAGE).test(value) && !codeOfLanguageName(value),
  correct: (value) => (typeof value === "string" ? codeOfLanguageName(value) : undefined),
  schema: { type: "string", pattern: LANGUAGE },
};
const rule: ValueType = {
  expected: 'a rule or { "table": ..., "rule": ... }',
  accepts: (value) =>
    isText(value) ||
    (isRecord(value) &&
      isText(value.rule) &&
      Object.entries(value).every(
        ([key, part]) => key === "rule" || (key === "table" && isText(part ?? "-")),
      )),
  schema: {
    anyOf: [
      text.schema,
      {
        type: "object",
        properties: { table: text.schema, rule: text.schema },
        required: ["rule"],
        additionalProperties: false,
      },
    ],
  },
};

const oneOf = (...choices: string[]): ValueType => ({
  expected: `one of ${choices.join(", ")}`,
  accepts: (value) => typeof value === "string" && choices.includes(value),
  schema: { enum: choices },
});

const oneOrMany = (item: ValueType): ValueType => ({
  expected: `${item.expected}, or a list of them`,
  accepts: (value) => (Array.isArray(value) ? value.every(item.accepts) : item.accepts(value)),
  schema: { anyOf: [item.schema, { type: "array", items: item.schema }] },
});

const PARAM = "^[A-Za-z.][\\w.-]*=";
const assignments = oneOrMany({
  expected: "key=value",
  accepts: (value) => typeof value === "string" && new RegExp(PARAM).test(value),
  schema: { type: "string", pattern: PARAM },
});
const params: ValueType = {
  expected: "key=value",
  accepts: (value) =>
    isRecord(value)
      ? Object.entries(value).every(
          ([key, part]) => typeof part !== "object" && assignments.accepts(`${key}=`),
        )
      : assignments.accepts(value),
  schema: {
    anyOf: [
      assignments.schema,
      { type: "object", additionalProperties: { type: ["string", "number", "boolean"] } },
    ],
  },
};

export const VALUE_TYPES = { text, yesOrNo, color, length, digits, language, rule, oneOf, oneOrMany, params };
