import { beforeAll, describe, expect, test } from "vitest";
import { SHAPES } from "../../bench/lib/rereading.js";
import { load, loadAll } from "../support/parsers.js";

const shapes = Object.entries(SHAPES).map(([name, [grammar, use, piece]]) => ({ name, grammar, use, piece }));

function outcomeOf(parser, use, text) {
  try {
    return JSON.stringify(use === "parse" ? parser.parse(text) : [...parser.scan(text)]);
  } catch (error) {
    if (!(error instanceof parser.ParseError)) throw error;
    return error.message;
  }
}

describe("a parser that reads text in vain", () => {
  let parsers, forgetful;
  beforeAll(async () => {
    const grammars = shapes.map(({ grammar }) => grammar);
    // A parser with a trace has no recognisers.
    [parsers, forgetful] = [await loadAll(grammars), await loadAll(grammars, { trace: true })];
  }, 120_000);

  // In quadratic time, most of these would take minutes.
  test.each(shapes)("$name: gets through 200,000 characters", ({ name, use, piece }) => {
    const parser = parsers[shapes.findIndex((each) => each.name === name)];
    const kindOf = (text) =>
      outcomeOf(parser, use, text)
        .replace(/^\d+:\d+|(?<=^.{30}).*/gs, "")
        .slice(0, 8);
    expect(kindOf(piece.repeat(200_000 / piece.length))).toBe(kindOf(piece.repeat(20)));
  });

  test.each(shapes)("$name: gives the results and errors of one that remembers nothing", ({ name, use, piece }) => {
    const index = shapes.findIndex((each) => each.name === name);
    const endings = [
      "",
      ": 1",
      " ;",
      "= 'a'",
      "*/ f(2)",
      "*)",
      ")",
      "]",
      ">",
      "}}",
      '"',
      "-->",
      "@a",
      "!",
      " end ",
      "=> 1",
      "1 < 2 < 3;",
      "#",
      ".",
      "\n  b",
    ];
    for (const [at, ending] of endings.entries()) {
      const run = piece.repeat(400 / piece.length + at);
      for (const text of [run + ending, `${run}? ${run}${ending}${run}`, `${run}${ending}${run}1${ending}`]) {
        expect(outcomeOf(parsers[index], use, text)).toBe(outcomeOf(forgetful[index], use, text));
      }
    }
  });
});

test.each([
  ["scan", 's = word+ ":" ;'],
  ["scan", 's = word @skipTo(word ":", std.quotedString) ;'],
  ["parse", 's = (word+ ":" | word)* ;'],
  ["parse", "s = (&(word+ @end) word)* ;"],
  ["parse", 's = (@skipTo(word ":") ":" | word)* ;'],
])("%s with %s takes steps in proportion to the text", async (use, rule) => {
  const parser = await load(`%context () => boolean; ${rule} word = [a-z]+ &{ $context() } ;`);
  const stepsFor = (words) => {
    let steps = 0;
    const [text, options] = ["ab ".repeat(words), { context: () => ++steps > 0 }];
    if (use === "scan") expect([...parser.scan(text, options)]).toEqual([]);
    else expect(parser.parse(text, options)).toHaveLength(words);
    return steps;
  };
  expect(stepsFor(4000) / stepsFor(1000)).toBeLessThan(5);
});

test("an action on the context runs as often as the grammar says", async () => {
  const parser = await load(`%context string[]; s = (word+ ":" | word)* ; word = w:[a-z]+ => ($context.push(w)) ;`);
  const context = [];
  parser.parse("ab ".repeat(100), { context });
  expect(context.length).toBeGreaterThanOrEqual((100 * 101) / 2);
});

test("a loop that reads an earlier name is not remembered for another value of it", async () => {
  const parser = await load(`%skip none; s = q:[ab] (!@same(q) .)* ~@same(q) "!" ;`);
  const text = `${"a".padEnd(200, "-").repeat(40)}b${"-".repeat(200)}a${"-".repeat(200)}b!`;
  expect([...parser.scan(text)].map(({ start, end }) => [start, end])).toEqual([[8000, text.length]]);
});

test("a stream in one chunk keeps what it has remembered from batch to batch", async () => {
  const parser = await load(`%stream; s = (word+ ":" | word)* ; word = [a-z]+ ;`);
  let count = 0;
  for await (const item of parser.parseStream(["ab ".repeat(200_000)])) count += Number(item === "ab");
  expect(count).toBe(200_000);
});
