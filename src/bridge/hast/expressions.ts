import type { JsxAttribute } from "./hast-nodes.js";

/* JavaScript for the attributes of JSX elements. MDX compiles the ESTree and ignores the text. */

type Value = Exclude<JsxAttribute["value"], string | null | undefined>;

const literal = (value: string): object => ({ type: "Literal", value });

function asValue(text: string, expression: object): Value {
  const body = [{ type: "ExpressionStatement", expression }];
  return {
    type: "mdxJsxAttributeValueExpression",
    value: text,
    data: { estree: { type: "Program", sourceType: "module", body } },
  };
}

/** `{ key: "text" }` */
export function objectWith(key: string, text: string): Value {
  const properties = [{ type: "Property", kind: "init", key: literal(key), value: literal(text) }];
  return asValue(JSON.stringify({ [key]: text }), { type: "ObjectExpression", properties });
}

/** `(value || "") + "suffix"` */
export function withSuffix({ value, data }: Value, suffix: string): Value {
  const program = data?.estree as { body: { expression: object }[] } | undefined;
  const own = program?.body[0]?.expression ?? literal("");
  return asValue(`((${value}) || "") + ${JSON.stringify(suffix)}`, {
    type: "BinaryExpression",
    operator: "+",
    left: { type: "LogicalExpression", operator: "||", left: own, right: literal("") },
    right: literal(suffix),
  });
}
