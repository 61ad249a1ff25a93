import { selectorParser } from "../../styling/sheets/css-libraries.js";

const HEADING_OR_CODE = /^(?:h[1-6]|pre)$/i;
/** The classes that renderers give all code. To drop one of these is to hide the code and keep its results. */
const CODE_CLASS =
  /^(?:sourceCode|cell-code|highlight|hljs|(?:language|highlight|fold)-.+|r|python|julia|sql|bash|sh|stan|js)$/;

/** The selectors of a list that ask for a heading or for code as such, as `h2.draft` and `.sourceCode` do. */
export function exactSelectors(list: string): string[] {
  const selectors = selectorParser()().astSync(list, { lossless: false }).nodes;
  return selectors
    .filter(({ nodes }) => {
      const subject = nodes.slice(nodes.findLastIndex(({ type }) => type === "combinator") + 1);
      return (
        subject.some(({ type, value }) => type === "tag" && HEADING_OR_CODE.test(value)) ||
        subject.every(
          ({ type, value = "" }) => type === "tag" || (type === "class" && CODE_CLASS.test(value)),
        )
      );
    })
    .map(String);
}
