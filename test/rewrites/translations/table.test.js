import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cellOf, DELIMITERS, textOf, writeCsv } from "../../../src/rewrites/translations/table/csv.ts";
import { readTable } from "../../../src/rewrites/translations/table/read-table.ts";
import { project } from "../../support/project.js";
import { translate } from "./support.js";

describe("reading", () => {
  it.each([
    ["semicolons in windows-1252", Buffer.from("EN;FR\r\n\r\n;\r\nA day;\xc9t\xe9\r\n", "latin1")],
    ["tabs in UTF-16", Buffer.from("\uFEFFen\tfr\r\nA day\tÉté", "utf16le")],
    ["a sep= line", "\uFEFFsep=;\nen;fr\nA day;Été"],
    ["a title and other columns", "Report,,,\n\nid,en,Notes,fr_FR\n1,A day,x,Été"],
    ["unseen differences", 'en, Fr \r"A\u00A0\nday ",E\u0301te\u0301'],
    ["the target first", "fr,en\nÉté,A day"],
    ["an exact column beside a regional one", "en,fr-CA,fr\nA day,Hiver,Été"],
    ["a space before a quote", 'en, fr\nA day, "Été" '],
    ["a space before a quote, with tabs", 'en\tnotes\tfr\n "A day"\t\t "Été"'],
    ["row numbers under No", "No,en,fr\n1,A day,Été"],
    ["keys under Nr and ID", "Nr;ID;en;fr\nA-1;intro;A day;Été"],
    ["an empty No", "No,en,fr\n,A day,Été"],
    ["a Norwegian source", "no,en,fr\nA day,Other,Été"],
    ["languages by name", "English,Français\nA day,Été"],
    ["a code beside a name", "en,French,fr\nA day,Hiver,Été"],
    ["a note of several lines", 'en,fr,notes\nA day,Été,"Ask Jo,\nor see 3,4, then\nthe rest, too"'],
    ["a spreadsheet's cell of several lines", 'en,fr,notes\r\nA day,Été,"a,b\nc,d"\r\n'],
    [
      "Western columns and foreign names in windows-1252",
      Buffer.from(
        "en;fr;de;pl;notes\nA day;\xc9t\xe9;Gr\xfc\xdfe;;se\xf1or\n\x8akoda;\x93\x8akoda\x94 \x96 5 m\xb2",
        "latin1",
      ),
    ],
    ["an empty repeat", "en,fr\nA day,\nA day,Été\nA day,Été"],
  ])("%s", async (_, table) => {
    expect(await translate("<p>A day", table)).toMatchObject({ html: "<p>Été", codes: [] });
  });

  it("takes the page's language for the source", async () => {
    expect((await translate("<html lang=de-AT><p>Tag", "en,de,fr\nDay,Tag,Jour")).html).toContain("Jour");
  });

  it.each([
    ["en,fr\na,b\na,c", "fr", "conflicting-translation"],
    ["en,fr\na,b, c", "fr", "broken-translation"],
    [Buffer.from("en,pl\na,\xb3", "latin1"), "pl", "doubtful-encoding"],
  ])("warns of %j", async (table, lang, code) => {
    expect((await translate("<p>a", table, { lang })).codes).toEqual([code]);
  });

  it.each([
    ["No,en,no\n1,A day,En dag", "no"],
    ["en,No\nA day,En dag", "no"],
    ["Id,en,id\n1,A day,En dag", "id"],
  ])("finds the language beside the numbers in %j", async (table, lang) => {
    expect(await translate("<p>A day", table, { lang })).toMatchObject({ html: "<p>En dag", codes: [] });
  });

  it.each([
    ...["#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#N/A", "#¿NOMBRE?", "#ИМЯ?", "#NV", "Err:510"].map(
      (text) => [text, "fr"],
    ),
    ["????", "fr"],
    ["Ã©tÃ©", "fr"],
    ["tr?s bien", "fr"],
    ["?????? R", "ru"],
    ["Cze??", "pl"],
    ["To si? uda", "pl"],
  ])("does not publish %s", async (text, lang) => {
    const { html, codes } = await translate("<p>A day", `en,${lang}\nA day,${text}`, { lang });
    expect([html.replace(/<.*?>/g, ""), codes]).toEqual(["A day", ["broken-translation"]]);
  });

  it.each([
    ["Vraiment ??", "fr"],
    ["Voir a.fr/?lang=fr", "fr"],
    ["#1 !", "fr"],
    ["Jak to funguje?", "cs"],
    ["Что?Как??", "ru"],
  ])("publishes %s", async (text, lang) => {
    expect(await translate("<p>a", `en,${lang}\na,${text}`, { lang })).toMatchObject({
      html: `<p>${text}`,
      codes: [],
    });
  });

  it.each([
    ["Mac Roman", "fr", "\x8et\x8e"],
    ["Mac Roman", "de", "\x80pfel und \x85l sind sch\x9an"],
    ["Mac Roman", "es", "a\x96o"],
    ["DOS 850", "fr", "caf\x82"],
    ["windows-1250", "pl", "ma\xb3y"],
    ["windows-1254", "tr", "k\xfd\xfe"],
  ])("does not publish %s in %s", async (_, lang, text) => {
    const { html, codes } = await translate("<p>a", Buffer.from(`en,${lang}\na,${text}`, "latin1"), { lang });
    expect([html.replace(/<.*?>/g, ""), codes]).toEqual(["a", ["doubtful-encoding"]]);
  });

  it.each([
    'en,fr\na,"Un\nOld,Ancien\nScreen,15"\n',
    'en,fr\r\na,"Un\r\nOld,\r\n\r\nScreen,"Écran, plat"\r\n',
    'en, fr\na, "Un\nScreen, 15"\n',
    'en;fr\na;"Un\n"Two; three";Deux\n',
  ])("names the stray quote in %j", async (table) => {
    const { html, warnings } = await translate("<p>a", table);
    expect(html).not.toContain("Un");
    expect(warnings).toMatchObject([{ line: 2, message: expect.stringContaining('quote (") in row 2') }]);
  });

  it.each([
    ["en,de\na,b", /no "fr" column \(only en, de\)/],
    ["en,fr-CA,fr-FR\n", /fr-CA and fr-FR/],
    ['en,fr\na,"b\nc,d', /row 2 has a quotation mark/],
    ["name,value\n", /not a translation table/],
  ])("refuses %j", (table, reason) => expect(translate("<p>a", table)).rejects.toThrow(reason));

  it("gives back any text that was written, and none is a formula", () => {
    const texts = fc.string({ unit: fc.constantFrom(..."=+-@'\",;|\t\r\n aé1😀") });
    fc.assert(
      fc.property(fc.array(fc.tuple(texts, texts)), fc.constantFrom(...DELIMITERS), (pairs, delimiter) => {
        const bytes = writeCsv({ rows: [["en", "fr"], ...pairs.map((pair) => pair.map(cellOf))], delimiter });
        const rows = readTable(bytes, "fr.csv", "fr").rows.slice(1);
        expect(rows.map((row) => row.map(textOf))).toEqual(pairs);
        expect(rows.flat().filter((cell) => /^[=+\-@\t\r]/.test(cell))).toEqual([]);
      }),
    );
  });
});

