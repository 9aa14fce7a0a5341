import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileAll } from "../../src/node/compile.js";
import { asJson, loadWithTests, outcomeOfTest } from "../support/grammar-tests.js";
import { errorOf } from "../support/parsers.js";
import { strictErrors } from "../support/strict.js";

const FOLDER = "grammars/examples";
const read = (name) => readFileSync(`${FOLDER}/${name}`, "utf8");

// A recipe is name.gram and name.txt, with name.json for what `parse` gives or name.out for what `transform` does.
const names = readdirSync(FOLDER)
  .flatMap((file) => /^(.*)\.gram$/.exec(file)?.[1] ?? [])
  .filter((name) => existsSync(`${FOLDER}/${name}.txt`));
const sources = names.map((name) => ({ text: read(`${name}.gram`), file: `${FOLDER}/${name}.gram` }));
const recipes = Object.fromEntries((await loadWithTests(sources)).map((recipe, index) => [names[index], recipe]));

describe.each(names)("%s", (name) => {
  const { diagnostics, parser, tests } = recipes[name];

  test("has no warnings, and is in the cookbook", () => {
    expect(diagnostics.map(({ code, line, message }) => `${line}: ${code}: ${message}`)).toEqual([]);
    expect(readFileSync("docs/cookbook.md", "utf8").includes(`(../${FOLDER}/${name}.gram)`)).toBe(true);
  });

  test("gives its output, with either kind of line end", () => {
    for (const lineEnd of ["\n", "\r\n"]) {
      const text = (file) => read(file).replaceAll("\n", lineEnd);
      const input = text(`${name}.txt`);
      if (existsSync(`${FOLDER}/${name}.out`)) expect(parser.transform(input)).toBe(text(`${name}.out`));
      else expect(asJson(parser.parse(input))).toEqual(JSON.parse(read(`${name}.json`)));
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

test("every recipe's parser type-checks", async () => {
  const results = await compileAll(sources);
  expect(strictErrors(results.flatMap(({ files }) => files))).toEqual([]);
});
