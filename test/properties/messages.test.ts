import { describe, expect, test } from "vitest";
import { sample as sampleFile, shippedSource } from "../grammars/shipped.js";
import { loadAll } from "../support/parsers.js";
import { batchOf, NOT_COMPARED } from "./laws.js";
import { arbitraryOf } from "./random/dice.js";
import { randomGrammar } from "./random/grammars.js";
import { mutate, randomInputs } from "./random/inputs.js";
import { assertLaw } from "./reduce.js";
import { sample, SECONDS_TO_REDUCE, SEEDS, TIMEOUT } from "./settings.js";

const GRAMMARS_A_RUN = 40;
const MUTANTS_A_SAMPLE = 150;

const SAMPLES = {
  json: "sample.json",
  dot: "pipeline.dot",
  "named-conf": "named.conf",
  sql: "report.sql",
  asn1: "library.asn",
  dbus: "managed-objects.dbus",
  jsf: "orders.jsf",
};

/** How a message says that a condition, a lookahead or a word boundary is in the way. */
const OBSTACLE = /other than|for which|that makes|anything but|word boundary/;

const isLiteral = (item) => /^"(?:[^"\\]|\\.)*"$/.test(item);

function syntaxErrorOf(parser, text) {
  const { error } = parser.safeParse(text, { context: [] });
  return error?.code === "syntax" ? error : undefined;
}

/** How the error for `text` contradicts itself, if it does. */
function contradiction(parser, text) {
  const error = syntaxErrorOf(parser, text);
  if (!error) return NOT_COMPARED;
  const { expected, found, offset, message } = error;
  if (expected.includes(found)) return `it expects what it found: ${message}`;
  for (const item of expected.filter(isLiteral)) {
    const literal = JSON.parse(item);
    // A keyword has to be set apart from the words around it.
    const errors = [literal, `${literal} `, ` ${literal} `].map((inserted) => ({
      next: syntaxErrorOf(parser, text.slice(0, offset) + inserted + text.slice(offset)),
      start: offset + inserted.indexOf(literal),
    }));
    if (errors.some(({ next, start }) => !next || next.offset > start)) continue;
    const { next } = errors[0];
    // `@error` has no list, and gives its own reason.
    const saysWhy = OBSTACLE.test(next.message) || !/^\d+:\d+: expected /.test(next.message);
    if (!saysWhy) return `${message}\nand with ${item} inserted: ${next.message}`;
  }
}

const LAW = {
  builds: ["usual"],
  fewestComparisons: 400,
  check: ({ usual }, _grammar, input) => contradiction(usual, input),
};

const grammarsWithInputs = arbitraryOf((dice) => {
  const grammar = randomGrammar(dice);
  return { grammar, inputs: randomInputs(dice, grammar) };
});

test("a message that asks in vain is noticed", () => {
  const always = (expected) => ({
    safeParse: () => ({ error: { code: "syntax", expected, found: '"a"', offset: 0, message: "1:1: expected it" } }),
  });
  expect(contradiction(always(['"a"']), "a")).toMatch(/expects what it found/);
  expect(contradiction(always(['"b"']), "a")).toMatch(/with "b" inserted/);
});

describe.each(SEEDS)("no message contradicts itself, DESCANT_SEED=%i", { timeout: TIMEOUT }, (seed) => {
  test("in random grammars", () =>
    assertLaw(LAW, batchOf(sample(grammarsWithInputs, seed, GRAMMARS_A_RUN)), SECONDS_TO_REDUCE));

  test.each(Object.entries(SAMPLES))("in %s.gram", async (name, file) => {
    const [parser] = await loadAll([shippedSource(name)]);
    const text = sampleFile(file);
    const mutants = sample(
      arbitraryOf((dice) => mutate(dice, text)),
      seed,
      MUTANTS_A_SAMPLE,
    );
    const outcomes = mutants.map((mutant) => contradiction(parser, mutant)).filter((each) => each !== NOT_COMPARED);
    expect(outcomes.filter(Boolean)).toEqual([]);
    expect(outcomes.length).toBeGreaterThan(MUTANTS_A_SAMPLE / 10);
  });
});
