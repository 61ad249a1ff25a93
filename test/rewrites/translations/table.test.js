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

  it.each(["id,name\n1,x\n", "<p>page", Buffer.from("en,fr\na,\xcf\xf0\xe8\xe2\xe5\xf2", "latin1")])(
    "does not overwrite %j",
    (content) => {
      const { run, bytes } = project({ "a.html": PAGE, "fr.csv": content });
      expect(run(EXTRACT).status).toBe(2);
      expect(bytes("fr.csv")).toEqual(Buffer.from(content));
    },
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
