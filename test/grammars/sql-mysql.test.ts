import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { corpusCases, describeCorpus } from "../support/corpora.js";
import { errorOf } from "../support/parsers.js";
import { expectSound, loadShipped } from "./shipped.js";
import { column, expectGrouping, expectReprint, number, string, table } from "./sql-trees.js";

const [grammar] = await loadShipped("sql-mysql");
const mysql = grammar.parser;
const [a, b] = [column("a"), column("b")];
const call = (name, args, more?) => ({ type: "Call", name, args, orderBy: [], ...more });

test("has no warning, and its examples hold", () => expectSound(grammar));

// scripts/check-mysql.js gives these to MariaDB.
test.each(readFileSync("test/grammars/sql-mysql-queries.txt", "utf8").trim().split("\n"))(
  "reads and prints %s",
  (text) => expectReprint(mysql, text),
);

test.each([
  "(a || (b XOR (c && (NOT (d <=> (e | (f & (g << (h + (i DIV (j ^ (- (k COLLATE l)))))))))))))",
  "((! a) NOT RLIKE (b MOD c))",
  "(((a = b) < c) IS NULL)",
  "((a IS NOT UNKNOWN) = (b LIKE c ESCAPE d))",
  "(a = (b BETWEEN c AND (d NOT BETWEEN e AND f)))",
  "((a BETWEEN b AND (c NOT LIKE d)) = e)",
  "((BINARY a) = b)",
])("precedence: %s", (expected) => expectGrouping(mysql, expected));

test.each([
  [`'a' "b" /**/ 'c'`, string("abc")],
  ["n'a'", { type: "NationalString", value: "a" }],
  ["b'101'", { type: "Bits", bits: "101" }],
  ["_utf8mb4 'a'", { type: "Introduced", charset: "utf8mb4", value: string("a") }],
  ["date '2020-01-01'", { type: "Temporal", kind: "DATE", value: "2020-01-01" }],
  ["0X1F", column("0X1F")],
  ["1st", column("1st")],
  ["t.order", { ...column("order"), table: "t" }],
  ["1--1", { type: "Binary", op: "-", left: number("1"), right: { type: "Unary", op: "-", operand: number("1") } }],
  ["utc_date", { type: "Now", name: "UTC_DATE" }],
  ["current_user", { type: "SystemValue", name: "CURRENT_USER" }],
  ["row(a, b)", { type: "Row", items: [a, b] }],
  ["left(a, b)", { type: "Call", name: "LEFT", args: [a, b] }],
  ["if(a, b, a)", call("if", [a, b, a])],
  ["group_concat(a separator ';')", call("group_concat", [a], { separator: ";" })],
  ["timestampdiff(day, a, b)", call("timestampdiff", [{ type: "Keyword", name: "day" }, a, b])],
  ["convert(a, signed)", { type: "Cast", operand: a, as: { words: ["signed"], sizes: [] } }],
  ["extract(year from a)", { type: "Extract", unit: "YEAR", operand: a }],
  ["position(a in (b))", { type: "Position", substring: a, operand: b }],
  ["a member of (b)", { type: "MemberOf", operand: a, array: b }],
  ["-a->>'$'", { type: "Unary", op: "-", operand: { type: "Binary", op: "->>", left: a, right: string("$") } }],
  ["@v := a or b", { type: "Assign", variable: "@v", value: { type: "Binary", op: "OR", left: a, right: b } }],
])("expression: %s", (text, tree) => expect(mysql.parse(text, { start: "expression" })).toEqual(tree));

test.each([
  ["SELECT sql_no_cache distinctrow a", { cache: false, quantifier: "DISTINCT", columns: [{ expression: a }] }],
  ["SELECT _a 'b'", { columns: [{ expression: column("_a"), alias: "b" }] }],
  ["SELECT a = some (SELECT 1)", { columns: [{ expression: { right: { type: "Quantified", quantifier: "SOME" } } }] }],
  ["SELECT ((SELECT 1))", { columns: [{ expression: { type: "Subquery", query: { body: { type: "Select" } } } }] }],
  ["SELECT 1 UNION SELECT 2 INTERSECT TABLE t", { op: "UNION", right: { op: "INTERSECT", right: { name: "t" } } }],
  ["(SELECT 1 LIMIT 1) UNION VALUES ROW(2)", { left: { limit: { count: number("1") } }, right: { type: "Values" } }],
  ["SELECT 1 FROM t, LATERAL (SELECT 1) u (a)", { joins: [{ table: { lateral: true, alias: "u", columns: ["a"] } }] }],
  ["SELECT 1 FROM t JOIN u JOIN v ON a", { joins: [{ table: table("u") }, { constraint: { condition: a } }] }],
  [
    "SELECT 1 FROM t JOIN u JOIN v ON a ON b",
    { joins: [{ table: { from: table("u") }, constraint: { condition: b } }] },
  ],
])("body: %s", (text, body) => expect(mysql.parse(text).body).toMatchObject(body));

test.each([
  ...["a == b", "a IS b", "a = NOT b", "a GLOB b", "a IN t", "a IN ()", "a IN (1) + 1", "a LIKE b NOT IN (1)", "[a]"],
  ...["INTERVAL 1 DAY", "INTERVAL 1 DAY + a = b", "a + INTERVAL 1 DAY * 2", "b'2'", "1e3x", ":a", "key", "a, *"],
  ...["f(*)", "f(a) OVER ()", "rank()", "count(*) FILTER (WHERE a)", "CAST(a AS b)", "1 /*! + 1 */", "1 /* /* */ */"],
  ...["1 FROM t FULL JOIN u", "1 FROM t LEFT JOIN u", "1 FROM t, u ON a", "1 FROM (SELECT 1)", "1 FROM f(1)"],
  ...["1 FROM 't'", "1 LIMIT 1 + 1", "1 ORDER BY a NULLS LAST"],
])("rejects SELECT %s", (text) => expect(mysql.safeParse(`SELECT ${text}`).ok).toBe(false));

test.each([
  ["SELECT a, FROM t", "1:11: expected a result column"],
  ["SELECT a FROM WHERE", "1:15: expected a table"],
  ["SELECT a *", "1:11: expected an expression"],
])("explains %s", (text, message) => expect(errorOf(mysql, text).message).toContain(message));

describeCorpus("the SQL corpus", () => {
  test("its plainest queries parse, but for a derived table with no alias or a table named SHOW", () => {
    const plainest = corpusCases("sql").filter(({ valid, source }) => valid && source === "spider");
    expect(plainest.length).toBeGreaterThan(500);
    for (const { input } of plainest)
      expect.soft(mysql.safeParse(input).ok, input).toBe(!/FROM\s*(\(|SHOW\b)/i.test(input));
  });
});
