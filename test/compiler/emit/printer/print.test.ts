import { beforeAll, expect, test } from "vitest";
import { compileAll, filesOf } from "../../../support/compile.js";
import { load, tryLoadAll } from "../../../support/parsers.js";
import { strictErrors } from "../../../support/strict.js";
import { PRINTING_CASES } from "./cases.js";
import { breachOfLaw } from "./support.js";

let parsers;
beforeAll(async () => {
  parsers = await tryLoadAll(PRINTING_CASES.map(({ grammar }) => grammar));
});

test.each(PRINTING_CASES.map((each, index) => ({ ...each, index })))("$title", ({ texts, index }) => {
  const parser = parsers[index];
  if (parser instanceof Error) throw parser;
  for (const [text, printed] of texts) {
    expect(breachOfLaw(parser, text)).toBeUndefined();
    expect.soft(parser.print(parser.parse(text))).toBe(printed);
  }
});

test("printers pass the strictest type check, with the runtime shared or inside", async () => {
  const sources = PRINTING_CASES.map(({ grammar }, index) => ({ text: grammar, file: `case${index}.gram` }));
  const shared = await compileAll(sources);
  const inline = await compileAll([{ text: sources[0].text, file: "inline.gram" }], { runtime: "inline" });
  expect(strictErrors(filesOf([...shared, ...inline]))).toEqual([]);
});

test("the search tries each run of a left-recursive rule's items once", async () => {
  const { print } = await load(
    "%printer; all = atom* ; @print(() => undefined) atom: unknown[] = atom [a-z] | atom [a-z] [a-z] | n:[0-9] => ([n]) ;",
  );
  expect(() => print([[1], ...Array(60).fill("a")])).toThrow("cannot print [0]");
});
