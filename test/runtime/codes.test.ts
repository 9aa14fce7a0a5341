import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { codesOfText } from "../../runtime/core/codes.js";

const END = 128;
const FOLDED = { ſ: 129, "\u212a": 130 };
const CHARACTERS = ["a", "\0", "\x7f", "\x80", "\x81", "\x82", "\x83", "é", "ÿ", "ſ", "\u212a", "東", "😀", "\ud800"];

afterEach(() => vi.unstubAllGlobals());

test.each([[[]], [["Buffer"]], [["Buffer", "TextEncoder"]]])("one code for each UTF-16 unit, without %j", (missing) => {
  const lengths = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(16383, 16384));
  const runs = fc.array(fc.tuple(fc.constantFrom(...CHARACTERS), lengths), { maxLength: 4 });
  const property = fc.property(runs, (pieces) => {
    const text = pieces.map(([character, count]) => character.repeat(count)).join("");
    for (const name of missing) vi.stubGlobal(name, undefined);
    const codes = codesOfText(text);
    vi.unstubAllGlobals();
    const isRight = (unit, at) =>
      unit < "\x80" ? codes[at] === unit.charCodeAt(0) : unit in FOLDED ? codes[at] === FOLDED[unit] : codes[at] > 130;
    expect(text.split("").findIndex((unit, at) => !isRight(unit, at))).toBe(-1);
    expect(codes[text.length]).toBe(END);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
