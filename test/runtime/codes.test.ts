import fc from "fast-check";
import { expect, test } from "vitest";
import { codesOfText } from "../../runtime/codes.js";

test("one code for each UTF-16 unit, whatever its length in UTF-8", () => {
  const codes = {
    a: [97],
    "\0": [0],
    é: [128],
    ſ: [129],
    "\u212a": [130],
    東: [128],
    "😀": [128, 128],
    "\ud800": [128],
  };
  const pieces = fc.array(fc.tuple(fc.constantFrom(...Object.keys(codes)), fc.integer({ min: 1, max: 90 })));
  const property = fc.property(pieces, (runs) => {
    const characters = runs.flatMap(([character, count]) => Array(count).fill(character));
    expect([...codesOfText(characters.join(""))]).toEqual([...characters.flatMap((each) => codes[each]), 255]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
