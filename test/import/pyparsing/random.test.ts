import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arbitraryOf } from "../../properties/random/dice.js";
import { tryLoadAll } from "../../support/parsers.js";
import { compare, isExact, oracle, PYTHONS } from "../../support/pyparsing.js";
import { randomProgram } from "./random.js";

const seed = Number(process.env["DESCANT_SEED"] ?? 1);
const numRuns = Number(process.env["DESCANT_IMPORT_GRAMMARS"] ?? 150);

async function samplesFor(python, seed) {
  const [pyparsing, folder] = [oracle(python), mkdtempSync(join(tmpdir(), "descant-"))];
  const samples = [];
  try {
    for (const [index, { code, texts }] of fc.sample(arbitraryOf(randomProgram), { seed, numRuns }).entries()) {
      const file = join(folder, `program${index}.py`);
      writeFileSync(file, code);
      const conversion = await pyparsing.convert(file, "grammar").catch((error) => {
        throw new Error(code, { cause: error });
      });
      if (isExact(conversion))
        samples.push({ code, texts, conversion, outcomes: await conversion.outcomesOf(texts, 0.1) });
    }
  } finally {
    pyparsing.close();
    rmSync(folder, { recursive: true });
  }
  return samples;
}

describe.skipIf(PYTHONS.length === 0)("random grammars (skipped without pyparsing)", () => {
  test.for(PYTHONS.map((each, index) => ({ ...each, index })))(
    "give the verdicts, tokens and names of pyparsing $version",
    { timeout: 3_600_000 },
    async ({ python, version, index }) => {
      const samples = await samplesFor(python, seed * 2 + index);
      const parsers = await tryLoadAll(samples.map(({ conversion }) => conversion.text));
      let total = 0;
      const faults = samples.flatMap(({ code, texts, conversion, outcomes }, at) => {
        const parser = parsers[at];
        const { accepted = 0, difference } =
          parser instanceof Error ? { difference: parser.message } : compare(parser, texts, outcomes, version);
        total += accepted;
        const rules = conversion.text.replace(/^\/\/.*\n|%code[^]*/gm, "").replace(/\n+/g, "\n");
        return difference ? [`${code}\n${rules}\n${JSON.stringify(difference)}\n`] : [];
      });
      expect(
        faults.length,
        faults
          .sort((a, b) => a.length - b.length)
          .slice(0, 5)
          .join("\n"),
      ).toBe(0);
      expect(samples.length).toBeGreaterThan(numRuns * 0.7);
      expect(total).toBeGreaterThan(numRuns * 4);
    },
  );
});
