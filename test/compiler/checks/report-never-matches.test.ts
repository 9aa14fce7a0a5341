import fc from "fast-check";
import { expect, test } from "vitest";
import { load } from "../../support/parsers.js";
import { diagnosticsOf, testPositions } from "./support.js";

testPositions("never-matches", [
  '@token s = ‸[a-z]+ "ing" ;',
  's = "<" ‸.* ">" ;',
  's = ‸[^;]+ "end" ;',
  "%skip none; s = ‸[0-9]* [05] ;",
  '@token s = ‸stem ("ing" | "ed") ; stem = x:/[a-z]+/ ;',
  "s = `begin` ‸std.identifier* `end` ;",
  's = ‸(word | std.integer)+ "end" ; word = [a-z]+ ;',
  's = ‸item* item ; item = "(" ")" ;',
  's = ‸body @commit "b"? "a" ; body = "x" ("a" | "b")* ;',
  '@token s = ‸("a" | "b")* "ab" ;',
  "@token s = (‸[a-z]+){2} ;",
  // Skipped text can end the run.
  's = [a-z]+ "ing" ;',
  '%start *; s = @token(t) ; t = [a-z]+ "ing" ;',
  '@token s = [a-z]{1,3} "ing" | [a-z]+ [0-9]? "x" | [a-z]+ "s"? | [a-z]+ ("s" | "1") ;',
  's = (!"end" word)* "end" | (word "=")* "end" | "a"? "a" ; word = [a-z]+ ;',
  's = `a`* "a" | n:std.integer x:"a"{n} "a" ;',
  '@allow(never-matches) @token s = [a-z]+ "ing" ;',
]);

test("the fix that is suggested works", async () => {
  const [[{ fix }]] = await diagnosticsOf(['@token s = [a-z]+ "ing" ;']);
  const parser = await load(`@token s = ${fix.split("`")[1]} "ing" ;`);
  expect(parser.parse("walking")).toBe("walking");
});

const terminal = fc.constantFrom(
  ...['"a"', '"ab"', '"b"', '" "', "`a`", '"A"i', "[ab]", "[ab]+", "[a]*", "[a ]*", ".*", "/a+b*/", "t", "u", "v"],
);
const forms = ["(%)?", "(%)+", "(%)*", "(%){2}", "(%){2,}", "(!%)", "(&%)", "@token(%)", '@list(%, "b")'];
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: terminal, weight: 2 },
    fc.tuple(tie("expression"), tie("expression"), fc.constantFrom(" ", " | ")).map(([a, b, by]) => `(${a}${by}${b})`),
    fc.tuple(tie("expression"), fc.constantFrom(...forms)).map(([inside, form]) => form.replace("%", inside)),
  ),
}));

const textsUpTo = (length) =>
  length === 0 ? [""] : ["", ...textsUpTo(length - 1).flatMap((text) => [..."abA "].map((next) => next + text))];

test("a sequence that is reported matches no text", { timeout: 60_000 }, async () => {
  const shapes = fc.tuple(expression, fc.constantFrom("", "*", "+"), expression, fc.constantFrom("", "@token"));
  const rules = fc.sample(shapes, { seed: 1, numRuns: 1_000 }).map(([a, suffix, b, token], index) => ({
    name: `s${index}`,
    text: `${token} s${index} =\nx:(${a})${suffix} ${b} ;`,
  }));
  const grammarOf = (some) =>
    `${some.map(({ text }) => text).join("\n")}\nt = "a" "b"? ; @skip(none) u = "a"+ ; @skip("b") v = [a ]* ; %start *;`;
  const [found] = await diagnosticsOf([grammarOf(rules)]);
  const invalid = new Set(found.filter(({ severity }) => severity === "error").map(({ line }) => line));
  const reported = found
    .filter(({ code, line, column }) => code === "never-matches" && column === 1 && !invalid.has(line))
    .map(({ line }) => rules[line / 2 - 1]);
  expect(reported.length).toBeGreaterThan(100);

  const control = { name: "control", text: 'control = [ab]+ "a" ;' };
  const parser = await load(grammarOf([...reported, control]), { optimize: false });
  const texts = textsUpTo(4);
  const matches = ({ name }) => texts.some((text) => parser.safeParse(text, { start: name, partial: true }).ok);
  expect([...reported, control].filter(matches)).toEqual([control]);
});
