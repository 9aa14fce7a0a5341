import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { SEVERITIES } from "../../../src/compiler/text/diagnostic.js";
import { diagnosticsOf } from "./support.js";

const placed = ({ code, line }) => `${code} ${line}`;
const errorsOf = async (...lines) => (await diagnosticsOf([lines.join("\n")]))[0].map(placed);

test("every message, with its position", async () => {
  const grammars = readFileSync(new URL("invalid-grammars.txt", import.meta.url), "utf8")
    .trimEnd()
    .split("\n");
  const results = await diagnosticsOf(grammars);
  expect(grammars.filter((_grammar, index) => results[index].length === 0)).toEqual([]);
  expect(new Set(results.flat().map(({ code }) => code))).toEqual(new Set(Object.keys(SEVERITIES)));
  const shown = results
    .flat()
    .map(
      ({ line, column, severity, code, message, frame }) =>
        `${frame}\n${line}:${column} ${severity} ${code}: ${message}\n`,
    );
  await expect(shown.join("\n")).toMatchFileSnapshot("__snapshots__/messages.txt");
});

test("the errors of every stage come in one run", async () => {
  const errors = await errorsOf(
    "s = a b c d e f ;",
    'a = missing ("<" | "<=") ;',
    "b = [z-a] ;",
    'c = c "x" ;',
    "d = n:[0-9]+ => (n.toFixed(2)) ;",
    'e = (x:"a" @lineEnd)+ ;',
    "f = [a-z] [a-z]* ;",
    'g = "g" ;',
  );
  expect(errors).toEqual([
    "undefined-rule 2",
    "shadowed-alternative 2",
    "bad-class 3",
    "no-base-case 4",
    "type 5",
    "repeated-name 6",
    "skipped-token 6",
    "split-token 7",
    "unused-rule 8",
  ]);
});

test.each([
  ['s = missing | "a" ;', "undefined-rule"],
  ['s = t | "a" ; t = [z-a]+ ;', "bad-class"],
  ['%skip " " | missing; s = "a" ;', "undefined-rule"],
  ['s = x:"a" t ; t = missing ;', "undefined-rule"],
  ["s = numbr ; number = digit+ ; digit = [0-9] ;", "undefined-rule"],
  ['s = @lsit(t, ",") ; t = "a" ;', "unknown-builtin"],
  ['%start missing; s = "a" ;', "undefined-rule"],
])("an error has no echo: %s", async (grammar, code) => {
  expect(await errorsOf(grammar)).toEqual([`${code} 1`]);
});

describe("@allow", () => {
  test("silences the warnings that it names, in its own rule only", async () => {
    const errors = await errorsOf(
      '@allow(split-token, empty-loop) s = [a-z] [a-z]* ("a"?)* ("<" | "<=") t ;',
      "t = [a-z] [a-z]* ;",
      '@allow(unused-rule) u = "u" ;',
    );
    expect(errors).toEqual(["shadowed-alternative 1", "split-token 2"]);
  });

  test("refuses the code of an error", async () => {
    expect(await errorsOf('@allow(skipped-token) s = "\\n" ;')).toEqual(["bad-arguments 1", "skipped-token 1"]);
  });
});

describe("imported files", () => {
  const folder = mkdtempSync(join(tmpdir(), "descant-"));
  afterAll(() => rmSync(folder, { recursive: true }));

  async function faultsWith(base, main) {
    writeFileSync(join(folder, "base.gram"), base);
    const [found] = await diagnosticsOf([{ text: `%import "./base.gram";\n${main}`, file: join(folder, "main.gram") }]);
    return found.map((each) => `${basename(each.file)} ${placed(each)}`);
  }

  test.each([
    ["a check", 'b = "b" ;\na = "<" | "<=" ;', "s = a ;", ["base.gram shadowed-alternative 2"]],
    ["a syntax error", "\na = ) ;", "s = a ;", ["base.gram syntax 2"]],
    ["an undefined rule", "a = missing ;", "s = a ;", ["base.gram undefined-rule 1"]],
    ["@allow there", '@allow(shadowed-alternative) a = "<" | "<=" ;', "s = a ;", []],
    ["an override that takes effect", 'a = b ; b = "b" ;', 's = a ; @override b = "c" ;', []],
    ["one that does not", 'a = "a" ; b = "b" ;', 's = a ; @override b = "c" ;', ["main.gram unused-rule 2"]],
    ["a missing @override", 'a = "a" ;', 's = a ; a = "b" ;', ["main.gram duplicate-rule 2"]],
    ["an argument that makes an alternative there needless", 'a<x> = x | "ab" ;', 's = a<"a"> ;', []],
    ["an error in an argument", "a<x> = x ;", 's = a<"<" | "<="> ;', ["main.gram shadowed-alternative 2"]],
  ])("%s", async (_title, base, main, expected) => {
    expect(await faultsWith(base, main)).toEqual(expected);
  });
});