describe("the command", () => {
  const PAGE = "<html lang=en><p>One<p>=Two<p>One";
  const EXTRACT = ["extract", "a.html", "--strings", "fr.csv", "--lang", "fr"];

  it("writes a table for Excel, and only when it gains something", () => {
    const { run, read, at } = project({ "a.html": PAGE });
    expect(run(EXTRACT).stderr).toContain("2 texts, 2 new, 2 to translate");
    expect(read("fr.csv")).toBe("\uFEFFen,fr\r\nOne,\r\n'=Two,\r\n");
    const { ino } = fs.statSync(at("fr.csv"));
    expect(run(EXTRACT).status).toBe(0);
    expect(fs.statSync(at("fr.csv")).ino).toBe(ino);
  });

  it("keeps all that a table holds", () => {
    const { run, read } = project({
      "a.html": PAGE,
      "b.md": "# New",
      "fr.csv": "EN;de;Notes\nOld;Alt;x\n\nOne;Eins",
    });
    run([...EXTRACT, "b.md"]);
    expect(read("fr.csv")).toBe(
      "\uFEFFEN;de;Notes;fr\r\nOld;Alt;x;\r\n;;;\r\nOne;Eins;;\r\n'=Two;;;\r\nNew;;;\r\n",
    );
  });

  it.each([
    "id,name\n1,x\n",
    "Name,English,French\nJo,12,15\n",
    "<p>page",
    'en,fr\nOne,"Un\nScreen,15"\n',
    Buffer.from("en,fr\na,\xcf\xf0\xe8\xe2\xe5\xf2", "latin1"),
    Buffer.from("en,pl\na,pi\xea\xe6", "latin1"),
    Buffer.from("en,fr,notes\na,,p\xf8\xedli\x9a \x9elu\x9dou\xe8k\xfd", "latin1"),
  ])("does not overwrite %j", (content) => {
    const { run, bytes } = project({ "a.html": PAGE, "fr.csv": content });
    expect(run(EXTRACT).status).toBe(2);
    expect(bytes("fr.csv")).toEqual(Buffer.from(content));
  });

  it("does not count a spoilt row as done", () => {
    const { run } = project({ "a.html": PAGE, "fr.csv": "en,fr\nOne,????\n'=Two,#NAME?\n" });
    expect(run(EXTRACT)).toMatchObject({ status: 0, stderr: expect.stringContaining("2 to translate") });
    const { status, stderr } = run([...EXTRACT, "-q", "--strict"]);
    expect([status, stderr.match(/^fr\.csv:\d|texts/gm)]).toEqual([1, ["fr.csv:2", "fr.csv:3"]]);
  });

  it("counts a row as done only if --translate can use its placeholders", () => {
    const { run } = project({
      "a.html": `<html lang=en>${["A", "B", "C", "D"].map((word) => `<p>${word} <b>red</b> car`).join("")}`,
      "fr.csv": `en,fr
A <1>red</1> car,Une voiture rouge
B <1>red</1> car,Une voiture <1>rouge
C <1>red</1> car,Une voiture <2>rouge</2>
D <1>red</1> car,Une voiture <1>rouge</1>`,
    });
    const rowsIn = ({ stderr }) => stderr.match(/^fr\.csv:\d/gm);
    const extracted = run(EXTRACT);
    expect(extracted.stderr).toContain("3 to translate");
    expect(rowsIn(extracted)).toEqual(rowsIn(run(["a.html", "--translate=fr.csv", "--lang=fr", "-o", "-"])));
  });

  it("names no option in its help that it rejects", () => {
    expect(project({}).run(["extract", "--help"]).stdout).not.toMatch(/ -o\b/);
  });

  it.each([
    ["French", "fr"],
    ["deutsch", "de"],
    ["Español", "es"],
    ["Brazilian Portuguese", "pt-BR"],
  ])("gives the code for --lang %s", (lang, code) =>
    expect(translate("<p>a", "en,fr\n", { lang })).rejects.toThrow(`; write ${code}`),
  );

  it.each([
    ["a.html --translate fr.csv -o b.html", "--lang fr"],
    ["a.html --translate fr.csv --lang fr", "name it with -o"],
    ["a.md --translate fr.csv --lang fr -o a.docx", "not through Pandoc"],
    ["extract a.html --strings fr.csv", "--lang fr"],
    ["extract a.html --strings fr.xlsx --lang fr", "such as fr.csv"],
  ])("refuses %s", (words, reason) => {
    const { run } = project({ "a.html": PAGE, "a.md": "One", "fr.csv": "en,fr\n" });
    expect(run(words.split(" "))).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  });

  it("finds the table from the front matter that names it", () => {
    const { run } = project({
      "doc/a.md": "---\nhighlight-html: { lang: fr, translate: fr.csv }\n---\nOne",
      "doc/fr.csv": "en,fr\nOne,Un",
    });
    expect(run(["doc/a.md", "-o", "-", "--strict"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("<p>Un"),
    });
  });

  it("keeps a page in a legacy encoding valid", () => {
    const page = Buffer.from("<meta charset=latin1><p>Caf\xe9", "latin1");
    const { run, bytes } = project({ "a.html": page, "fr.csv": "en,fr\nCafé,é œ" });
    run(["a.html", "--translate", "fr.csv", "--lang", "fr", "-o", "b.html"]);
    expect(bytes("b.html").toString("latin1")).toBe("<meta charset=latin1><p>\xe9 &#339;");
  });

  it("follows the table under --watch", async ({ onTestFinished }) => {
    const { start, read, write } = project({ "a.html": "<p>One", "words/fr.csv": "en,fr\nOne,Un" });
    const child = start(["a.html", "--translate", "words/fr.csv", "--lang", "fr", "-o", "b.html", "--watch"]);
    onTestFinished(() => child.kill());
    let told = "";
    child.stderr.on("data", (chunk) => (told += chunk));
    await expect.poll(() => told, { timeout: 15_000 }).toContain("watching");
    write("words/fr.csv", "en,fr\nOne,Une");
    await expect.poll(() => read("b.html"), { timeout: 15_000 }).toBe("<p>Une");
  });
});
