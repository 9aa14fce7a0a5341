import { expect, test } from "vitest";
import { check } from "../../../src/compiler/index.js";
import { quickFixesFor } from "../../../src/tools/language/fixes.js";
import { applied, viewsOf } from "../../support/language.js";

test.each([
  [`s = numbr ; number = "1" ;`, `s = number ; number = "1" ;`],
  [`s = integer ;`, `s = std.integer ;`],
  [`s = hello ;`, `s = hello ;\nhello = "hello" ;`, `s = "hello" ;`],
  [`s = @lsit("a", ",") ;`, `s = @list("a", ",") ;`],
  [`%span; s = "a" ;`, `%spans; s = "a" ;`],
  [`s = word:"a" @same(wrod) ;`, `s = word:"a" @same(word) ;`],
  [`s = @infix("1", lft "+") ;`, `s = @infix("1", left "+") ;`],
  [`s = n:[0-9]+ => (n.lenght) ;`, `s = n:[0-9]+ => (n.length) ;`],
  [`s = statusCode:[0-9]+ => ([status]) ;`, `s = statusCode:[0-9]+ => ([statusCode]) ;`],
  [`s = "a" => Math.PI ;`, `s = "a" => (Math.PI) ;`],
  [`s = t\nt = "a" ;`, `s = t ;\nt = "a" ;`],
  [`s = "a" / "b" ;`, `s = "a" | "b" ;`],
  [`s = "a", "b" ;`, `s = "a" "b" ;`],
  [`s <- "a" ;`, `s = "a" ;`],
  [`s = "1" -> Number ;`, `s = "1" => Number ;`],
  [`s = x:"a" { return x; } ;`, `s = x:"a" => { return x; } ;`],
  [`# note\ns = "a" ;`, `// note\ns = "a" ;`],
  [`s =\u00a0"a" ;`, `s = "a" ;`],
  [`@override s = "a" ;`, `s = "a" ;`],
  [
    `%import "descant/grammars/json.gram"; value = "a" ;`,
    `%import "descant/grammars/json.gram"; @override value = "a" ;`,
  ],
  [`s = x:~"a" ;`, `s = x:"a" ;`],
  [`s = "a" @lineEnd ;`, `@skip([ \\t]) s = "a" @lineEnd ;`],
  [`s = "a" " " "b" ;`, `@skip(none) s = "a" " " "b" ;`],
  [`s = (x:"a")+ ;`, `s = (x[]:"a")+ ;`, `@allow(repeated-name) s = (x:"a")+ ;`],
  [`s = x:"a" [0-9] ;`, `s = x:"a" value:[0-9] ;`, `s = x:"a" ~[0-9] ;`, `@allow(dropped-value) s = x:"a" [0-9] ;`],
  [`s = "<" | ">" | "<=" ;`, `s = "<=" | "<" | ">" ;`, `@allow(shadowed-alternative) s = "<" | ">" | "<=" ;`],
  [`s = [a-z] [a-z0-9]* ;`, `@token s = [a-z] [a-z0-9]* ;`, `@allow(split-token) s = [a-z] [a-z0-9]* ;`],
  [`s = std.identifier + "=" ;`, `s = std.identifier "=" ;`, `@allow(other-notation) s = std.identifier + "=" ;`],
  [`s = "a" ;\n/// Old.\nt = "b" ;\n`, `s = "a" ;\n`, `s = "a" ;\n/// Old.\n@allow(unused-rule) t = "b" ;\n`],
])("%j", async (text, ...expected) => {
  const [found] = (await check(text)).diagnostics;
  const offsetOf = (line, column) =>
    text
      .split("\n")
      .slice(0, line - 1)
      .reduce((sum, each) => sum + each.length + 1, column - 1);
  const marked = { ...found, start: offsetOf(found.line, found.column), end: offsetOf(found.endLine, found.endColumn) };
  const results = quickFixesFor(viewsOf(text).view, marked).map(({ changes }) => applied(text, changes));
  expect(results).toEqual(expected);
  for (const fixed of results) expect((await check(fixed)).diagnostics).toEqual([]);
});
