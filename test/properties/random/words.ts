import { literal, node } from "../tree.js";

// The alphabet is small, so that alternatives overlap and parsers backtrack.
const TEXTS = ["a", "a", "a", "b", "b", "ab", "aa", "abc", "c", ",", ",", ";", "+", "-", "1", "é", "😀", "a b"];
const WORDS = ["a", "ab", "b", "Ab", "é", "k", "a-"];

const CLASSES = [
  ["[ab]", "ab"],
  ["[ab]", "ab"],
  ["[a-c]", "abc"],
  ["[a]", "a"],
  ["[0-9]", "012"],
  ["[b1,]", "b1,"],
  ["[+\\-]", "+-"],
  ["[\\p{L}]", "abé𝒳"],
  ["[a😀-😎]", "a😀😎"],
  ["[^a,;()\\s]", "bc1😀"],
  ["[^b]", "ac,"],
  [".", "ab,😀"],
];

const REGEXES = [
  { source: "a+b?", samples: ["a", "aab"] },
  { source: "ab|a|c", samples: ["ab", "a", "c"] },
  { source: "[ab]c", flags: "i", samples: ["ac", "BC"] },
  { source: "\\d+(?:,\\d+)?", samples: ["1", "12,0"] },
  { source: "a(?!b)", samples: ["a"] },
  { source: "b(?=\\s*a)", samples: ["b"] },
  { source: "(?<!a)b", samples: ["b"] },
  { source: "[ab]+\\b", samples: ["a", "ba"] },
  { source: "a.*?b", flags: "s", samples: ["ab", "a\n b"] },
  { source: "[ab]$", flags: "m", samples: ["a\n", "b"] },
  { source: "([ab])\\1", samples: ["aa", "bb"] },
];

export const RULE_NAMES = `item rest part atom class text p state fail peek __proto__ Map constructor parse scan skip
  object string default value start Error ParseError options Entries result at FAIL run toString date`.split(/\s+/);

/** Names that JavaScript reserves, which code reads from `$value`. */
export const RESERVED = ["class", "default", "new", "await"];

export const NAMES = {
  any: [..."x y z u v w".split(" "), ...RESERVED].concat(
    "text p state fail peek __proto__ Map constructor length start end get toString c result pos".split(" "),
  ),
  list: ["xs", "ys", "tokens", "items", "keys", "valueOf"],
  string: ["s", "t", "mark"],
  number: ["n", "i", "count"],
};

export function randomLiteral(dice) {
  return dice.weighted([
    [8, () => literal(dice.pick(TEXTS))],
    [1, () => literal(dice.pick(WORDS), { caseless: true })],
    [1.5, () => literal(dice.pick(WORDS), { keyword: true, caseless: dice.chance(0.3) })],
  ]);
}

export function randomClass(dice, run?) {
  const [source, samples] = dice.pick(CLASSES);
  return node("class", [], { source, samples: [...samples], run });
}

export function randomBounds(dice) {
  const [min, max = Infinity] = dice.pick([[0], [0], [0], [1], [1], [1], [2], [2, 2], [1, 2], [0, 2], [1, 1], [0, 1]]);
  return { min, max };
}

/** A terminal that consumes something. */
export function solidTerminal(dice) {
  return dice.weighted([
    [6, () => randomLiteral(dice)],
    [2, () => randomClass(dice)],
    [2, () => randomClass(dice, { min: dice.pick([1, 1, 2]), max: dice.pick([Infinity, Infinity, 2]) })],
    [1, () => node("regex", [], dice.pick(REGEXES))],
  ]);
}

export function randomTerminal(dice) {
  return dice.weighted([
    [20, () => solidTerminal(dice)],
    [1.5, () => randomClass(dice, randomBounds(dice))],
    [0.5, () => node("regex", [], { source: "a*", samples: ["", "a", "aa"] })],
  ]);
}
