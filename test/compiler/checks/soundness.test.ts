import fc from "fast-check";
import { expect, test } from "vitest";
import { load } from "../../support/parsers.js";
import { diagnosticsOf } from "./support.js";

const terminal = fc.constantFrom('"a"', '"ab"', '"b"', "`a`", "`ab`", '"A"i', "[ab]", "[a]+", "/a+b?/", "/a|ab/", "t");
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: terminal, weight: 3 },
    fc.tuple(tie("expression"), tie("expression"), fc.constantFrom(" ", " | ")).map(([a, b, by]) => `(${a}${by}${b})`),
    fc
      .tuple(tie("expression"), fc.constantFrom("(%)?", "(%)+", "(%){2}", "(!%)", "(&%)", "@token(%)", '@list(%, "b")'))
      .map(([inside, form]) => form.replace("%", inside)),
  ),
}));

const textsUpTo = (length) =>
  length === 0 ? [""] : ["", ...textsUpTo(length - 1).flatMap((text) => [..."abA "].map((next) => next + text))];

test("an alternative that is reported as shadowed is never chosen", async () => {
  const pairs = fc.sample(fc.tuple(expression, expression), { seed: 1, numRuns: 400 });
  const rules = pairs.map(([a, b], index) => ({
    name: `s${index}`,
    text: `s${index} = "b"? x:(${a} => 1 |\n${b} => 2) => x ;`,
  }));
  const grammarOf = (some) => `${some.map(({ text }) => text).join("\n")}\nt = "a" "b"? ; %start *;`;
  const [found] = await diagnosticsOf([grammarOf(rules)]);
  const reported = found
    .filter(({ code, line, column }) => code === "shadowed-alternative" && line % 2 === 0 && column === 1)
    .map(({ line }) => rules[line / 2 - 1]);
  expect(reported.length).toBeGreaterThan(40);

  const parser = await load(grammarOf(reported), { optimize: false });
  const texts = textsUpTo(4);
  const choosesSecond = ({ name }) =>
    texts.some((text) => parser.safeParse(text, { start: name, partial: true }).value === 2);
  expect(reported.filter(choosesSecond)).toEqual([]);
  // A rule that matches none of the texts proves nothing.
  const choosesFirst = ({ name }) =>
    texts.some((text) => parser.safeParse(text, { start: name, partial: true }).value === 1);
  expect(choosesFirst(reported[0])).toBe(true);
  expect(reported.filter(choosesFirst).length).toBeGreaterThan(40);
});
