import { expect, test } from "vitest";
import { textOf } from "../../src/compiler/text/source.js";
import { coverageOf } from "../../src/tools/test/coverage.js";
import { checkedGrammar } from "./support.js";

test.each([
  ["one that was begun but did not match", 's = "a" "b" | "a" "c" ;', ["a c"], ['"a" "b"']],
  [
    "nested ones, unless the outer is missed",
    's = "a" ("b" | "c") | "d" ("e" | "f") ;',
    ["a b"],
    ['"c"', '"d" ("e" | "f")'],
  ],
  ["a rule's only one", 's = t? u? ; t = x:"t" ; u = "u" #U ;', ["t"], ['"u" #U']],
  ["operators", 's = @infix([0-9], prefix "-", left "+" | "-") ;', ["1 - 2"], ['"-"', '"+"']],
  [
    "those inside tokens and skipped text",
    '%skip " " | c; @token s = "a" | "b" ; c = "#" | "%" ;',
    ["#b"],
    ['"a"', '"%"'],
  ],
  ["those of a spread rule", 's = ...t ...u? ; t = x:"a" y:"b" ; u = p:"c" q:"d" ;', ["a b"], ['p:"c" q:"d"']],
  ["those of all uses of a rule together", 's = p<"a"> p<"b"> ; p<x> = x "1" | x "2" | x "3" ;', ["a1 b2"], ['x "3"']],
  ["left-recursive ones", 's = s "+" "n" | s "-" "n" | "n" ;', ["n + n"], ['s "-" "n"']],
  ["neither imported ones nor @error", 's = std.quotedString | "x" | @error("no") ;', ['"a"'], ['"x"']],
])("missed alternatives: %s", async (_title, grammar, inputs, expected) => {
  const { missed } = await coverageOf(
    await checkedGrammar(grammar),
    inputs.map((input) => ({ rule: "s", input })),
  );
  expect(missed.map(({ span }) => textOf(span))).toEqual(expected);
});
