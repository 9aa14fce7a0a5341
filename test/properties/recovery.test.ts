import { beforeAll, describe, expect, test } from "vitest";
import { loadAll } from "../support/parsers.js";
import { show } from "./outcomes.js";
import { arbitraryOf } from "./random/dice.js";
import { sample, SEEDS, TIMEOUT } from "./settings.js";

// In the texts below, `^` stands before each planted error.

const TEXTS_A_SHAPE = 60;
const BUILDS = [{}, { optimize: false, memoise: "none" }, { memoise: "all" }, { longestFunction: 14 }];

const SETTING = `setting = key:[a-z]+ "=" value:@infix(std.integer | ~"(" std.integer ~")", left "*", left "+") ;`;
const VALUES = { good: ["1", "2 + 3", "(4) * 5"], bad: ["^?", "^", "1 + ^", "1 + ^* 2", "(1 ^", "1 ^2", "1 ^?"] };
const BAD_STARTS = ["^?", "^1 = 2", "a ^1", "a ^"];

/** Makes the parts of a text, of which about `share` have an error. */
function plantingWith(dice, share) {
  const value = () => dice.pick(dice.chance(share) ? VALUES.bad : VALUES.good);
  const setting = () => (dice.chance(share / 3) ? dice.pick(BAD_STARTS) : `${dice.pick(["a", "bc"])} = ${value()}`);
  const nest = (depth, leaf, block) =>
    dice
      .times(1, 4, () =>
        depth > 0 && dice.chance(0.3) ? block(() => nest(depth - 1, leaf, block), depth) : leaf(depth),
      )
      .join("");
  return { dice, value, setting, nest };
}

/** Each shape: a grammar, and how to make one top-level piece of a text for it. */
const SHAPES = {
  "items that end in their mark": [`s = @recover(setting ";", ";")* ;`, ({ setting }) => `${setting()}; `],
  "a list": [`s = @list(@recover(setting, &";"), ";") ";" "." ;`, ({ setting }) => `${setting()}; `, "."],
  "a part of each item": [
    `s = @group([a-z]+ ":" @recover(setting, &";") ";")* ;`,
    ({ dice, setting }) => `k: ${dice.chance(0.05) ? "^" : setting()}; `,
  ],
  lines: [`%skip [ \\t]; s = (@recover(setting @lineEnd, @lineEnd))* ;`, ({ setting }) => `${setting()}\n`],
  "nested blocks": [
    `s = statement* ; statement = @recover(setting ";" | @group("{" statement* "}"), ";" | &"}") ;`,
    ({ nest, setting }) =>
      nest(
        3,
        () => `${setting()}; `,
        (inner) => `{ ${inner()}} `,
      ),
  ],
  "nested lists": [
    `s = (block ";")* ; block = @group("{" @list(@recover(block | setting, &(";" | "}")), ";") ";" "." "}") ;`,
    ({ nest, setting }) =>
      `{ ${nest(
        2,
        () => `${setting()}; `,
        (inner) => `{ ${inner()}.}; `,
      )}.}; `,
  ],
  backtracking: [
    `s = choice* ; choice = "?" block "!" block | "?" "{" @recover(setting ";", ";")* "}" ;
     block = "{" @recover(setting ";", ";")* "}" ;`,
    ({ dice, nest, setting }) => `? ${dice.times(1, 2, () => `{ ${nest(0, () => `${setting()}; `)}} `).join("! ")}`,
  ],
  "a rival for each item": [
    `s = (@recover(setting ";", ";") | [a-z]+ "=" [a-z]+ ";")* ;`,
    ({ dice, setting }) => (dice.chance(0.3) ? "a = b; " : `${setting()}; `),
  ],
  indentation: [
    `%skip [ \\t]; s = @indented(line) @lineEnd* ; line = @group("+" @indented(line)) | @recover(setting, &@lineEnd) ;`,
    ({ nest, setting }) => {
      const indent = (depth) => "  ".repeat(2 - depth);
      return nest(
        2,
        (depth) => `${indent(depth)}${setting()}\n`,
        (inner, depth) => `${indent(depth)}+\n${inner()}`,
      );
    },
  ],
  "operands of operators": [
    `s = @infix(@group("[" @recover(setting, &"]") "]"), left "&") "&" "." ;`,
    ({ setting }) => `[${setting()}] & `,
    ".",
  ],
};

/** The text without its marks, and the offset of the token after each mark. */
function withoutMarks(marked) {
  const [first, ...rest] = marked.split("^");
  let text = first;
  const offsets = rest.map((part) => {
    const offset = text.length + /^ */.exec(part)[0].length;
    text += part;
    return offset;
  });
  return { text, offsets };
}

const textOf = ([, piece, end = ""], dice, share, min, max) =>
  withoutMarks(dice.times(min, max, () => piece(plantingWith(dice, share))).join("") + end);

const errorsOf = (result) => result.error?.errors ?? [];

let builds;
beforeAll(async () => {
  builds = [];
  const grammars = Object.values(SHAPES).map(([grammar]) => `${grammar}\n${SETTING}`);
  for (const options of BUILDS) builds.push(await loadAll(grammars, options));
}, TIMEOUT);

describe.each(SEEDS)(
  "recovery reports each planted error and no other, DESCANT_SEED=%i",
  { timeout: TIMEOUT },
  (seed) => {
    describe.each(Object.keys(SHAPES).map((name, index) => [name, index]))("%s", (name, index) => {
      test("and does so alike in every build", () => {
        const texts = arbitraryOf((dice) => textOf(SHAPES[name], dice, dice.pick([0.1, 0.4, 0.9]), 1, 12));
        let planted = 0;
        for (const { text, offsets } of sample(texts, seed, TEXTS_A_SHAPE)) {
          const results = builds.map((parsers) => parsers[index].safeParse(text));
          expect(
            errorsOf(results[0]).map(({ offset }) => offset),
            text,
          ).toEqual(offsets);
          expect(results[0].value, text).toBeDefined();
          const [usual, ...others] = results.map((each) =>
            show([each.value, errorsOf(each).map(({ message }) => message)]),
          );
          for (const other of others) expect(other, text).toBe(usual);
          planted += offsets.length;
        }
        expect(planted).toBeGreaterThan(TEXTS_A_SHAPE);
      });

      // No pass jumps over operands, so within one expression the number of errors is bounded.
      test.runIf(name !== "operands of operators")("among thousands", () => {
        const [{ text, offsets }] = sample(
          arbitraryOf((dice) => textOf(SHAPES[name], dice, 0.6, 3500, 3500)),
          seed,
          1,
        );
        expect(offsets.length).toBeGreaterThan(1500);
        expect(errorsOf(builds[0][index].safeParse(text)).map(({ offset }) => offset)).toEqual(offsets);
      });
    });
  },
);
