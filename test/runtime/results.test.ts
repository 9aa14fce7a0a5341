import { inspect, isDeepStrictEqual } from "node:util";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { defineLayout, makeDict, makeList, makeRecord, packRecord, ParseResults } from "../../runtime/index.js";

const dateLayout = defineLayout(["year", "month", "day"], [0, "/", 1, ~2]);
const date = () => packRecord(dateLayout, "1999", "12", undefined);
const entryLayout = defineLayout(["key", "value"]);
const entry = (key, value) => makeRecord(entryLayout, [key, value], [key, value]);
const dict = (pairs, all = false) =>
  makeDict(
    pairs.map(([key, value]) => entry(key, value)),
    all,
  );

describe("reading", () => {
  test("tokens", () => {
    expect([date().length, date().at(0), date().at(-1), date().at(3)]).toEqual([3, "1999", "12", undefined]);
    expect([...date()]).toEqual(["1999", "/", "12"]);
    expect(date().slice(1)).toEqual(["/", "12"]);
  });

  test("names", () => {
    const results = date();
    expect([results.year, results.day, results.key, results.other]).toEqual(["1999", undefined, undefined, undefined]);
    expect([results.get("year", 0), results.get("day", 0), entry("a", null).get("value", 0)]).toEqual([
      "1999",
      0,
      null,
    ]);
    expect([results.has("year"), results.has("day"), results.has("toString")]).toEqual([true, false, false]);
    expect(results.keys()).toEqual(["year", "month"]);
    expect(results.values()).toEqual(["1999", "12"]);
    expect(entry("a", undefined).entries()).toEqual([["key", "a"]]);
  });

  test("one name at different positions in different layouts", () => {
    const other = makeRecord(defineLayout(["month", "year"]), [], [1, 2]);
    expect([date().year, other.year, date().year]).toEqual(["1999", 2, "1999"]);
  });

  test.each(["length", "get", "constructor", "_tokens", "__proto__", "valueOf", "then"])(
    "%s is a safe name",
    (name) => {
      for (const results of [makeRecord(defineLayout([name]), ["x"], ["x"]), dict([[name, "x"]])]) {
        expect([results.get(name), results.length]).toEqual(["x", 1]);
        expect(Object.entries(results.deepCopy().toJSON())).toEqual([[name, "x"]]);
        if (["__proto__", "valueOf", "then"].includes(name)) expect(results[name]).toBe("x");
      }
    },
  );

  test("dicts", () => {
    const pairs = [
      ["some key", 1],
      [7, 2],
      ["some key", 3],
    ];
    expect([dict(pairs)["some key"], dict(pairs)[7], dict(pairs).length]).toEqual([3, 2, 3]);
    expect(dict(pairs).keys()).toEqual(["some key", "7"]);
    expect(dict(pairs, true)["some key"].asList()).toEqual([1, 3]);
    expect(dict(pairs, true).toJSON()).toStrictEqual({ "some key": [1, 3], 7: [2] });
  });

  test("getName", () => {
    const holder = () => entry("a", date());
    expect([holder().value.getName(), holder().at(1).getName(), [...holder()][1].getName()]).toEqual(
      Array(3).fill("value"),
    );
    expect(ParseResults.from({ only: "x" }).getName()).toBe("only");
    const reused = date();
    entry("an alternative that failed later", reused);
    expect(makeList([reused]).at(0).getName()).toBeUndefined();
  });

  test("console.log", () => {
    expect(inspect(date())).toBe("ParseResults([ '1999', '/', '12' ], { year: '1999', month: '12' })");
    expect(inspect(makeList([makeList([])]), { depth: 0 })).toBe("ParseResults([ [ParseResults] ])");
  });

  test("deep equality sees tokens and names, and not what was read", () => {
    const read = dict([["a", date()]]);
    expect(read.a.year).toBe("1999");
    expect(isDeepStrictEqual(read, dict([["a", date()]]))).toBe(true);
    expect(isDeepStrictEqual(read, dict([["a", date().set("year", "2000")]]))).toBe(false);
  });
});

describe("plain forms", () => {
  test("toJSON keeps unmatched names, and reaches through the values of actions", () => {
    const when = new Date(0);
    const plain = { year: "1999", month: "12", day: undefined };
    const results = makeList([{ dates: [date()], when }, dict([]), makeList([])]);
    expect(results.toJSON()).toStrictEqual([{ dates: [plain], when }, {}, []]);
    expect(results.at(0).dates[0]).toBeInstanceOf(ParseResults);
    expect(JSON.stringify(date())).toBe('{"year":"1999","month":"12"}');
  });

  test("asDict leaves unmatched names out", () => {
    expect(entry(undefined, makeList([date()])).asDict()).toStrictEqual({ value: [{ year: "1999", month: "12" }] });
    expect(makeList([1]).asDict()).toStrictEqual({});
  });

  test("any depth", () => {
    let results = "leaf";
    for (let level = 0; level < 30_000; level++) results = entry("k", results);
    const depth = (node, key) => {
      let levels = 0;
      for (; node !== "leaf"; node = node[key]) levels++;
      return levels;
    };
    expect([depth(results.deepCopy().toJSON(), "value"), depth(results.asList(), 1)]).toEqual([30_000, 30_000]);
  });
});

