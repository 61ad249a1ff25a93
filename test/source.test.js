import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { ROOT } from "./support/project.js";

/* What must hold of src/ as a whole. TypeScript's own checker reads it, so no way of writing hides a name. */

const SOURCE = path.join(ROOT, "src");
const { config } = ts.readConfigFile(path.join(ROOT, "tsconfig.json"), ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
const program = ts.createProgram(fileNames, options);
const checker = program.getTypeChecker();
const files = fileNames.map((name) => program.getSourceFile(name));
const fileOf = (node) => path.relative(SOURCE, node.getSourceFile().fileName);

/** Of `[name, place]` pairs, each name that has several places. */
function repeated(pairs) {
  const places = new Map();
  for (const [name, place] of pairs) places.set(name, new Set(places.get(name)).add(place));
  return [...places].filter(([, found]) => found.size > 1).map(([name, found]) => [name, ...found]);
}

it("no two files and no two folders have one name", () => {
  const entries = fs.readdirSync(SOURCE, { recursive: true });
  expect(entries).toContain("pipeline.ts");
  expect(repeated(entries.map((entry) => [path.basename(entry), entry]))).toEqual([]);
});

it("no exported name has two meanings", () => {
  const exported = files
    .flatMap((file) => checker.getSymbolAtLocation(file) ?? [])
    .flatMap((module) => checker.getExportsOfModule(module))
    // A host or Node's start-up script fixes these two names.
    .filter(({ name }) => name !== "default" && name !== "main")
    .map((symbol) => {
      const original = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return [symbol.name, fileOf(original.declarations[0])];
    });
  expect(exported).toContainEqual(["highlight", "library.ts"]);
  expect(repeated(exported)).toEqual([]);
});

it("each folder of tests has the name of a folder in src/", () => {
  const foldersIn = (folder) =>
    fs
      .readdirSync(folder, { withFileTypes: true })
      .flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  const own = [...foldersIn(SOURCE), "fixtures", "support"];
  expect(foldersIn(import.meta.dirname).filter((name) => !own.includes(name))).toEqual([]);
});

/** Whether a function may make a warning. One that gives an error, text or a boolean, as for a language's code, does not. */
function mayWarn(signature) {
  const result = signature.getReturnType().getNonNullableType();
  return (
    !result.getProperty("stack") && !(result.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.BooleanLike))
  );
}

/** Every expression that is put into a property or parameter named `code`, which is the only way into a warning. */
function* codesIn(node) {
  if (node.name?.text === "code" && !ts.isVariableDeclaration(node)) {
    if (ts.isShorthandPropertyAssignment(node)) yield node.name;
    else if (node.initializer) yield node.initializer;
    else if (ts.isAssignmentExpression(node.parent) && node.parent.left === node) yield node.parent.right;
  }
  if (ts.isCallOrNewExpression(node) && node.arguments?.length > 0) {
    const callee = checker.getTypeAtLocation(node.expression).getNonNullableType();
    for (const signature of [...callee.getCallSignatures(), ...callee.getConstructSignatures()]) {
      const argument = node.arguments[signature.parameters.findIndex(({ name }) => name === "code")];
      if (argument && mayWarn(signature)) yield argument;
    }
  }
  for (const child of node.getChildren()) yield* codesIn(child);
}

/** Whether an expression only hands on a property or parameter named `code`, whose values are found where they are put in. */
function isHandedOn(node) {
  if (ts.isPropertyAccessExpression(node)) return node.name.text === "code";
  const variable = node.text === "code" && checker.resolveName("code", node, ts.SymbolFlags.Value, false);
  return Boolean(variable) && !ts.isVariableDeclaration(variable.valueDeclaration);
}

/** Codes of errors that are written like a warning's, and the `code` of a `vm.Script`. */
const ERROR_CODES = ["work()", "invalid-match", "invalid-rule", "runaway-match", "ELOOP", "internal-error"];

it("the manual lists exactly the warning codes of the source", () => {
  const codes = new Set();
  for (const node of files.flatMap((file) => [...codesIn(file)])) {
    const type = checker.getTypeAtLocation(node);
    for (const each of type.isUnion() ? type.types : [type]) {
      if (each.isStringLiteral()) codes.add(each.value);
      else if (each.flags & ts.TypeFlags.StringLike && !isHandedOn(node)) {
        codes.add(`${fileOf(node)} computes the code ${node.getText()}; write it as a literal`);
      }
    }
  }
  const manual = fs.readFileSync(path.join(ROOT, "docs", "command-line.md"), "utf8");
  const [table] = /^\| Warning [^]*?\n\n/m.exec(manual);
  const listed = table.match(/^\|[^|]*/gm).flatMap((cell) => cell.match(/(?<=`)[\w-]+(?=`)/g) ?? []);
  expect([...codes].filter((code) => !ERROR_CODES.includes(code)).sort()).toEqual(listed.sort());
});
