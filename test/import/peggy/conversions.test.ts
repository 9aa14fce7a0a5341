import { expect, test } from "vitest";
import { compileAll } from "../../support/compile.js";
import { errorOf, load, loadAll } from "../../support/parsers.js";
import { converted, firstDifference, outcomeOf, peggyParser } from "../../support/peggy.js";
import { strictErrors } from "../../support/strict.js";

/** A grammar and some texts, of which the first matches. */
const CASES = [
  ['s = typo / "aa"\ntypo = ("a" { options.log.push(1); }) typo', "aa", "a"],
  ['s = "a" "b"? [c-d]* .', "acd!", "ab!", "a"],
  ['s = "(" @$[a-z]+ ")" / @"1" "2" @"3"', "(ab)", "123"],
  ['s = "select"i [a-z]i', "SELECTx", "selectX"],
  ['s = [a-z]|2..3, ","|', "a,b", "a", "a,b,c,", "a,b,c,d"],
  ['s = n:int @"x"|n| / "y"|{ return 2; }|\nint = [0-9] { return +text(); }', "2xx", "0", "yy", "1xx"],
  ['s = a:[0-9] &{ return a > 4; } !"x" &. b:.', "5y", "1y", "5x"],
  ['s = "\\n" w { return [text(), range().end, offset()]; } / w\nw = "é"+ { return location(); }', "\néé", "é"],
  ["{{ const twice = (x) => x + x; }}\n{ let count = 0; }\ns = (c:. { return twice(c) + count++; })*", "ab", "c"],
  ['s = a "x" / a "y"\na = "a" { options.log.push(offset()); }', "ay", "az"],
  ['s = $a !a &("b" { options.log.push("b"); }) .\na = "a" { options.log.push("a"); }', "ab", "aa"],
  ['s = "a" { error("no"); } / "b" { expected("c"); } / .', "c", "a", "b"],
  ["s = . . { return input.length; }", "😀", "a"],
  ['s = head:w tail:("," @w)* { tail.unshift(head); return tail; }\nw "word" = $[a-z]+', "a,b", "a,"],
  ['class = default_:"a" value:"b" { return { default_, value }; }', "ab"],
];

test("grammars give Peggy's values, have its effects, and compile strictly", async () => {
  const conversions = CASES.map(([grammar]) => converted(grammar));
  const parsers = await loadAll(conversions.map(({ text }) => text));
  for (const [index, [grammar, ...texts]] of CASES.entries()) {
    expect.soft(conversions[index].todos, grammar).toEqual([]);
    expect.soft(outcomeOf(parsers[index], texts[0]), grammar).toHaveProperty("value");
    expect.soft(firstDifference(peggyParser(grammar), parsers[index], texts), grammar).toBeUndefined();
  }
  const results = await compileAll(conversions.map(({ text }, index) => ({ text, file: `g${index}.gram` })));
  expect(strictErrors(results.flatMap(({ files }) => files))).toEqual([]);
});

test("display names, error() and expected() reach the message", async () => {
  const parser = await load(
    converted('s = "!" w / "a" { error("no a"); } / "b" { expected("c"); }\nw "word" = [a-z]+').text,
  );
  expect(errorOf(parser, "!1").message).toContain("expected word");
  expect(errorOf(parser, "a").message).toContain("no a");
  expect(errorOf(parser, "b").message).toMatch(/expected c/i);
});

test("other start rules can be allowed", async () => {
  const { parse } = await load(converted('a = b "!"\nb = "x" "y"', ["a", "b"]).text);
  expect(parse("xy", { start: "b" })).toEqual(["x", "y"]);
});

test("comments stay with their rules", () => {
  expect(converted('a = b\n// The last.\nb = "x"').text).toMatch(/\/\/ The last\.\nb = /);
});
