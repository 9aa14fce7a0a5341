import { expect, test } from "vitest";
import { NOT_COMPARED } from "./outcomes.js";
import { assertLaw } from "./reduce.js";
import { literal } from "./tree.js";

const ACCEPTED = { parser: {} };
const REJECTED = { rejected: [{ message: "no such rule" }] };
const LAW = { builds: ["one", "other"], fewestComparisons: 2, check: () => undefined };

/** Tries the law on one grammar with two inputs, whose builds end as given. */
function attempt(law, builds) {
  const grammar = { rules: [{ name: "s", body: literal("a") }] };
  return assertLaw(law, { samples: [{ grammar, inputs: ["a", "b"] }], build: (name) => [builds[name]] }, 0);
}

test("a law holds where enough was compared and nothing differs", async () => {
  await expect(attempt(LAW, { one: ACCEPTED, other: ACCEPTED })).resolves.toBeUndefined();
});

test.for([LAW, { ...LAW, check: undefined }])("it fails where only one build accepts the grammar (%#)", async (law) => {
  await expect(attempt(law, { one: ACCEPTED, other: REJECTED })).rejects.toThrow(
    "one accepts\nother rejects: no such rule",
  );
  await expect(attempt(law, { one: REJECTED, other: ACCEPTED })).rejects.toThrow(
    "one rejects: no such rule\nother accepts",
  );
});

test("it fails where every build rejects the grammar", async () => {
  await expect(attempt(LAW, { one: REJECTED, other: REJECTED })).rejects.toThrow("only 0 comparisons");
});

test("it fails where it passes over too many inputs", async () => {
  const check = (_parsers, _grammar, input) => (input === "a" ? undefined : NOT_COMPARED);
  await expect(attempt({ ...LAW, check }, { one: ACCEPTED, other: ACCEPTED })).rejects.toThrow("only 1 comparisons");
});

test("it fails with the input on which the builds differ", async () => {
  const check = (_parsers, _grammar, input) => (input === "b" ? "they differ" : undefined);
  await expect(attempt({ ...LAW, check }, { one: ACCEPTED, other: ACCEPTED })).rejects.toThrow(
    'input: "b"\nthey differ',
  );
});
