import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { loadNamed } from "../../../support/parsers.js";
import { refusalOf } from "./support.js";

const withPrinter = (path) => `%printer;\n${readFileSync(path, "utf8").replace(/^%(?:printer|stream);/gm, "")}`;

let json, expr, log, config, chain, lists, versions, counter, full;
beforeAll(async () => {
  ({ json, expr, log, config, chain, lists, versions, counter, full } = await loadNamed({
    json: withPrinter("grammars/json.gram"),
    expr: withPrinter("bench/workloads/expr/descant.gram"),
    log: withPrinter("bench/workloads/log/descant.gram"),
    config: `%printer; %start config, zone;
      config = zones:zone* ;
      zone = \`zone\` name:name "{" (\`port\` port:std.integer ";")? (\`note\` note:std.quotedString ";")? "}" #Zone ;
      name = [a-z.]+ ;`,
    chain: '%printer; s = left:s "-" right:n | n ; n = [0-9]+ => Number ;',
    lists: '%printer; s = left ~";" right ; left = left ~"," [0-9] | [0-9] ; right = [a-z] ~"," right | [a-z] ;',
    versions: '%printer; %context { old: boolean }; s = &{ $context.old } "yes" => true | "on" => true ;',
    counter: '%printer; %context { seen: number }; s = [a-z]+ ~("!" => { $context.seen++; }) ;',
    full: '%printer; %results full; %spans; s = name:[a-z]+ "(" args:s* ")" ;',
  }));
});

const zone = (fields) => ({ type: "Zone", name: "a", ...fields });
const sum = (left, right) => ({ left, op: "+", right });

describe("a value that the grammar cannot express", () => {
  test.each([
    [{ name: "a b" }, 'zones[2].name: the grammar cannot express "a b" there'],
    [{ name: "a {} zone b" }, 'zones[2].name: the grammar cannot express "a {} zone b" there'],
    [{ name: " a" }, 'zones[2].name: the grammar cannot express " a" there'],
    [{ name: 5 }, "zones[2].name: the grammar cannot express 5 there"],
    [{ name: undefined }, "zones[2].name: it is missing"],
    [{ port: -1 }, "zones[2].port: the grammar cannot express -1 there"],
    [{ port: -0 }, "zones[2].port: the grammar cannot express -0 there"],
    [{ port: "53" }, 'zones[2].port: the grammar cannot express "53" there'],
    [{ port: null }, "zones[2].port: the grammar cannot express null there"],
    [{ note: ["a"] }, "zones[2].note: the grammar cannot express an array of 1 item there"],
    [{ prot: 53 }, "zones[2].prot: the grammar cannot express 53 there"],
    [{ type: "View" }, 'zones[2].type: the grammar cannot express "View" there'],
  ])("%j", (fields, message) => {
    const error = refusalOf(config, { zones: [zone({}), zone({ port: 1 }), zone(fields), zone({})] });
    expect(error.message).toBe(`cannot print ${message}`);
    expect(error.path).toEqual(["zones", 2, Object.keys(fields)[0]]);
  });

  test.each([
    [undefined, []],
    [NaN, []],
    [[1, undefined], [1]],
    [{ a: { "b c": [0, () => 1] } }, ["a", "b c", 1]],
    [{ a: undefined }, ["a"]],
    [{ when: new Date(0) }, ["when"]],
    [[new Map()], [0]],
    [{ big: 1n }, ["big"]],
  ])("%o in JSON", (value, path) => expect(refusalOf(json, value).path).toEqual(path));

  test("is found under operators", () => {
    const pathOf = (value) => refusalOf(expr, [{ name: "x", value }]).path.join(".");
    expect(pathOf(sum(1, { left: sum(2, "a b"), op: "*", right: 3 }))).toBe("0.value.right.left.right");
    expect(pathOf(sum(1, { left: 2, op: "@", right: 3 }))).toBe("0.value.right.op");
    expect(pathOf({ callee: "f", args: [1, -2] })).toBe("0.value.args.1");
  });

  test("that holds itself", () => {
    const value = { a: [] };
    value.a.push(value);
    expect(refusalOf(json, value).message).toBe("cannot print a[0]: it holds itself");
  });
});

