import { expect, test } from "vitest";
import { check } from "../../../src/compiler/index.js";

async function codesIn(text, files = {}) {
  const { diagnostics } = await check(text, { host: { readFile: (path) => files[path] } });
  return diagnostics.map(({ file, line, code }) => `${file === "grammar.gram" ? "" : `${file}:`}${line} ${code}`);
}

test("each broken rule is reported, beside the errors and warnings of the others", async () => {
  const text = `s = a b c missing d e f g ;
a = ("x" ;
b = "y"
c = "<" | "<=" ;
d = n:[0-9]+ => (n.toFixed(2)) ;
e <- "e" h ;
f = "f" , x = "y" ;
g = x:a => (x.foo ;
h = "h" ;
spare = "u" ;`;
  expect(await codesIn(text)).toEqual([
    "1 undefined-rule",
    "2 syntax",
    "3 syntax",
    "4 shadowed-alternative",
    "5 type",
    "6 syntax",
    "7 syntax",
    "10 unused-rule",
    "10 syntax",
  ]);
});

test.each([
  ["a call of it", `s = n:a => (n.size) ;\na = ( ;`],
  ["a rule that only it calls", `b = "b" ;\ns = ( a b ;\na = "a" ;`],
  ["a test or a start at it", `%start s;\ns = ( ;\n%test s "a";`],
  ["the lack of any rule", `\ns = ( ;`],
  ["what its code would declare", `s = "a" => (twice(1)) ;\n%code const twice = 2 ;`],
  ["what it would not skip", `s = "a" @lineEnd ;\n%skip ( [ ] ;`],
  ["what it would import", `s = other ;\n%import other.gram ;`],
  ["a rule after its annotation", `@label("x")\ns = ( ;`],
  ["a line of its code", `\ns = ) => {\nx = 1;\n} ;`],
])("a broken declaration causes no error in %s", async (_name, text) => {
  expect(await codesIn(text)).toEqual(["2 syntax"]);
});

test("an error in an imported file, or a missing one, hides none in the importer", async () => {
  const text = `%import "./a.gram" as lib;\ns = lib.a ("<" | "<=") ;`;
  expect(await codesIn(text, { "a.gram": `a = ( ;` })).toEqual(["a.gram:1 syntax", "2 shadowed-alternative"]);
  expect(await codesIn(text)).toEqual(["1 import", "2 shadowed-alternative"]);
});

test("rules on one line are told apart, and a file of errors gives twenty", async () => {
  expect(await codesIn(`s = a b ; a = ) ; b = c ;`)).toEqual(["1 syntax", "1 undefined-rule"]);
  expect(await codesIn(`a = ) ;\n`.repeat(500))).toHaveLength(20);
});
