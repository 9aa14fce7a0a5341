import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { translateRegex, Untranslatable } from "../../../src/import/pyparsing/regex.js";
import { PYTHONS } from "../../support/pyparsing.js";

const PATTERNS = String.raw`
  \w+\b \d+ \D\W\S \s+ [\w.-]+ [^\W\d]+ [\s\S]{2} [^\s,]+ [\S ]+ []a]+ [^]a]+ [a\]-]+ [\b] \Ba .+ a$ a\Z \Aa ^a a{,2} a{2
  {a} a{} a+? (a|b)\1 (?P<x>.)(?P=x) (?#no)a \x61\142\u00e9 \0 \-\/\ \# / (?i)é (?i:a)b (?i:[a-b]+)c (?i)a(?-i:b) (?s).+
  (?s:.). (?m)a$\n^b (?a)\w+\b (?:a)(?:b|c)(?:[a])+ (?:ab)* (?<!a)(?=a)a+ \U0001F600 [😀-😎] (?x)a#b`
  .trim()
  .split(/(?<!\\)\s+(?!\]\+)/);
const TEXTS = [
  ..."a ab aa aaa abé Ab AB ABc aba a1_é ٣4 É a.b-c ]a- {a} a{} a{2 / 😀 x,y".split(" "),
  ...["a\n", "a\nb", "a\r\nb", "\n\n", " \x1c\x85\ufeff", "\b", "\0", "-/ #", "a b", "?!x", ""],
];

test.skipIf(PYTHONS.length === 0)("regexes match what Python's do (skipped without Python)", () => {
  const code = `import json, re, sys
patterns, texts = json.loads(sys.stdin.buffer.read())
flags = {"i": re.I, "m": re.M, "s": re.S, "x": re.X, "a": re.A}
print(json.dumps([["".join(k for k in flags if r.flags & flags[k]), [(m := r.match(t)) and m[0] for t in texts]] for r in map(re.compile, patterns)]))`;
  const { stdout } = spawnSync(PYTHONS[0].python, ["-c", code], { input: JSON.stringify([PATTERNS, TEXTS]) });
  for (const [index, [pythonFlags, expected]] of JSON.parse(stdout).entries()) {
    const { namedSource, flags } = translateRegex(PATTERNS[index], pythonFlags);
    const actual = TEXTS.map((text) => new RegExp(namedSource, `${flags}uy`).exec(text)?.[0] ?? null);
    expect.soft(actual, `${PATTERNS[index]} as ${namedSource}`).toEqual(expected);
  }
});

test.each(["a++", "(?>a)", "(a)(?(1)b)", "\\N{DASH}", "(?=a)*"])("%s is refused", (pattern) => {
  expect(() => translateRegex(pattern, "")).toThrow(Untranslatable);
});
