import { expect, test } from "vitest";
import { rename } from "../../../src/tools/language/rename.js";
import { symbolAt } from "../../../src/tools/language/symbols.js";
import { applied, viewsOf } from "../../support/language.js";

async function renamed(files, name = "z") {
  const { views, view, offset } = viewsOf(files);
  const edits = await rename(await symbolAt(view, offset), name, views);
  const textOf = ({ file }) =>
    applied(
      file.text,
      edits.filter(({ span }) => span.file.path === file.path).map(({ span, text }) => ({ ...span, text })),
    );
  return typeof files === "string"
    ? textOf(view)
    : Object.fromEntries(views.map((each) => [each.file.path.slice(1), textOf(each)]));
}

test.each([
  [
    `%start a; %skip a; ‸a = a:"a" ...a t<a> /* a */ ; t<a> = a ; %test a "a";`,
    `%start z; %skip z; z = a:"a" ...z t<z> /* a */ ; t<a> = a ; %test z "a";`,
  ],
  [
    `s = @dict(‸all, all) @list(all, all, trailing) ; @dict(all) all = "a" ;`,
    `s = @dict(z, all) @list(z, z, trailing) ; @dict(all) z = "a" ;`,
  ],
  [
    `s = t<"1"> ; t<‸a> = ...a n:a &{ n < Number(a) } | "x" => a ; a = "a" ;`,
    `s = t<"1"> ; t<z> = ...z n:z &{ n < Number(z) } | "x" => z ; a = "a" ;`,
  ],
  [
    `s = ‸n:int a{n} @same( n ) &{ n > 0 } => n | n:int => (n) ;`,
    `s = z:int a{z} @same( z ) &{ z > 0 } => z | n:int => (n) ;`,
  ],
  [`s = (x[]:"a" | x[]:"b")* ("c" => (‸x)) (x:"d" => x) ;`, `s = (z[]:"a" | z[]:"b")* ("c" => (z)) (x:"d" => x) ;`],
  [
    's = ‸x:"a" => ({ x, a: x.x, b: [1].map((x) => x), c: `x${x}`, d: $value.x + $value["x"], x2: { x: 1 } }) ;',
    's = z:"a" => ({ x: z, a: z.x, b: [1].map((x) => x), c: `x${z}`, d: $value.z + $value["z"], x2: { x: 1 } }) ;',
  ],
  [`s = ‸x:"a" => { const { x } = $value; return x; } ;`, `s = z:"a" => { const { z: x } = $value; return x; } ;`],
  [`s = /(?<‸x>a)\\k<x>/ => x.length ;`, `s = /(?<z>a)\\k<z>/ => z.length ;`],
  [
    `s = t u ; t = ...p => (x) ; u = (...p | x:"b") ; p = ‸x:"a" ;`,
    `s = t u ; t = ...p => (z) ; u = (...p | z:"b") ; p = z:"a" ;`,
  ],
  [`s = @infix("1", postfix "." ‸x:"a" => ([operand, x])) ;`, `s = @infix("1", postfix "." z:"a" => ([operand, z])) ;`],
  [`s = ‸a ; a = "a" ; b = ( ;`, `s = z ; z = "a" ; b = ( ;`],
])("%s", async (before, after) => {
  expect(await renamed(before)).toBe(after);
});

test("a rule is renamed in its importers, under their prefixes and in their overrides", async () => {
  const files = {
    "lib.gram": `item = word ; word = [a-z]+ ;`,
    "a.gram": `%import "./lib.gram" as lib; s = lib.‸word word ; word = "own" ;`,
    "b.gram": `%import "./lib.gram"; s = word ; @override word = @super "!" ;`,
    "c.gram": `word = "unrelated" ;`,
  };
  expect(await renamed(files)).toEqual({
    ...files,
    "lib.gram": `item = z ; z = [a-z]+ ;`,
    "a.gram": `%import "./lib.gram" as lib; s = lib.z word ; word = "own" ;`,
    "b.gram": `%import "./lib.gram"; s = z ; @override z = @super "!" ;`,
  });
});

test("a name is renamed in the importer that spreads its rule", async () => {
  expect(await renamed({ "lib.gram": `p = ‸x:"a" ;`, "a.gram": `%import "./lib.gram"; s = ...p => (x) ;` })).toEqual({
    "lib.gram": `p = z:"a" ;`,
    "a.gram": `%import "./lib.gram"; s = ...p => (z) ;`,
  });
});

test.each([
  [`s = ‸a z ; a = "a" ; z = "z" ;`, "z", /already in use/],
  [`s<z> = ‸a ; a = "a" ;`, "z", /already in use/],
  [`s<‸p> = p z ; z = "z" ;`, "z", /already in use/],
  [`s = ‸x:"a" z:"b" ;`, "z", /already in use/],
  [`s = ‸x:"a" => ([1].map((z) => x)) ;`, "z", /already in use/],
  [`s = ‸x:"a" => (x) ;`, "class", /reserves/],
  [`‸s = "a" ;`, "a-b", /not a name/],
  [`s = std.‸integer ;`, "z", /belongs to a package/],
  [`s = @infix("1", left "+" => (‸left)) ;`, "z", /not defined/],
  [`s = ‸a ; a = "a" ; b = ( a ;`, "z", /syntax error/],
])("%s cannot take the name %s", async (text, name, reason) => {
  await expect(renamed(text, name)).rejects.toThrow(reason);
});
