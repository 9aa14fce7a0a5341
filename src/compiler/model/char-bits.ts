import { classOfSet } from "./char-class.js";
import { CharSet } from "./regex-libraries.cjs";

/**
 * An approximate set of characters, as used in FIRST sets. There is a bit for each ASCII character, one for each of the
 * two others that case-fold to ASCII letters, one for all the rest, and one for the end of input.
 */
export type CharBits = bigint;

/** The long s and the Kelvin sign. */
export const FOLDING_TO_ASCII = [0x17f, 0x212a] as const;

export const NO_CHARS: CharBits = 0n;
export const ASCII: CharBits = (1n << 128n) - 1n;
export const NON_ASCII: CharBits = 7n << 128n;
export const END_OF_INPUT: CharBits = 1n << 131n;
export const LINE_BREAKS: CharBits = (1n << 10n) | (1n << 13n);
export const ANYTHING: CharBits = ASCII | NON_ASCII | END_OF_INPUT;

export const ALL_CODE_POINTS: CharSet = CharSet.all(0x10ffff);
export const BEYOND_ASCII: CharSet = ALL_CODE_POINTS.without({ min: 0, max: 127 });

export function bitsOfSet(set: CharSet): CharBits {
  let bits = NO_CHARS;
  for (const { min, max } of set.ranges) {
    if (min < 128) bits |= (1n << BigInt(Math.min(max, 127) + 1)) - (1n << BigInt(min));
    if (max < 128) continue;
    const special = min === max ? FOLDING_TO_ASCII.findIndex((code) => code === min) : -1;
    bits |= special < 0 ? NON_ASCII : 1n << BigInt(128 + special);
  }
  return bits;
}

export function setOfCode(code: number): CharSet {
  return CharSet.fromCharacter(0x10ffff, code);
}

/** The characters that `bits` tells apart, with -1 for the end of input. It leaves out "all the rest". */
export function codesOf(bits: CharBits): number[] {
  const codes = bits & END_OF_INPUT ? [-1] : [];
  for (let code = 0; code < 128; code++) if ((bits >> BigInt(code)) & 1n) codes.push(code);
  if (hasAllNonAscii(bits)) return codes;
  return [...codes, ...FOLDING_TO_ASCII.filter((_code, index) => (bits >> BigInt(128 + index)) & 1n)];
}

/** The source of a Unicode-mode class for the characters of `bits`. */
export function classOfBits(bits: CharBits): string {
  const listed = CharSet.fromCharacters(0x10ffff, codesOf(bits & ~END_OF_INPUT));
  return classOfSet(hasAllNonAscii(bits) ? listed.union(BEYOND_ASCII) : listed).source;
}

export function hasAllNonAscii(bits: CharBits): boolean {
  return (bits & NON_ASCII) === NON_ASCII;
}

export function isWithin(bits: CharBits, outer: CharBits): boolean {
  return (bits & ~outer) === NO_CHARS;
}
