import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { loadWithTests, outcomeOfTest } from "../support/grammar-tests.js";

export function shippedSource(name) {
  const file = `grammars/${name}.gram`;
  return { file, text: readFileSync(file, "utf8") };
}

export function sample(name) {
  return readFileSync(`grammars/samples/${name}`, "utf8");
}

export function loadShipped(...names) {
  return loadWithTests(names.map(shippedSource));
}

/** The grammar has no warning, and its `%test` lines hold. */
export function expectSound({ diagnostics, tests, parser }) {
  expect(diagnostics.map(({ code, message }) => `${code}: ${message}`)).toEqual([]);
  expect(tests.length).toBeGreaterThan(0);
  for (const each of tests) expect(outcomeOfTest(parser, each), each.input).toEqual(each.expected);
}
