import { inspect } from "node:util";
import { expect, test } from "vitest";
import { deepValueAsText, dumpValue } from "../../runtime/index.js";
import { load } from "../support/parsers.js";

const sum = (operators) => `1${"+1".repeat(operators)}`;
const SUMS = 's = @infix(std.integer, left "+") ;';

test.each([SUMS, `%results full; ${SUMS}`, 's = left:s op:"+" right:std.integer | std.integer ;'])(
  "transform writes 30,000 operators of %s",
  async (grammar) => {
    const parser = await load(grammar);
    const [open, close] = parser.transform("7+1").split("7");
    expect(parser.transform(sum(30_000)) === `${open.repeat(30_000)}1${close.repeat(30_000)}`).toBe(true);
  },
);

test("transform joins arrays of any depth", async () => {
  const parser = await load('s: unknown = @infix(std.integer, left "+" => ([left, "-", right])) ;');
  expect(parser.transform(sum(30_000))).toBe(sum(30_000).replaceAll("+", "-"));
});

test("deep JSON is written as the engine writes shallow JSON", () => {
  const leaf = {
    a: [undefined, () => 1, NaN, "\n"],
    b: undefined,
    c: new Date(0),
    d: {},
    e: [],
    f: Object(1),
    g: null,
  };
  const deep = Array.from({ length: 20_000 }).reduce((inner) => ({ inner }), leaf);
  expect(deepValueAsText(deep)).toBe(`${'{"inner":'.repeat(20_000)}${JSON.stringify(leaf)}${"}".repeat(20_000)}`);
  leaf.g = deep;
  expect(() => deepValueAsText(deep)).toThrow(TypeError);
});

test("every walk of a full result takes 30,000 operators", async () => {
  const result = (await load(`%results full; ${SUMS}`)).parse(sum(30_000));
  const line = `${"[".repeat(30_000)}1${", '+', 1]".repeat(30_000)}`;
  expect(result.toString() === line).toBe(true);
  expect(result.deepCopy().toString() === line).toBe(true);
  expect(result.dump().startsWith(`${line}\n- left: [[`)).toBe(true);
  expect([result.asList()[1], result.asDict().op, result.toJSON().right]).toEqual(["+", "+", 1]);
  expect(inspect(result, { depth: null })).toContain("[ParseResults]");
});

test("a plain result of 3,000 operators is outlined to its last level", async () => {
  const text = dumpValue((await load(SUMS)).parse(sum(3000)));
  expect(text.includes(`\n${"  ".repeat(2999)}- left: 1\n`)).toBe(true);
});
