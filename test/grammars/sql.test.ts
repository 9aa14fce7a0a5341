import { describe, expect, test } from "vitest";
import { corpusCases, describeCorpus } from "../support/corpora.js";
import { errorOf } from "../support/parsers.js";
import { expectSound, loadShipped, sample } from "./shipped.js";
import { column, expectGrouping, number, table } from "./sql-trees.js";

const [grammar] = await loadShipped("sql");
const sql = grammar.parser;

test("has no warning, and its examples hold", () => expectSound(grammar));

test.each([
  "(a OR (b AND (NOT (c = (d < (e & (f + (g * (h || ((- i) COLLATE j))))))))))",
  "((((((((a ->> b) % c) - d) << e) >= f) <> g) AND h) OR i)",
  "(((a -> b) || c) ->> d)",
  "(((a IS NOT b) IS DISTINCT FROM c) IS NOT DISTINCT FROM d)",
  "(a + (NOT (b = c)))",
  "((a NOT BETWEEN (b = c) AND (d < e)) AND f)",
  "(((a = b) BETWEEN c AND d) = e)",
  "((a NOT LIKE (b || c) ESCAPE (d < e)) = f)",
  "(((a = b) GLOB c) MATCH d)",
  "(a LIKE (NOT (b = c)))",
  "(NOT ((a = b) ISNULL))",
  "(((a + b) NOT IN t) * c)",
])("precedence: %s", (expected) => expectGrouping(sql, expected));

describe("trees", () => {
  test.each([
    ["column", "s.'t'.[a b]", { type: "Column", schema: "s", table: "t", name: "a b" }],
    ["column", '"a"', { ...column("a"), doubleQuoted: true }],
    ["column", "`true`", column("true")],
    ["expression", "true", { type: "Boolean", value: true }],
    ["expression", "((9007199254740993))", number("9007199254740993")],
    ["expression", "x'0aFF'", { type: "Blob", hex: "0aFF" }],
    ["expression", "$a::b(c)", { type: "Parameter", text: "$a::b(c)" }],
    ["expression", "(a, 1)", { type: "Row", items: [column("a"), number("1")] }],
    ["expression", "a NOT NULL", { type: "NullTest", op: "NOTNULL", operand: column("a") }],
    ["expression", "a IN ()", { type: "In", operand: column("a"), set: { type: "List", items: [] } }],
    [
      "expression",
      "CASE WHEN a THEN end ELSE 1 END",
      { type: "Case", branches: [{ when: column("a"), then: column("end") }], else: number("1") },
    ],
    [
      "expression",
      "CAST(a AS big int(-1))",
      { type: "Cast", operand: column("a"), as: { words: ["big", "int"], sizes: [{ sign: "-", text: "1" }] } },
    ],
    [
      "expression",
      "count(*) FILTER (WHERE a) OVER (w ROWS BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE no others)",
      {
        type: "Call",
        name: "count",
        star: true,
        args: [],
        orderBy: [],
        filter: column("a"),
        over: {
          base: "w",
          partitionBy: [],
          orderBy: [],
          frame: {
            unit: "ROWS",
            start: { type: "Offset", offset: number("1"), direction: "PRECEDING" },
            end: { type: "Unbounded" },
            exclude: "NO OTHERS",
          },
        },
      },
    ],
    ["resultColumn", "t.*", { type: "AllColumns", table: "t" }],
    ["resultColumn", "a 'b'", { type: "ResultColumn", expression: column("a"), alias: "b" }],
    ["table", "t u INDEXED BY i", { ...table("t", "u"), index: { type: "IndexedBy", name: "i" } }],
    ["table", "json_each(a) j", { type: "TableFunction", name: "json_each", args: [column("a")], alias: "j" }],
    [
      "table",
      "(t, u)",
      { type: "JoinedTables", from: table("t"), joins: [{ operator: { kind: "," }, table: table("u") }] },
    ],
    ["joinOperator", "outer left natural join", { natural: true, kind: "LEFT" }],
    ["joinConstraint", "USING (a, b)", { type: "Using", columns: ["a", "b"] }],
    ["whereClause", "WHERE a", column("a")],
  ])("%s: %s", (start, text, tree) => expect(sql.parse(text, { start })).toEqual(tree));

  test("ORDER BY and LIMIT belong to the whole compound, which groups to the left", () => {
    expect(sql.parse("VALUES (1), (2) UNION ALL SELECT a EXCEPT SELECT b ORDER BY 1 DESC LIMIT 2, 3")).toMatchObject({
      body: {
        op: "EXCEPT",
        left: { op: "UNION ALL", left: { type: "Values", rows: [[number("1")], [number("2")]] } },
        right: { type: "Select" },
      },
      orderBy: [{ expression: number("1"), direction: "DESC" }],
      limit: { offset: number("2"), count: number("3") },
    });
  });

  test("the sample", () => {
    expect(sql.parse(sample("report.sql"))).toMatchObject({
      with: { tables: [{ name: "totals", query: { body: { joins: [{ operator: { kind: "LEFT" } }] } } }] },
      body: { from: table("totals"), where: { op: ">", right: { type: "Subquery" } } },
    });
  });
});

describe("verdicts, which are SQLite's", () => {
  test.each([
    "SELECT key, first last, replace(a, b, c), like(a, b), left, indexed FROM temp.view like",
    "SELECT a window, f() over, f() filter, a AS left FROM t window WINDOW w AS ()",
    "SELECT 1 ORDER BY desc desc, nulls NULLS first LIMIT offset OFFSET offset",
    "SELECT 1., .1e-3, 0xfF, ?, ?2, :a, @a, é$ /* never closed",
    "SELECT CAST(a AS), count(ALL), RAISE(FAIL, 'no') HAVING 1",
    "WITH t AS NOT MATERIALIZED (WITH u AS (VALUES (1)) SELECT 1) SELECT 1 IN t, 1 IN s.f(2) FROM t NOT INDEXED",
  ])("accepts %s", (text) => expect(sql.safeParse(text).error).toBeUndefined());

  test.each([
    ...["1a", "1e", "x'a'", "x'zz'", "a.b.c.d", "s.t.*", "* a", "a like", "a left", "cast", "cast.*", "(with)", "()"],
    ...["a BETWEEN b OR c AND d", "a LIKE b = c ESCAPE d", "a IN 1", "f(DISTINCT *)", "CASE a END", "a < > b"],
    ...["f() OVER (ROWS UNBOUNDED FOLLOWING)", "f() OVER (rows)", "1 FROM t INDEXED", "1 FROM f() NOT INDEXED"],
    ...["1 FROM t OUTER JOIN u", "1 FROM t ON a", "1 UNION VALUES (1) LIMIT 1", "1 UNION (SELECT 1)", "1 OFFSET 1"],
  ])("rejects SELECT %s", (text) => expect(sql.safeParse(`SELECT ${text}`).ok).toBe(false));

  test.each([
    ["SELECT a, FROM t", "1:11: expected a result column"],
    ["SELECT a FROM WHERE", "1:15: expected a table"],
    ["SELECT a +", "1:11: expected an expression"],
  ])("explains %s", (text, message) => expect(errorOf(sql, text).message).toContain(message));
});

describeCorpus("the SQL corpus", () => {
  test("has SQLite's verdicts", () => {
    for (const { input, valid } of corpusCases("sql")) expect.soft(sql.safeParse(input).ok, input).toBe(valid);
  });
});
