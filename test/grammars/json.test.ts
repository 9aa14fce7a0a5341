import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { parse, safeParse } from "descant/grammars/json";
import { corpusFiles, describeCorpus } from "../support/corpora.js";
import { load } from "../support/parsers.js";

test("reads the sample as JSON.parse does", () => {
  const text = readFileSync(new URL("../../grammars/samples/sample.json", import.meta.url), "utf8");
  expect(parse(text)).toStrictEqual(JSON.parse(text));
});

test("any key is an own property, also once keys are interned", () => {
  const text = `[${Array(200).fill('{"__proto__": 1, "toString": 2, "": 3, "aXb": 4, "aYb": 5}')}]`;
  expect(JSON.stringify(parse(text))).toBe(JSON.stringify(JSON.parse(text)));
});

describeCorpus("JSONTestSuite", () => {
  let plain;
  beforeAll(async () => {
    const file = new URL("../../grammars/json.gram", import.meta.url);
    plain = await load(readFileSync(file, "utf8"), { optimize: false });
  });

  test("every verdict and value, and the same errors without the optimiser", () => {
    const files = corpusFiles("json").filter(({ text }) => text !== undefined);
    expect(files.length).toBeGreaterThan(250);
    for (const { file, text, valid } of files) {
      const result = safeParse(text);
      expect(result.ok, file).toBe(valid);
      if (valid) expect(result.value, file).toStrictEqual(JSON.parse(text));
      else expect(plain.safeParse(text).error.message, file).toBe(result.error.message);
    }
  });

  test("the two very deep files are too deep", () => {
    const deep = corpusFiles("json").filter(({ text }) => text && safeParse(text).error?.code === "too-deep");
    expect(deep.map(({ file }) => file).sort()).toEqual([
      "n_structure_100000_opening_arrays.json",
      "n_structure_open_array_object.json",
    ]);
  });
});
