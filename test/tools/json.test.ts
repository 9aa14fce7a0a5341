import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonPieces } from "../../src/tools/json.js";

const json = (value, indented = false) => [...jsonPieces(value, indented)].join("").slice(0, -1);

test("agrees with JSON.stringify wherever that has an answer", () => {
  const values = fc.anything({ withDate: true, withBoxedValues: true, withSparseArray: true, withNullPrototype: true });
  const agrees = fc.property(values, (value) => {
    expect(json(value)).toBe(JSON.stringify(value) ?? "null");
    expect(json(value, true)).toBe(JSON.stringify(value, null, 2) ?? "null");
  });
  fc.assert(agrees, { seed: 1, numRuns: 500 });
});

test.each([
  [{ big: 2n ** 70n }, '{"big":1180591620717411303424}'],
  [new Set([1, new Set()]), "[1,[]]"],
  [new Map([["__proto__", new Map()]]), '{"__proto__":{}}'],
  [new Map([[1, "a"]]), '[[1,"a"]]'],
  [{ gone: { toJSON: () => undefined }, key: { toJSON: (key) => key }, f() {} }, '{"key":"key"}'],
  [{ toJSON: "only a name" }, '{"toJSON":"only a name"}'],
])("prints %o", (value, expected) => {
  expect(json(value)).toBe(expected);
});

test("refuses a cycle and says where, but not a value that is merely shared", () => {
  const shared = { a: [] };
  expect(json([shared, shared])).toBe('[{"a":[]},{"a":[]}]');
  shared.a.push(1, shared);
  expect(() => json({ top: shared })).toThrow("it contains itself, at .top.a[1]");
  const endless = { toJSON: () => ({ again: endless }) };
  expect(() => json(endless)).toThrow("it contains itself, at .again");
});

test("prints 100,000 levels in linear space, even when indenting", () => {
  let deep = [];
  for (let level = 1; level < 100_000; level++) deep = [deep];
  const brackets = "[".repeat(100_000) + "]".repeat(100_000);
  expect(json(deep)).toBe(brackets);
  expect(json(deep, true).length).toBeLessThan(210_000);
  expect(json(deep, true).replace(/\s/g, "")).toBe(brackets);
});

test("gives a million items in small pieces", () => {
  const items = Array.from({ length: 1_000_000 }, (_, index) => index);
  const pieces = [...jsonPieces(items)];
  expect(pieces.join("") === `${JSON.stringify(items)}\n`).toBe(true);
  expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(100_000);
});
