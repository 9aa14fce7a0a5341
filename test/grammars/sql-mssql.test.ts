import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { corpusCases, describeCorpus } from "../support/corpora.js";
import { errorOf } from "../support/parsers.js";
import { expectSound, loadShipped } from "./shipped.js";
import { column, expectGrouping, expectReprint, number, string, table } from "./sql-trees.js";

const [grammar] = await loadShipped("sql-mssql");
const mssql = grammar.parser;
const [a, b] = [column("a"), column("b")];
const call = (name, args, more?) => ({ type: "Call", name, args, orderBy: [], ...more });

test("has no warning, and its examples hold", () => expectSound(grammar));

test.each(readFileSync("test/grammars/sql-mssql-queries.txt", "utf8").trim().split("\n"))(
  "reads and prints %s",
  (text) => expectReprint(mssql, text),
);

test.each([
  "(a OR (b AND (NOT (c !< (d + (e * (~ (f COLLATE g))))))))",
  "(((((a & b) + c) | d) - e) ^ f)",
  "((- (a * b)) + c)",
  "(a / (- (b * c)))",
  "((~ a) * b)",
  "(a + ((b AT TIME ZONE c) AT TIME ZONE d))",
  "(((a & b) IS NOT NULL) AND (c BETWEEN d AND (e + f)))",
])("precedence: %s", (expected) => expectGrouping(mssql, expected));

test.each([
  ["expression", "true", column("true")],
  ["expression", '"a"', { ...a, doubleQuoted: true }],
  ["expression", "£1.50", { type: "Money", text: "£1.50" }],
  ["expression", "'a\\\nb\\'", string("ab\\")],
  ["expression", "1--1", number("1")],
  ["expression", "user", { type: "SystemValue", name: "USER" }],
  ["expression", "isnull(a, b) /* /* */ */", { type: "Call", name: "ISNULL", args: [a, b] }],
  ["expression", "s.f(a)", call("f", [a], { qualifier: ["s"] })],
  ["expression", "datediff(dd, a, b)", call("datediff", [{ type: "Keyword", name: "dd" }, a, b])],
  [
    "expression",
    "convert(int, a)",
    { type: "Convert", name: "CONVERT", as: { words: ["int"], sizes: [] }, operand: a },
  ],
  [
    "expression",
    "cast(a as varchar(max))",
    { type: "Cast", operand: a, as: { words: ["varchar"], sizes: [{ text: "MAX" }] } },
  ],
  ["resultColumn", "b = a", { type: "ResultColumn", alias: "b", expression: a }],
  ["resultColumn", "N'b' = a", { type: "ResultColumn", alias: "b", expression: a }],
  ["resultColumn", "x'00'", { type: "ResultColumn", alias: "00", expression: column("x") }],
  ["resultColumn", "@b = a", { type: "Assignment", variable: "@b", op: "=", expression: a }],
  ["table", "t (nolock)", { ...table("t"), index: { type: "TableHints", hints: ["nolock"] } }],
  [
    "table",
    "t WITH (INDEX(i), NOLOCK)",
    { ...table("t"), index: { type: "TableHints", hints: ["INDEX(i)", "NOLOCK"] } },
  ],
  ["table", "s.f(a)", { type: "TableFunction", schema: "s", name: "f", args: [a] }],
  ["joinOperator", "left merge join", { kind: "LEFT", hint: "MERGE" }],
])("%s: %s", (start, text, tree) => expect(mssql.parse(text, { start })).toEqual(tree));

test.each([
  [
    "SELECT DISTINCT TOP (1) WITH TIES * FROM d.s.t WITH (NOLOCK)",
    {
      quantifier: "DISTINCT",
      top: { count: number("1"), withTies: true },
      from: { database: "d", schema: "s", name: "t", index: { hints: ["NOLOCK"] } },
    },
  ],
  ["SELECT 1 EXCEPT SELECT 2 INTERSECT SELECT 3", { op: "EXCEPT", right: { op: "INTERSECT" } }],
  ["SELECT 1 WHERE a = ANY (SELECT 1)", { where: { right: { type: "Quantified", quantifier: "ANY" } } }],
  ["SELECT 1 GROUP BY ROLLUP (a, b)", { groupBy: [{ type: "Rollup", items: [a, b] }] }],
  ["SELECT 1 FROM t natural JOIN u ON a = b", { from: table("t", "natural") }],
  ["SELECT 1 FROM t JOIN u JOIN v ON a = 1 ON b = 1", { joins: [{ table: { from: table("u") } }] }],
])("body: %s", (text, body) => expect(mssql.parse(text).body).toMatchObject(body));

test.each([
  ...[
    "a > 1",
    "t.a = 1",
    "a = b = c",
    "NOT a",
    "`a`",
    "a -> b",
    "key",
    "1 end",
    "$IDENTITY",
    "count(*) FILTER (WHERE a)",
  ],
  ...["1 WHERE a == b", "1 WHERE a < b < c", "1 WHERE a IS b", "1 WHERE a IN ()", "1 WHERE MATCH(a<-(e)-b)"],
  ...["1 FROM t JOIN u", "1 FROM t JOIN u USING (a)", "1 FROM t CROSS JOIN u ON 1 = 1", "1 FROM (SELECT 1)"],
  ...["1 FROM t CROSS JOIN u PIVOT (max(a) FOR b IN (c)) p", "1 FROM t WITH (NOLOK)", "1 ORDER BY a NULLS LAST"],
])("rejects SELECT %s", (text) => expect(mssql.safeParse(`SELECT ${text}`).ok).toBe(false));

test.each([
  ["SELECT a, FROM t", "1:11: expected a result column"],
  ["SELECT a FROM WHERE", "1:15: expected a table"],
  ["SELECT a > 1", "a condition cannot stand for a value"],
  ["SELECT a +", "1:11: expected an expression"],
])("explains %s", (text, message) => expect(errorOf(mssql, text).message).toContain(message));

describeCorpus("the SQL corpus", () => {
  test("its plainest queries parse, but for LIMIT, a derived table with no alias or a join with no ON", () => {
    const plainest = corpusCases("sql").filter(({ valid, source }) => valid && source === "spider");
    expect(plainest.length).toBeGreaterThan(500);
    for (const { input } of plainest) {
      const bareJoin = input.split(/\bJOIN\b/i).length > input.split(/\bON\b/i).length;
      expect.soft(mssql.safeParse(input).ok, input).toBe(!bareJoin && !/\bLIMIT\b|FROM\s*\(/i.test(input));
    }
  });
});
