import { expect, test } from "vitest";
import { compileForLoading } from "../../../src/node/compile-for-loading.js";
import { PASSES } from "../../../src/compiler/optimize/index.js";
import { importModule } from "../../support/parsers.js";

/** For each pass: a grammar that it changes, and inputs, some of which an unsound pass would get wrong. */
const EXAMPLES = {
  "compile-regexes": [`s = (/[a-z]\\w*/ | /\\d+\\d/ | /-?\\.[^.]{2}/)* ;`, ["a1 12 -.x😀", "1", "-.x"]],
  "slice-combined": [`s = @combine("a" ("b" | "c")*) @combine("x"i "y"*) ;`, ["abc Xyy", "ab z"]],
  "inline-rules": [`s = @dict(entry*) ; entry = key:word "=" value:word ; word = [a-z]+ ;`, ["a=b c=d", "a=b c"]],
  flatten: [`s = (("ab" | "c") | ("a" | "d"))* ;`, ["ab c a d", "ab e"]],
  "share-prefixes": [`s = (call | word)* ; call = f:word "(" ")" ; @token word = [a-z] [a-z0-9]* ;`, ["f() g", "f( g"]],
  "intern-keys": [
    `s = @dict(entry)* ; entry = key:word "=" value:word ; @token word = [a-zé-ü]+ ;`,
    ["axb=c ayb=d aéb=e aüb=f ".repeat(200), "a="],
  ],
  "widen-runs": [`s = @token("<" (!"->" .)* "->") @token(("ab" | [a-c])* "d") ;`, ["<a-b--> cabd", "<a-", "<-> ab"]],
};

test.each([...PASSES.keys()])("%s changes the code, but no result and no error", async (pass) => {
  const [text, inputs] = EXAMPLES[pass];
  const modules = [];
  for (const withoutPasses of [[], [pass]])
    modules.push((await compileForLoading({ text }, { withoutPasses })).files[0].text);
  expect(modules[0]).not.toBe(modules[1]);
  const [optimised, plain] = await Promise.all(modules.map(importModule));
  const outcomes = (parser) =>
    inputs.map((input) => parser.safeParse(input)).map(({ value, error }) => error?.message ?? value);
  expect(outcomes(optimised)).toEqual(outcomes(plain));
  expect(optimised.safeParse(inputs[0]).ok).toBe(true);
});
