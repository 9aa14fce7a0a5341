import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { sample } from "../../src/index.js";
import { textOf } from "../../src/compiler/text/source.js";
import { coverageOf } from "../../src/tools/test/coverage.js";
import { load } from "../support/parsers.js";
import { sampled } from "./support.js";

const shipped = (name) => fileURLToPath(new URL(`../../grammars/${name}.gram`, import.meta.url));
const json = readFileSync(shipped("json"), "utf8");

async function missedBy({ checked, start, inputs }) {
  const { missed } = await coverageOf(
    checked,
    inputs.map((input) => ({ rule: start, input })),
  );
  return missed.map(({ span }) => textOf(span));
}

test("samples of JSON are distinct, and JSON.parse reads them as the grammar does", async () => {
  const [inputs, parser] = await Promise.all([sample(json, { count: 200 }), load(json)]);
  expect(new Set(inputs).size).toBe(200);
  for (const input of inputs) expect(JSON.stringify(parser.parse(input))).toBe(JSON.stringify(JSON.parse(input)));
});

test("the seed decides the samples, and a larger count only adds to them", async () => {
  const grammar = 's = @list([a-z]+, ",") ;';
  const first = await sample(grammar, { seed: 7 });
  expect(first).toHaveLength(10);
  expect((await sample(grammar, { seed: 7, count: 20 })).slice(0, 10)).toEqual(first);
  expect(await sample(grammar, { seed: 8 })).not.toEqual(first);
});

test("a small language is used up before any input comes again", async () => {
  const inputs = await sample('s = t t ; t = "a" | "b" | "c" ;', { start: "t", count: 5 });
  expect(inputs.slice(0, 3).sort()).toEqual(["a", "b", "c"]);
  expect(inputs).toHaveLength(5);
});

test.each([
  ["regexes", String.raw`s = /(?=.*\d)[a-f\d]{6}/ | /(["'])x+\1/ | /zz?[α-ω]+/i ;`],
  ["keywords", "s = (`if` name `then`i name | name)+ ; name = !(`if` | `then`i) [a-z]{1,4} ;"],
  ["negative lookahead", "@token s = (![a-x] [a-z]){12} ;"],
  ["positive lookahead", 's = &"needle" [a-z]+ | &("0x" [0-9]{4}) @token([0-9] [a-z0-9]*) ;'],
  ["@same", 'e = "<" tag:[a-z]{5,9} ">" inner:e* "</" ~@same(tag) ">" ;'],
  ["a regex's name", 's = /(?<word>[a-z]{6})!/ "=" again:@same(word) ;'],
  ["counts", '%skip none; s = item+ ; item = n:size ":" text:[a-z]{n} "," ; size = [0-9]+ => Number ;'],
  ["@lineEnd", '%skip [ \\t]; s = (([a-z]+ "=" [0-9]+ | "#" @restOfLine) @lineEnd)+ ;'],
  ["%skip none", '%skip none; s = [a-z]+ (" " [0-9]+ | "\\t" [A-Z])+ ;'],
  ["a skip without blanks", '%skip "-"; s = `a` ([0-9]+ [0-9]+ | "b")+ ;'],
  ["@anyOrder", 's = @anyOrder(("a" | "A") [0-9]? "c"* "d") ;'],
  ["@longest", 's = @longest([0-9]+ | @token([0-9]+ "." [0-9]+))+ ;'],
  ["@skipTo", `s = "<" @skipTo(">", /"[^"]*"/) ">" ;`],
  [
    "@infix",
    'e = @infix([0-9] | ~"(" e ~")", postfix "!", right "^", prefix "-", left "*" | "+", none "<", chain ",") ;',
  ],
  ["left recursion", 'e = e "+" t | t ; t = t "*" [0-9] | [0-9] ;'],
  ["bushy recursion", 'e = "(" e e e e ")" | "[" e e e "]" | "x" ;'],
  ["@commit and @error", 's = ("a" @commit [0-9]+ | "b" @error("no") | "c")+ ;'],
  ["conditions", 's = w:[a-z]+ &{ ["north", "south"].includes(w) } n:[0-9]+ &{ Number(n) < 256 } ;'],
])("%s: the samples are varied and cover every alternative", async (_title, grammar) => {
  const made = await sampled(grammar, 30);
  expect(new Set(made.inputs).size).toBeGreaterThan(25);
  expect(made.inputs.filter((input) => !made.parser.safeParse(input).ok)).toEqual([]);
  expect((await missedBy(made)).filter((text) => !/^`(if|then)/.test(text))).toEqual([]);
});

test("indented blocks nest", async () => {
  const grammar = '%skip [ ]; s = @indented(item) ; item = `if` [a-z] ":" @group(@indented(item)) | [0-9]+ ;';
  const { inputs } = await sampled(grammar, 40);
  expect(inputs.some((input) => /^if.*\n( +)if.*\n\1 +\d/m.test(input))).toBe(true);
});

test("a branch that chance would never reach is sought out", async () => {
  const rules = Array.from({ length: 25 }, (_each, n) => `r${n} = "a" | "b" | "(" r${n + 1} ")" ;`);
  const { inputs } = await sampled(`${rules.join("\n")} r25 = "deep" ;`, 60);
  expect(inputs.some((input) => input.includes("deep"))).toBe(true);
});

test("comments are among what is skipped", async () => {
  const { inputs } = await sampled('%skip [ \\n] | "//" [^\\n]* ; s = [a-z]+ "=" [0-9]+ ";" ;', 100);
  expect(inputs.some((input) => input.includes("//"))).toBe(true);
});

test("each parse gets a context of its own", async () => {
  const grammar = "%context { seen: string[] }; s = w:[a-z]+ &{ $context.seen.push(w) === 1 } ;";
  expect(new Set(await sample(grammar, { context: () => ({ seen: [] }) })).size).toBe(10);
});

test("samples of SQL reach its rare corners", async () => {
  const { inputs } = await sampled(readFileSync(shipped("sql"), "utf8"), 200, shipped("sql"));
  for (const words of [/\bEXCLUDE\s+TIES\b/i, /\bNULLS\s+LAST\b/i, /\bINDEXED\s+BY\b/i, /\bESCAPE\b/i]) {
    expect(inputs.join("\n")).toMatch(words);
  }
});

test.each([
  ['s = "a"* "a" ;', {}, /^found no input that `s` accepts; the last try, ".*", gave: 1:\d+: expected "a"/],
  ['s = "a" @error("never") ;', {}, /^`s` accepts no input/],
  ['s = "a" => { throw new Error("boom"); } ;', {}, /an action threw Error: boom/],
  ["s = t ;", { file: "a.gram" }, /^a\.gram:1:5: /],
  ['word = "a" ;', { start: "wrod" }, /did you mean `word`/],
  ['s = "a" ;', { count: 1.5 }, /count must be a whole number/],
])("%s with %j is refused", async (grammar, options, message) => {
  await expect(sample(grammar, options)).rejects.toThrow(message);
});
