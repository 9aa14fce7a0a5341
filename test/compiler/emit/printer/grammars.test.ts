import { readFileSync } from "node:fs";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { checkAll } from "../../../../src/node/compile.js";
import { loadChecked } from "../../../../src/tools/load.js";
import { samples } from "../../../../src/tools/sample/sampler.js";
import { SEEDS } from "../../../properties/settings.js";
import { corpusCases, corpusFiles, describeCorpus } from "../../../support/corpora.js";
import { breachOfLaw } from "./support.js";

const SHIPPED = ["json", "dot", "sql", "named-conf"];

/** These get the directive, and nothing else. */
const OTHERS = {
  expr: "bench/workloads/expr/descant.gram",
  log: "bench/workloads/log/descant.gram",
};

const grammars = {};
beforeAll(async () => {
  const [library] = await checkAll([{ file: "grammars/std.gram", text: readFileSync("grammars/std.gram", "utf8") }]);
  const rules = library.checked.analysis.grammar.entries.filter((name) => !name.startsWith("_"));
  const std = `%printer; %start *; ${rules.map((name) => `${name} = std.${name} ;`).join("\n")}`;
  const sources = [
    ...SHIPPED.map((name) => ({ name, file: `grammars/${name}.gram`, added: "" })),
    ...Object.entries(OTHERS).map(([name, file]) => ({ name, file, added: "\n%printer;" })),
  ].map((each) => ({ ...each, text: readFileSync(each.file, "utf8") + each.added }));
  sources.push({ name: "std", file: "uses-std.gram", text: std });
  for (const [index, { checked, diagnostics }] of (await checkAll(sources)).entries()) {
    expect(diagnostics).toEqual([]);
    const { facts, grammar } = checked.analysis;
    grammars[sources[index].name] = {
      facts,
      entries: grammar.entries,
      parser: await loadChecked(checked, grammar.entries),
    };
  }
});

function breachesOnSamples({ facts, parser }, start, seed, count) {
  const fromStart = { ...parser, parse: (text, options) => parser.parse(text, { ...options, start }) };
  const inputs = samples({ facts, parser: fromStart, start, seed });
  return Array.from({ length: count }, () => breachOfLaw(parser, inputs.next().value, { start })).filter(Boolean);
}

describe.each(SEEDS)("parse(print(value)) is value, DESCANT_SEED=%i", (seed) => {
  test.each([...SHIPPED, "expr", "log"])("for sampled inputs of %s", (name) => {
    expect(breachesOnSamples(grammars[name], grammars[name].entries[0], seed, 100)).toEqual([]);
  });

  test("for sampled inputs of every rule of the standard library", () => {
    const rules = grammars.std.entries;
    expect(rules.length).toBeGreaterThan(20);
    expect(
      rules.flatMap((rule) => breachesOnSamples(grammars.std, rule, seed, 20).map((each) => `${rule}: ${each}`)),
    ).toEqual([]);
  });

  test("for any JSON value", () => {
    const { parse, print } = grammars.json.parser;
    const readsBack = (text) => {
      const value = JSON.parse(text);
      expect([parse(print(value)), JSON.parse(print(value))]).toEqual([value, value]);
    };
    fc.assert(fc.property(fc.json({ stringUnit: "binary" }), readsBack), { seed });
  });

  test.each([
    ["std", (text) => text, "quotedString"],
    ["std", (text) => text, "tripleQuoted"],
    ["std", (text) => text, "doubledQuoted"],
    ["sql", (value) => ({ type: "String", value }), "expression"],
    ["sql", (name) => ({ type: "Column", table: name, name }), "expression"],
  ])("for any text in %s (%#)", (name, valueWith, start) => {
    const { parse, print } = grammars[name].parser;
    const unit = fc.constantFrom(..."\"'`\\{}[];-/*# \n\r\0aé😀", "select", "\\n");
    const readsBack = (text) =>
      void expect(parse(print(valueWith(text), { start }), { start })).toEqual(valueWith(text));
    fc.assert(fc.property(fc.string({ unit }), readsBack), { seed });
  });
});

describeCorpus("every valid input is printed and read back", () => {
  test.each(SHIPPED)("%s", (name) => {
    const inputs = name === "sql" ? corpusCases(name) : corpusFiles(name);
    const texts = inputs.filter(({ valid }) => valid).map(({ input, text }) => input ?? text);
    expect(texts.length).toBeGreaterThan(90);
    expect(texts.map((text) => breachOfLaw(grammars[name].parser, text)).filter(Boolean)).toEqual([]);
  });
});