describe("editing", () => {
  test("names, leaving other results of the same shape alone", () => {
    const results = date().set("era", "AD");
    results.year = 1999;
    results.zone = "UTC";
    expect([results.era, results.zone, results.month]).toEqual(["AD", "UTC", "12"]);
    expect([results.pop("month"), results.month, results.pop("month", 0)]).toEqual(["12", undefined, 0]);
    expect([results.delete("era"), results.delete("era"), results.delete("day")]).toEqual([true, false, false]);
    expect(results.toJSON()).toStrictEqual({ year: 1999, zone: "UTC" });
    expect(results.length).toBe(3);
    expect(date().toJSON()).toStrictEqual({ year: "1999", month: "12", day: undefined });
    expect(makeList([1]).set("a", 2).toJSON()).toStrictEqual({ a: 2 });
    expect(makeList([1]).toJSON()).toStrictEqual([1]);
  });

  test("a deleted key takes its duplicates along", () => {
    const results = dict([
      ["a", 1],
      ["a", 2],
    ]);
    results.delete("a");
    expect(results.copy().set("b", 3).toJSON()).toStrictEqual({ b: 3 });
  });

  test("tokens", () => {
    const results = makeList([1, 2]).append(3).insert(0, 0).insert(-1, 9).extend([4, 5]).set(-1, 6);
    expect(results.asList()).toEqual([0, 1, 2, 9, 3, 4, 6]);
    expect([results.pop(), results.pop(0), results.pop(-9), results.pop(9)]).toEqual([6, 0, undefined, undefined]);
    expect([results.delete(2), results.delete(-9)]).toEqual([true, false]);
    expect(results.extend(results).asList()).toEqual([1, 2, 3, 4, 1, 2, 3, 4]);
    expect(() => results.set(8, 0)).toThrow(RangeError);
  });

  test("concat and clear", () => {
    const first = date();
    const both = first.concat(ParseResults.from({ year: undefined, day: "31" }));
    expect([both.asList(), both.values()]).toEqual([
      ["1999", "/", "12", "31"],
      ["1999", "12", "31"],
    ]);
    expect([first.length, first.day]).toEqual([3, undefined]);
    expect([both.clear().toJSON(), both.length, makeList([1]).clear().toJSON()]).toStrictEqual([{}, 0, []]);
  });

  test("copy and deepCopy", () => {
    const original = dict([["a", date()]]);
    const [shallow, deep] = [original.copy(), original.deepCopy()];
    original.set("b", 1).a.set("year", "2000");
    expect([shallow.keys(), shallow.a.year, deep.a.year]).toEqual([["a"], "2000", "1999"]);
    expect(deep.a).toBe(deep.at(0).value);
  });

  test("from regroups results without copying them", () => {
    const log = makeList([entry("call", 1), entry("call", 2), entry("return", 2), entry("return", 1)]);
    const open = [];
    const pairs = ParseResults.from([]);
    for (const line of log) {
      if (line.key === "call") open.push(line);
      else pairs.append(ParseResults.from({ call: open.pop(), exit: line }));
    }
    expect(pairs.at(1).call).toBe(log.at(0));
    expect(pairs.at(0).asList()).toEqual([
      ["call", 2],
      ["return", 2],
    ]);
    expect(ParseResults.from(new Set("ab"), { n: 2 }).dump()).toBe("['a', 'b']\n- n: 2");
  });
});

describe("bundled", () => {
  const bundle = async (contents) => {
    const stdin = { contents, resolveDir: import.meta.dirname };
    const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
    return outputFiles[0].text;
  };

  test("nothing is left when nothing is used", async () => {
    expect(await bundle('import "../../runtime/results/results.ts";')).toBe("");
  });

  test("results from another copy of the runtime are understood", async () => {
    const code = await bundle('export * from "../../runtime/results/results.ts";');
    const other = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    const mixed = makeList([other.makeList([1]), other.ParseResults.from({ a: 2 })]);
    expect([mixed.toJSON(), String(mixed), mixed.at(1).a]).toEqual([[[1], { a: 2 }], "[[1], [2]]", 2]);
  });
});

describe.each([2, 3, 5])("a packed record of %i names", (count) => {
  const names = [..."abcde"].slice(0, count);
  const values = () => names.map((name, slot) => (slot === 1 ? undefined : makeList([name])));
  const layout = defineLayout(names, ["(", ...names.map((_name, slot) => ~slot), ")"]);
  const packed = () => (count > 3 ? packRecord(layout, values()) : packRecord(layout, ...values()));
  const unpacked = (own = values()) => makeRecord(defineLayout(names), ["(", ...own.filter(Boolean), ")"], own);

  test.each([
    (results) => results,
    (results) => results.set("a", 1),
    (results) => results.set("z", 1),
    (results) => results.set(1, "x"),
    (results) => [results.pop("a").getName(), results.pop(1).getName()],
    (results) => results.insert(1, "x").append("y").extend(results),
    (results) => results.clear(),
    (results) => results.copy().set("a", 1).pop(),
    (results) => results.deepCopy().a.append("x"),
  ])("behaves as an unpacked one under %s", (edit) => {
    const [first, second] = [packed(), unpacked()].map((results) => [String(edit(results)), results.dump()]);
    expect(first).toEqual(second);
  });

  test("stays deeply equal to its copies, whatever is read", () => {
    const results = packed();
    results.dump();
    expect([results.copy(), results.deepCopy(), packed()].map((each) => isDeepStrictEqual(each, results))).toEqual([
      true,
      true,
      true,
    ]);
  });
});

test("a dict keeps its names when its tokens are edited before anything is read", () => {
  const results = dict([
    ["a", 1],
    ["b", 2],
  ]).insert(0, entry("c", 3));
  expect(results.asDict()).toEqual({ a: 1, b: 2 });
});