describe("text stays text", () => {
  test.each(['"; } zone b { note "', "line\nbreak", "\\", "'\"", "\ud800", ""])("%j", (note) => {
    expect(config.parse(config.print({ zones: [zone({ note })] }))).toEqual({ zones: [zone({ note })] });
  });

  test("in a log", () => {
    const entry = { date: "2024-05-06", time: "07:08:09.000", level: "INFO", thread: "a b ", logger: "app" };
    const fields = { number: 12, digits: "12", pair: 'x="y" z=1', empty: "" };
    expect(log.parse(log.print([{ ...entry, fields }]))).toEqual([{ ...entry, fields }]);
    expect(refusalOf(log, [{ ...entry, fields: { a: "x\ny" } }]).path).toEqual([0, "fields", "a"]);
    expect(refusalOf(log, [{ ...entry, fields: { "a=1 b": 2 } }]).message).toContain('the key "a=1 b"');
    expect(refusalOf(log, [{ ...entry, thread: "a] b [", fields }]).path).toEqual([0, "thread"]);
  });

  test("in JSON, like numbers and keys", () => {
    const text = '[-0, 1e+21, 5e-324, 1e999, "\\u0000\\"", { "__proto__": { "span": 1 } }]';
    expect(json.print(json.parse(text))).toBe(text);
  });
});

describe("layout", () => {
  test("expressions get only the parentheses that they need", () => {
    const text = "a=((1+2))*(3*4)-(-b)^(2^(-c));d=f((1),g())<(2)||(!(x&&y));";
    expect(expr.print(expr.parse(text))).toBe(
      "a = (1 + 2) * (3 * 4) - (-b) ^ 2 ^ -c;\nd = f(1, g()) < 2 || !(x && y);",
    );
  });

  test("a statement has a line", () => {
    const value = { zones: [zone({ port: 53, note: "x" }), zone({})] };
    expect(config.print(value)).toBe('zone a {\n  port 53;\n  note "x";\n}\nzone a {}');
  });

  test("brackets break where a line would be too long", () => {
    const value = { a: [1, 2], b: { c: [] } };
    expect(json.print(value)).toBe('{ "a": [1, 2], "b": { "c": [] } }');
    expect(json.print(value, { width: 20, indent: "\t" })).toBe('{\n\t"a": [1, 2],\n\t"b": { "c": [] }\n}');
    expect(json.print(value, { width: 0 })).toBe(JSON.stringify(value, null, 2));
    expect(() => json.print(value, { indent: "x" })).toThrow(TypeError);
  });
});

describe("options", () => {
  test("start", () => {
    expect(config.print(zone({}), { start: "zone" })).toBe("zone a {}");
    expect(() => config.print("a", { start: "name" })).toThrow('"name" is not an entry rule');
  });

  test("context reaches conditions, and actions see one parse", () => {
    expect([true, false].map((old) => versions.print(true, { context: { old } }))).toEqual(["yes", "on"]);
    const context = { seen: 0 };
    expect(counter.print("a", { context })).toBe("a !");
    expect(context.seen).toBe(1);
  });
});

test("full results print as they are, or as plain data with or without spans", () => {
  const value = full.parse(" f( g() )");
  for (const each of [value, value.toJSON(), { name: "f", args: [{ name: "g", args: [] }] }]) {
    expect(full.print(each)).toBe("f(g())");
  }
});

describe("large values need no stack", () => {
  const COUNT = 12_000;

  test.each(["+", "^"])("a run of %s", (op) => {
    const text = `x = ${Array(COUNT).fill("a").join(` ${op} `)};`;
    expect(expr.print(expr.parse(text), { width: Infinity })).toBe(text);
  });

  test("left recursion", () => {
    const text = Array(COUNT).fill("1").join(" - ");
    expect(chain.print(chain.parse(text))).toBe(text);
  });

  test("recursive lists", () => {
    const value = [...Array(COUNT).fill("1"), ...Array(1500).fill("a")];
    expect(lists.parse(lists.print(value))).toEqual(value);
  });

  test("nesting, as far as the parser allows", () => {
    const value = Array(2100)
      .fill(0)
      .reduce((inner) => [inner], 1);
    expect(refusalOf(json, value, { indent: "" }).message).toContain("raise maxDepth");
    expect(json.print(value, { indent: "", maxDepth: 2500 }).replaceAll("\n", "")).toBe(JSON.stringify(value));
  });

  test("an error under many parentheses", () => {
    const value = Array(300)
      .fill(0)
      .reduce((right) => ({ left: 1, op: "-", right }), "a b");
    expect(refusalOf(expr, [{ name: "x", value }]).path).toHaveLength(302);
  });
});
