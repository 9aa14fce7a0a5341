import { expect, test } from "vitest";
import { regexOfRule } from "../../src/tools/regex/regex.js";
import { Random } from "../../src/tools/sample/random.js";
import { load } from "../support/parsers.js";
import { checkedGrammar, sampled } from "./support.js";

const UNSKIPPED = '@skip(none) t = ("b" | " a")? ;';

const regexOf = async (text) => regexOfRule((await checkedGrammar(text)).analysis.facts, "s");

function disagreements(regex, parser, inputs, start?) {
  return inputs.filter((input) => regex.test(input) !== parser.safeParse(input, { start }).ok);
}

function mutants(inputs, random) {
  const alphabet = [...new Set(`${inputs.join("")} \n\rKſ`)];
  const mutate = (input) => {
    const characters = [...input];
    const added = random.chance(0.6) ? [random.pick(random.chance(0.5) ? alphabet : [...input, " "])] : [];
    characters.splice(random.below(characters.length + 1), random.below(2), ...added);
    return characters.join("");
  };
  return inputs.flatMap((input) => Array.from({ length: 30 }, (_each, n) => mutate(n % 2 ? mutate(input) : input)));
}

test.each([
  ['%skip none; s = "-"? ("0" | [1-9] [0-9]*) ("." [0-9]+)? ;', String.raw`^-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?$`],
  ['%skip none; s = ("<=" | "<") [a-z] ;', "^(?:<=|<)[a-z]$"],
  ['%skip [ ]; s = "a" ("b" | "c")? ;', "^[ ]*a[ ]*(?:(?:b|c)[ ]*)?$"],
  ['%skip none; s = "ok"i /\\d+/ ;', String.raw`^[Oo][Kk\u{212a}]\d+$`],
  ['%skip none; s = [a-z]* "a" ;', "^[a-z]*(?![a-z])a$"],
  ['%skip none; s = ("a" | "a" "b") "1" ;', String.raw`^(?=(a|ab))\1[1]$`],
])("%s is %s", async (grammar, source) => {
  expect((await regexOf(grammar)).source).toBe(source);
});

test.each([
  's = @list(pair, ",", trailing) ; pair = k:[a-z]+ "=" v:([0-9]+ | `on`i | `off`i) ;',
  '%skip [ \\n] | "/*" (!"*/" .)* "*/" | "#" [^\\n]* ; s = (`a` | "/" | "*" [a-z]*)+ @end ;',
  "%skip [ \\t]; s = (@lineStart [a-z]+ @restOfLine @lineEnd)* ;",
  's = "a" t? "c" ; @skip(none) t = " "? "b"+ ;',
  String.raw`s = /(["'])[a-c]*?\1/ /k\b/i /^x$/m? /a.b|a/s "b"? ;`,
  String.raw`%skip none; s = /\p{L}{1,2}/ /(?<=a)b+|\B./ "1" ;`,
  `s = "<" @skipTo(">", /"[^"]*"/) ">" "!"? ;`,
  '%skip [ ] | /#[^#]*#/; s = @skipTo(";") ";" [a-z]+ ;',
  's = (@recover("a" [0-9], ";") ";" | "b" @error("no"))+ ;',
])("the regex of %s agrees with the parser on samples and their mutants", async (grammar) => {
  const { facts, parser, inputs } = await sampled(grammar, 40);
  const all = [...inputs, ...mutants(inputs, new Random(1))];
  expect(all.some((input) => !parser.safeParse(input).ok)).toBe(true);
  expect(disagreements(regexOfRule(facts, "s"), parser, all)).toEqual([]);
});

test("the regexes of random grammars agree with their parsers on every short text", async () => {
  const random = new Random(process.env.DESCANT_SEED ?? 1);
  const terminals = ['"a"', '"b"', '"ab"', "[ab]", "[a]+", "[b]*", "`a`", "/a|ab/", "/a*?b?/", "/(?:ab?)+/", "@end"];
  const expression = (depth) => {
    if (depth === 0) return random.pick(terminals);
    const [a, b] = [expression(depth - 1), expression(random.below(depth))];
    const suffix = random.pick(["?", "*", "+", "{2}", "{1,2}", "{2,}"]);
    const forms = [`${a} ${b}`, `${b} ${a}`, `${a} | ${b}`, `${b} | ${a}`, `(${a})${suffix}`, `(${a})${suffix} ${b}`];
    return `(${random.pick([...forms, `!${b} ${a}`, `&${b} ${a}`, `@token(${a})`, `@list(${a}, ${b})`, `${a} t`])})`;
  };
  const texts = [""];
  for (const text of texts) if (text.length < 5) texts.push(`${text}a`, `${text}b`, `${text} `);
  const cases = [];
  while (cases.length < Number(process.env.DESCANT_RUNS ?? 60)) {
    const [skip, body] = [random.pick(["", "@skip(none)"]), expression(3)];
    const regex = await regexOf(`${skip} s = ${body} ; ${UNSKIPPED}`).catch(() => undefined);
    if (regex instanceof RegExp) cases.push({ regex, rule: `${skip} s${cases.length} = ${body} ;` });
  }
  const parser = await load([...cases.map(({ rule }) => rule), UNSKIPPED].join("\n"), {
    allEntries: true,
    optimize: false,
  });
  for (const [index, { rule, regex }] of cases.entries()) {
    expect.soft(disagreements(regex, parser, texts, `s${index}`).slice(0, 3), `${rule} ${regex}`).toEqual([]);
  }
});

test.each([
  ['s = t ; t = "(" t? ")" ;', "`t` is recursive"],
  ["s = a:[a-z] ~@same(a) ;", "`@same(a)` (g.gram:1) has no counterpart in a regex"],
  ['s = ("a" @commit "b") | "a" ;', '`@commit "b"` (g.gram:1) has no counterpart in a regex'],
  ['s = [0-9]+ => ($value === "0" ? $fail("zero") : 1) ;', "has no counterpart in a regex"],
  [
    `s = r0 ; r20 = "a" ; ${Array.from({ length: 20 }, (_each, n) => `r${n} = r${n + 1} r${n + 1} ;`).join("")}`,
    "too long",
  ],
])("%s has no regex", async (grammar, reason) => {
  expect(await regexOf(grammar)).toEqual({ reason: expect.stringContaining(reason) });
});
