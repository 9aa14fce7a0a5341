import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { SEVERITIES } from "../../../src/compiler/text/diagnostic.js";
import { LIMITS } from "../../../src/compiler/text/limits.js";
import { diagnosticsOf } from "./support.js";

const read = (name) => readFileSync(new URL(`../../../docs/${name}`, import.meta.url), "utf8");
const grammarsIn = (text) => [...text.matchAll(/^```gram\n(.*?)^```/gms)].map(([, grammar]) => grammar);
const entriesIn = (part, severity) =>
  part
    .split(/^### /m)
    .slice(1)
    .map((section) => ({ code: section.split("`")[1], severity, grammars: grammarsIn(section) }));

const [introduction, errors, warnings] = read("diagnostics.md").split(/^## .*/m);
const entries = [...entriesIn(errors, "error"), ...entriesIn(warnings, "warning")];

let codesOf;
beforeAll(async () => {
  const grammars = [...grammarsIn(introduction), ...entries.flatMap((entry) => entry.grammars)];
  const results = await diagnosticsOf(grammars);
  codesOf = (grammar) => [...new Set(results[grammars.indexOf(grammar)].map(({ code }) => code))];
});

test("docs/diagnostics.md has every code under its severity", () => {
  expect(Object.fromEntries(entries.map(({ code, severity }) => [code, severity]))).toEqual(SEVERITIES);
});

test.each(entries)("$code: the first example has that error alone, and the second none", ({ code, grammars }) => {
  expect(grammars.map(codesOf)).toEqual([[code], []]);
});

test("the example of `@allow` is clean", () => {
  expect(grammarsIn(introduction).map(codesOf)).toEqual([[]]);
});

test("docs/limits.md has the compiler's limits", () => {
  const figures = [
    ...read("limits.md")
      .split("## Parsers")[0]
      .matchAll(/\| ([\d,]+) +\|/g),
  ].map(([, figure]) => figure);
  expect(figures).toEqual(Object.values(LIMITS).map((limit) => limit.toLocaleString("en-US")));
});
