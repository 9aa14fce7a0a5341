import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../src/compiler/text/limits.js";
import { diagnosticsOf } from "./support.js";

const many = (count, make, separator = "\n") =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
const nested = (open, inside, close, depth) => open.repeat(depth) + inside + close.repeat(depth);
const errorsOf = async (grammar) =>
  (await diagnosticsOf([grammar]))[0].map(({ code, message }) => `${code}: ${message}`);

const TOO_DEEP = "this is nested more than 100 deep; move part of it to a rule";

test.each([
  [
    "file size",
    `s = "a" ;${" ".repeat(LIMITS.fileSize)}`,
    "this file is longer than 2000000 characters; split it with `%import`",
  ],
  [
    "rules",
    many(LIMITS.rules + 1, (i) => `r${i} = . ;`),
    "the grammar has more than 10000 rules; split it into several parsers",
  ],
  ["one parenthesis too many", `s = ${nested("(", ".", ")", LIMITS.nesting + 1)} ;`, TOO_DEEP],
  ["parentheses", `s = ${nested("(", ".", ")", 100_000)} ;`, TOO_DEEP],
  ["prefixes", `s = ${"~".repeat(100_000)}. ;`, TOO_DEEP],
  ["suffixes", `s = .${"?".repeat(100_000)} ;`, TOO_DEEP],
  ["commits", `s = ${"@commit . ".repeat(400)};`, TOO_DEEP],
  ["groups in a regex", `s = /${nested("(", "a", ")", 2000)}/ ;`, TOO_DEEP.replace("this", "this regex")],
  ["brackets in an action", `s = . => ${nested("(", "1", ")", 100_000)} ;`, TOO_DEEP],
  ["a chain of spreads", `${many(2000, (i) => `r${i} = ...r${i + 1} ;`)} r2000 = . ;`, TOO_DEEP],
  [
    "a sequence",
    `s = ${". ".repeat(LIMITS.sequenceLength + 1)};`,
    "this sequence has more than 1000 elements; move part of it to a rule",
  ],
  [
    "spreads that multiply",
    `s = ...a ...a ; a = ${"...b ".repeat(900)}; b = ${". ".repeat(900)};`,
    "the grammar grows past 500000 expressions here; call rules instead of spreading or passing them",
  ],
  ["a count", `s = "a"{${LIMITS.repetition + 1}} ;`, "this count is over 1000000000; write `*` or `+`"],
])("refuses %s", async (_title, grammar, message) => {
  expect(await errorsOf(grammar)).toEqual([`limit: ${message}`]);
});

describe("a large grammar within the limits is checked to its end", () => {
  test.each([
    ["the deepest nesting", `s = ${nested("(", ".", ")", LIMITS.nesting)} ;`],
    ["the longest sequence", `s = ${". ".repeat(LIMITS.sequenceLength)};`],
    ["the largest count", `s = [a-z]{${LIMITS.repetition}} | "a"{${LIMITS.repetition}} "b" ;`],
    ["a regex of many loops", `s = /${"(a*b)*".repeat(280)}c/ ;`],
    ["a regex of huge counts", "s = /(a{1000}|b{99999999})*c/ ;"],
    [
      "a ladder of 2,400 rules",
      `${many(2400, (i) => `r${i} = r${i} "+" r${i + 1} | r${i + 1} ;`)} r2400 = "(" r0 ")" | "x" ;`,
    ],
  ])("%s", async (_title, grammar) => {
    expect(await errorsOf(grammar)).toEqual([]);
  });

  test.each([
    ["words", `s = ${many(3000, (i) => `"w${i};"`, " | ")} | "w1500;x" ;`],
    ["sequences", `s = ${many(3000, (i) => `n "w${i};"`, " | ")} | n "w1500;" n ; n = [0-9]+ ;`],
  ])("the one dead alternative among 3,000 %s", async (_title, grammar) => {
    expect(await errorsOf(grammar)).toEqual([expect.stringMatching(/^shadowed-alternative: .*w1500/)]);
  });
});
