import { describe, expect, test } from "vitest";
import { sample as sampleFile, shippedSource } from "../grammars/shipped.js";
import { loadAll } from "../support/parsers.js";
import { contradiction } from "./messages.js";
import { NOT_COMPARED } from "./outcomes.js";
import { arbitraryOf } from "./random/dice.js";
import { mutate } from "./random/inputs.js";
import { sample, SEEDS, TIMEOUT } from "./settings.js";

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

test("a message that asks in vain is noticed", () => {
  const always = (expected) => ({
    safeParse: () => ({ error: { code: "syntax", expected, found: '"a"', offset: 0, message: "1:1: expected it" } }),
  });
  expect(contradiction(always(['"a"']), "a")).toMatch(/expects what it found/);
  expect(contradiction(always(['"b"']), "a")).toMatch(/with "b" inserted/);
});

describe.each(SEEDS)("no message contradicts itself, DESCANT_SEED=%i", { timeout: TIMEOUT }, (seed) => {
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
