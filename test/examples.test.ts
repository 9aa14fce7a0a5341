import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileAll, filesOf } from "./support/compile.js";
import { asJson, loadWithTests, outcomeOfTest } from "./support/grammar-tests.js";
import { errorOf } from "./support/parsers.js";
import { strictErrors } from "./support/strict.js";

const pathOf = (name, file = `${name}.gram`) => `examples/${name}/${file}`;
const read = (name, file?) => readFileSync(pathOf(name, file), "utf8");

// A recipe is NAME.gram and input.txt, with output.json for what `parse` gives or output.txt for what `transform` does.
const names = readdirSync("examples").filter((name) => existsSync(pathOf(name, "input.txt")));
const sources = names.map((name) => ({ text: read(name), file: pathOf(name) }));
const recipes = Object.fromEntries((await loadWithTests(sources)).map((recipe, index) => [names[index], recipe]));

describe.each(names)("%s", (name) => {
  const { diagnostics, parser, tests } = recipes[name];

  test("has no warnings, and is in the cookbook", () => {
    expect(diagnostics.map(({ code, line, message }) => `${line}: ${code}: ${message}`)).toEqual([]);
    expect(readFileSync("docs/cookbook.md", "utf8").includes(`(../${pathOf(name)})`)).toBe(true);
  });

  test("gives its output, with either kind of line end", () => {
    for (const lineEnd of ["\n", "\r\n"]) {
      const text = (file) => read(name, file).replaceAll("\n", lineEnd);
      const input = text("input.txt");
      if (existsSync(pathOf(name, "output.txt"))) expect(parser.transform(input)).toBe(text("output.txt"));
      else expect(asJson(parser.parse(input))).toEqual(JSON.parse(read(name, "output.json")));
    }
  });

  test("holds its own examples", () => {
    expect(tests.map((each) => outcomeOfTest(parser, each))).toEqual(tests.map(({ expected }) => expected));
  });
});

test.each([
  ["find books where year 1990", '1:23: expected "<", "<=", "=", ">" or ">=", found "1990"'],
  ["find books where a = 1 and", "1:27: expected a name, found end of input"],
  ["find books order year", '1:18: expected "by", found "year"'],
  ["find books limit ten", "1:18: a limit is a whole number"],
])("the query %j fails even where text may be left over", (text, message) => {
  expect(errorOf(recipes.query.parser, text, { partial: true }).message).toBe(message);
});

test("every other folder is a script that a test in e2e runs", () => {
  const others = readdirSync("examples").filter((name) => !names.includes(name));
  expect(others.sort()).toEqual([
    "asn1-resolve",
    "jsf-to-typescript",
    "named-conf-edit",
    "named-conf-spans",
    "named-conf-versions",
    "python",
    "query-editor",
  ]);
});

test("every recipe's parser type-checks", async () => {
  const results = await compileAll(sources);
  expect(strictErrors(filesOf(results))).toEqual([]);
});
