import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { readCases } from "../support/cases.js";
import { checkEach, loadEach, typecheckEach } from "./builds.js";
import { outcomeOf, unlessEndless } from "./outcomes.js";
import { arbitraryOf } from "./random/dice.js";
import { mutate } from "./random/inputs.js";
import { mutateGrammar } from "./random/mutants.js";
import { sample, SEEDS, TIMEOUT } from "./settings.js";

const MUTANTS_A_RUN = 120;
const TYPECHECKED_A_RUN = 15;
const LONGEST_GRAMMAR = 4000;
const NOISE = [..."\"'\\(){}[]<>,;:=#/*-.0a \t\r\n\0\u2028\ufeffé😀", "\ud800", "\udc00", "(".repeat(3000)];

function filesIn(folder, ending) {
  const path = fileURLToPath(new URL(folder, import.meta.url));
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith(ending));
  return names.sort().map((name) => path + name);
}

const originals = [
  ...filesIn("../cases/", ".txt")
    .flatMap(readCases)
    .map(({ grammar, expectations }) => ({ text: grammar, inputs: expectations.flatMap(({ input }) => input ?? []) })),
  ...[...filesIn("../../grammars/", ".gram"), ...filesIn("../../examples/", ".gram")].map((file) => {
    const text = readFileSync(file, "utf8");
    const inputs = [...text.matchAll(/^%test \S+ "([^"\\]*)"/gm)].map(([, input]) => input);
    return { text, inputs, folder: file.replace(/[^/\\]*$/, "") };
  }),
].filter(({ text }) => text.length < LONGEST_GRAMMAR);

const mutants = arbitraryOf((dice) => {
  const { text, folder = "", inputs } = dice.pick(originals);
  const mutated = dice.times(30, 30, () => mutate(dice, mutate(dice, dice.pick([...inputs, "a"]), NOISE), NOISE));
  return { text: dice.chance(0.1) ? text : mutateGrammar(dice, text), folder, inputs: [...inputs, ...mutated] };
});

/** An action's own exception gets its position, and is not a crash of the parser. */
function crashesOn(parser, input) {
  const excusing = (run) => () => {
    try {
      run();
    } catch (error) {
      if (error?.offset === undefined) throw error;
    }
  };
  return [() => parser.parse(input), () => [...parser.scan(input)]]
    .map((run) => outcomeOf(excusing(run)))
    .filter((outcome) => outcome.startsWith("CRASH"))
    .map((crash) => `input: ${JSON.stringify(input)}\n${crash}`);
}

describe.each(SEEDS)("mutated grammars and inputs, DESCANT_SEED=%i", { timeout: TIMEOUT }, (seed) => {
  test("end in diagnostics or in output that compiles, and in a value or a ParseError", async () => {
    const sources = sample(mutants, seed, MUTANTS_A_RUN).map((each, index) => ({
      ...each,
      file: `${each.folder}mutant${index}.gram`,
    }));
    const checked = await checkEach(sources);
    const loaded = (await loadEach(checked)).map((result, index) => ({
      ...sources[index],
      ...checked[index],
      ...result,
    }));
    const accepted = loaded.filter(({ parser }) => parser);
    const typed = await typecheckEach(accepted.slice(0, TYPECHECKED_A_RUN));

    const errors = [
      ...loaded.map(({ text, error, rejected }) => [text, rejected?.length === 0 ? "no diagnostic says why" : error]),
      ...typed.map(({ error }, index) => [accepted[index].text, error]),
      ...accepted.map(({ text, parser, inputs }) => [
        text,
        unlessEndless(() => inputs.flatMap((input) => crashesOn(parser, input)))[0],
      ]),
    ].filter(([, error]) => error);
    if (errors.length > 0) expect.fail(errors.map((lines) => lines.join("\n")).join("\n\n"));
    expect(accepted.length).toBeGreaterThan(MUTANTS_A_RUN / 10);
    const verdicts = accepted.flatMap(({ parser, inputs }) =>
      inputs.map((input) => outcomeOf(() => void parser.parse(input))),
    );
    expect(verdicts.filter((verdict) => verdict === "undefined").length).toBeGreaterThan(MUTANTS_A_RUN / 10);
    expect(verdicts.filter((verdict) => verdict.startsWith("fails")).length).toBeGreaterThan(MUTANTS_A_RUN);
    expect(accepted.length).toBeLessThan(MUTANTS_A_RUN * 0.9);
  });
});
