import { expect, test } from "vitest";
import { compileAll } from "../../support/compile.js";
import { load } from "../../support/parsers.js";
import { strictErrors } from "../../support/strict.js";
import { diagnosticsOf } from "../checks/support.js";

const SHOWN = `s: string = @infix([0-9]+ | ~"(" s ~")",
  postfix "%" => (operand + "%"),
  chain "*" | "%", => (\`<\${[...$value].join(" ")}>\`),
  chain "+" | ("-" => "minus"), => (\`{\${[...$value].join(" ")} @\${$start}-\${$end}}\`),
) ;`;

test.each([
  ["", true],
  ["", false],
  ["%results full; %spans;", true],
])("a chain's action gets each run once (%j, optimised: %s)", async (directives, optimize) => {
  const { parse } = await load(directives + SHOWN, { optimize });
  expect(parse("1")).toBe("1");
  expect(parse(" 1 + 2*3*4 - 5 ")).toBe("{1 + <2 * 3 * 4> minus 5 @1-14}");
  expect(parse("(1+2) * 3% ")).toBe("<{1 + 2 @1-4} * 3%>");
});

test("a chain's action runs for its effect, and sees the names around it", async () => {
  const grammar = `%context string[];
    s = name:[a-z]+ ~@infix([0-9]+, chain "+" | "-", => { $context.push(name + $text); }) ;`;
  const context = [];
  (await load(grammar)).parse("a 1+2-3", { context });
  expect(context).toEqual(["a1+2-3"]);
});

test("the generated code type-checks", async () => {
  const texts = [
    SHOWN,
    `%results full; ${SHOWN}`,
    's = @infix([0-9]+, chain "*", => String, chain "+" | "-", => $text) ;',
  ];
  const results = await compileAll(texts.map((text, index) => ({ text, file: `g${index}/g.gram` })));
  expect(results.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  expect(strictErrors(results.flatMap(({ files }) => files))).toEqual([]);
});

test("other levels take none, and the printer cannot undo one", async () => {
  const results = await diagnosticsOf([
    's = @infix([0-9]+, left "+", => String) ;',
    '%printer; s = @infix([0-9]+, chain "+" | "-", => String) ;',
  ]);
  expect(results.map((found) => found.map(({ code }) => code))).toEqual([["bad-operator"], ["not-printable"]]);
});
