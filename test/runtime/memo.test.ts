import { expect, test } from "vitest";
import { load } from "../support/parsers.js";

// A condition that reads `$context` counts the work; as no action changes the context, rules are still memoised.
const COUNT = "&{ ++$context.steps }";

function stepsOn(parser, text) {
  const context = { steps: 0 };
  parser.safeParse(text, { context });
  return context.steps;
}

test.each([
  [
    "two matches between one try and the next",
    `s = "(" s s "!" | "(" s s "?" | ${COUNT} "a" ;`,
    (n) => "(".repeat(n) + "a" + "a?".repeat(n),
  ],
  ["a failure at the bottom", `s = "(" s s "!" | "(" s s "?" | ${COUNT} "a" ;`, (n) => "(a".repeat(n)],
  [
    "rules that begin with one another, nested",
    `s = variable "=" | call ; prefix = variable | call ;
     variable = o:prefix "." [a-z] | "a" ${COUNT} ; call = f:prefix "(" s s ")" ${COUNT} ;`,
    (n) => "a(".repeat(n) + "a=" + "a=)".repeat(n),
  ],
])("the work grows in line with the input: %s", async (_name, grammar, textOf) => {
  const parser = await load(`%context { steps: number }; ${grammar}`);
  expect(stepsOn(parser, textOf(300))).toBeGreaterThanOrEqual(300);
  expect(stepsOn(parser, textOf(300))).toBeLessThan(30 * textOf(300).length);
});

test("a long chain through rules with many items needs no stack, and no copy a round", async () => {
  const { parse } = await load(`list = pair | "a" ; pair = list "," | list ";" "." | list ";" ;`);
  expect(parse(`a${",;".repeat(200_000)}`)).toHaveLength(400_001);
});

test("nesting through rules that begin with one another counts towards maxDepth", async () => {
  const { safeParse } = await load(`member = o:value "." ; value = member | "(" member ")" #Group | "a" ;`);
  const text = (n) => `${"(".repeat(n)}a.${").".repeat(n)}`;
  expect(safeParse(text(5), { maxDepth: 10 }).ok).toBe(true);
  expect(safeParse(text(20), { maxDepth: 10 }).error.code).toBe("too-deep");
});

test("rows of changing lengths keep their own", async () => {
  const { parse } = await load(`%skip none; s = @list(row, ";") ; @group row = @list([a-z]*, ",") ;`);
  const rows = [3, 3, 3, 1, 3, 3, 5, 5, 5, 2].map((length) => Array.from({ length }, (_, at) => "x".repeat(at % 2)));
  expect(parse(rows.map((row) => row.join()).join(";"))).toStrictEqual(rows);
});

test("an array that a memoised rule returned is never the start of another", async () => {
  const { parse } = await load(
    `s = row* ; row = a:(words "x")? "!" #A | a:(words "y"?)* "." #B ; @memo words = [a-c]+ ("," [a-c]+)* ;`,
  );
  expect(parse("a,b y c . a x !")).toEqual([
    { type: "B", a: ["a", ",", "b", "y", "c"] },
    { type: "A", a: ["a", "x"] },
  ]);
});
