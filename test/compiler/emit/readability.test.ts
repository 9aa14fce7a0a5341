import { readFileSync } from "node:fs";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { check, compile } from "../../../src/compiler/index.js";
import { load } from "../../support/parsers.js";
import { strictErrors } from "../../support/strict.js";

async function generated(text) {
  const { files, diagnostics } = await compile(text, { runtime: "inline" });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return files[0].text;
}

/** The number of statements in each function, by its name. */
function statementCounts(text) {
  const count = (node) => {
    let sum = Number(ts.isStatement(node) && !ts.isBlock(node));
    node.forEachChild((child) => void (sum += count(child)));
    return sum;
  };
  const { statements } = ts.createSourceFile("g.ts", text, ts.ScriptTarget.Latest);
  return new Map(statements.filter(ts.isFunctionDeclaration).map((each) => [each.name.text, count(each)]));
}

const COUNT = 120;
const each = (write, separator) => Array.from({ length: COUNT }, (_, index) => write(index)).join(separator);
const field = (i) => `\`f${i}\` f${i}:std.integer`;

/** A rule that is long in one way, an input, and its value. */
const LONG_RULES = {
  "tagged alternatives": [`s = ${each((i) => `${field(i)} #T${i}`, " | ")} ;`, "f77 5", { type: "T77", f77: 5 }],
  "optional fields": [`s = ${each((i) => `(${field(i)})?`, " ")} ;`, "f0 1 f119 2", { f0: 1, f119: 2 }],
  "fields in any order": [`s = @anyOrder(${each((i) => `(${field(i)})?`, " ")}) ;`, "f99 1 f2 2", { f2: 2, f99: 1 }],
  "fields in a loop": [`s = (${each(field, " | ")})* ;`, "f99 1 f2 2 f99 3", { f2: 2, f99: 3 }],
  "fields in a list": [`s = @list(${each(field, " | ")}, ",") ;`, "f99 1, f2 2, f99 3", { f2: 2, f99: 3 }],
  "one list from many places": [
    `s = (${each((i) => `\`k${i}\` all[]:std.integer`, " | ")})* ;`,
    "k90 1 k3 2",
    { all: [1, 2] },
  ],
  keywords: [`s = ${each((i) => `\`${"abcdefgh"[i % 8]}${i}\``, " | ")} ;`, "d99", "d99"],
  "the longest of many": [`s = @longest(${each((i) => `"x${i}"`, " | ")}) ;`, "x119", "x119"],
  "alternatives with a common start": [
    `s = ${each((i) => `a:word \`k${i}\` #T${i}`, " | ")} ; @token word = [a-z] [a-z]* "!" ;`,
    "ab! k101",
    { type: "T101", a: "ab!" },
  ],
  "left recursion": [
    `s = ${each((i) => `a:s \`k${i}\` #T${i}`, " | ")} | std.integer ;`,
    "1 k3 k110",
    { type: "T110", a: { type: "T3", a: 1 } },
  ],
  "conditions on an earlier name": [
    `s = n:std.integer is:(${each((i) => `&{ n === ${i} } "!" => "is ${i}"`, " | ")}) ;`,
    "88!",
    { n: 88, is: "is 88" },
  ],
};

describe.each(Object.entries(LONG_RULES))("a long rule of %s", (_title, [grammar, input, value]) => {
  test("is split into short functions that type-check and give the value", async () => {
    const text = await generated(grammar);
    expect(Math.max(...statementCounts(text).values())).toBeLessThan(300);
    expect(strictErrors([{ path: "g.ts", text }])).toEqual([]);
    expect((await load(grammar)).parse(input)).toEqual(value);
  });
});

test("named.conf has short functions, named from the grammar", async () => {
  const text = await generated(
    readFileSync("grammars/named-conf.gram", "utf8").replace('%import "./', '%import "descant/grammars/'),
  );
  const counts = statementCounts(text);
  expect(Math.max(...counts.values())).toBeLessThan(200);
  expect([...counts.keys()]).toEqual(expect.arrayContaining(["parseClauseServers", "parseTransportInAnyOrder"]));
  expect(text).toContain("portCount");
  expect(text).not.toMatch(/\b(?:seen\d*|p[2-9]\d|p\d{3})\b/);
});

test("each alternative is headed by its source", async () => {
  const text = await generated(`s = "(" a:s ")" #Nested\n  | n:[0-9]+\n    "!" #Count ;`);
  expect(text).toContain(`\n// "(" a:s ")" #Nested\n`);
  expect(text).toContain(`\n// n:[0-9]+ "!" #Count\n`);
});

test("a variable that loses its number keeps its field", async () => {
  const parser = await load(`s = "a" x:[0-9] #A | "b" x2:[0-9] x:[0-9] #B | "c" x:[0-9] x3:[0-9] #C ;`);
  expect(["b12", "c12"].map((text) => parser.parse(text))).toEqual([
    { type: "B", x2: "1", x: "2" },
    { type: "C", x: "1", x3: "2" },
  ]);
});

describe("the uses of a rule with parameters", () => {
  const typesOf = async (text) => (await check(text)).model.types;

  test("share its name if they have the same type, however they recur", async () => {
    const types = await typesOf(`s = a:tree<","> b:tree<";"> ; tree<by> = "(" parts:@list(tree<by>, by)? ")" ;`);
    expect(types).toMatchObject({ S: "{ a: Tree; b: Tree }", Tree: "{ parts: Tree[] }" });
  });

  test("are otherwise named after their arguments, and their union after the rule", async () => {
    const types = await typesOf(`s = a:box<std.integer> b:box<"->"> ; box<e> = "[" inside:e "]" ;`);
    expect(types).toMatchObject({ S: "{ a: BoxOfInteger; b: BoxOfArrow }", Box: "BoxOfInteger | BoxOfArrow" });
  });

  test("never take the name of another rule's type", async () => {
    const types = await typesOf(`s = a:box<x> b:box<"-"> c:boxOfX ; box<e> = inside:e ; x = "x" ; boxOfX = "!" ;`);
    expect(types).toMatchObject({ BoxOfX: '"!"', BoxOfX2: "{ inside: X }" });
  });

  test("can still be called by number in the grammar's own code", async () => {
    const text = await generated(
      `%code { export type Second = Box2; } s = a:box<"a"> b:box<"b"> ; box<e> = inside:e ;`,
    );
    expect(text).toContain("type Box2 = BoxOfB;");
  });
});

test("the function that docs/architecture.md shows is what its rule becomes", async () => {
  const page = readFileSync("docs/architecture.md", "utf8");
  const [, grammar, code] = /```descant size.gram\n(.*?)```.*?```ts\n(.*?)```/s.exec(page);
  const bare = (text) => text.replace(/[\s()]/g, "");
  expect(bare(await generated(grammar))).toContain(bare(code));
});
