import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { batchOf, LAWS } from "./laws.js";
import { arbitraryOf } from "./random/dice.js";
import { randomGrammar } from "./random/grammars.js";
import { randomInputs } from "./random/inputs.js";
import { assertLaw } from "./reduce.js";
import { interpret } from "./reference/interpreter.js";
import { sample, SECONDS_TO_REDUCE, SEEDS, TIMEOUT } from "./settings.js";

const GRAMMARS_A_RUN = 30;

const grammarsWithInputs = arbitraryOf((dice) => {
  const grammar = randomGrammar(dice);
  return { grammar, inputs: randomInputs(dice, grammar) };
});

const shareOf = (items, holds) => items.filter(holds).length / items.length;

describe.each(SEEDS)("random grammars, DESCANT_SEED=%i", { timeout: TIMEOUT }, (seed) => {
  let batch;
  beforeAll(() => void (batch = batchOf(sample(grammarsWithInputs, seed, GRAMMARS_A_RUN))));
  afterAll(() => void (batch = undefined));

  test("most grammars compile, and many inputs parse and many do not", async () => {
    expect(shareOf(await batch.build("usual"), ({ rejected }) => !rejected)).toBeGreaterThan(0.7);
    const verdicts = batch.samples.flatMap(({ grammar, inputs }) => inputs.map(interpret(grammar).parse));
    expect(shareOf(verdicts, (verdict) => verdict && !verdict.fails)).toBeGreaterThan(0.2);
    expect(shareOf(verdicts, (verdict) => verdict?.fails)).toBeGreaterThan(0.2);
  });

  test.each(Object.keys(LAWS))("%s", (name) => assertLaw(LAWS[name], batch, SECONDS_TO_REDUCE));
});
