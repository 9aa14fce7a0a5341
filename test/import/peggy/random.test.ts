import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryOf } from "../../properties/random/dice.js";
import { tryLoadAll } from "../../support/parsers.js";
import { converted, firstDifference, outcomeOf, peggyParser } from "../../support/peggy.js";
import { randomPeggy } from "./random.js";

const seed = Number(process.env["DESCANT_SEED"] ?? 1);
const numRuns = Number(process.env["DESCANT_IMPORT_GRAMMARS"] ?? 200);

const withBoundedLoops = (code) =>
  code
    .replace("let peg$result;", "let peg$result, rounds = 0;")
    .replaceAll(/while \(s\d+ !== peg\$FAILED\) \{/g, '$& if (++rounds > 5000) throw new Error("endless");');

/** Peggy refuses left recursion, and most of the loops that could run for ever. */
function withReference(sample) {
  let reference;
  try {
    reference = peggyParser(sample.text, undefined, withBoundedLoops);
  } catch {
    return [];
  }
  const outcomes = sample.inputs.map((each) => outcomeOf(reference, each, { flag: true }));
  if (outcomes.some(({ thrown }) => /endless|call stack/.test(thrown))) return [];
  return [{ ...sample, outcomes, reference, conversion: converted(sample.text) }];
}

test(
  "random grammars give Peggy's verdicts and values, and have its effects in its order",
  { timeout: 3_600_000 },
  async () => {
    const samples = fc
      .sample(arbitraryOf(randomPeggy), { seed, numRuns })
      .flatMap(withReference)
      .filter(({ conversion }) => conversion.todos.length === 0);
    const parsers = await tryLoadAll(samples.map(({ conversion }) => conversion.text));
    const faults = samples.flatMap(({ text, conversion, reference, inputs }, index) => {
      const parser = parsers[index];
      const fault =
        parser instanceof Error ? parser.message : firstDifference(reference, parser, inputs, { flag: true });
      const rules = (grammar) => grammar.slice(grammar.search(/^(@\w+ )*start/m));
      return fault
        ? [`${rules(text)}\n${rules(conversion.text)}\n${inspect(fault, { depth: 9, breakLength: 200 })}`]
        : [];
    });
    expect(faults.length, faults.sort((a, b) => a.length - b.length)[0]).toBe(0);
    const accepted = samples.flatMap(({ outcomes }) => outcomes.filter((each) => "value" in each));
    expect(accepted.length).toBeGreaterThan(numRuns * 3);
  },
);
