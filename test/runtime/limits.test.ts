import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { errorOf, loadNamed } from "../support/parsers.js";

// Where a test would take hours in quadratic or exponential time, finishing is the assertion on time.
const grammars = {
  json: readFileSync(new URL("../../grammars/json.gram", import.meta.url), "utf8"),
  backtracking: `e = t "+" e | t "-" e | t ; t = "(" e ")" | "x" ;`,
  inGroups: `e = @group("(" e ")" "+") | @group("(" e ")" "-") | "x" ;`,
  operators: `e = @infix("1" => 1, right "^", prefix "-", left "+", chain ",") ;`,
  flatLeft: `list = list "a" | "a" ;`,
  indirect: `a = b | "x" ; b = left:a "+" right:"x" ;`,
  words: `s = @combine(~'"' [\\p{L}]* ~'"') ;`,
  call: `call = name:[a-z]+ "(" ;`,
  tag: `tag = "<" [^>]* ">" ;`,
  until: `s = "<" @skipTo("!") ;`,
  throwing: `s = word* ; word = [a-z]+ => { if ($value === "bad") throw new RangeError("no"); return $value; } ;`,
  reentrant: `s: (string | S)[] = (word | "<" inner:/[^>]*/ ">" => (parse(inner)))* "." ; word = [a-z]+ ;`,
};

const lengthOf = (value, field) => {
  let length = 0;
  for (; typeof value === "object"; value = value[field]) length++;
  return length;
};

describe.each([true, false])("optimised: %s", (optimize) => {
  let parsers;
  beforeAll(async () => void (parsers = await loadNamed(grammars, { optimize })));
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

  test("backtracking over 100 levels ends, on bad input too", () => {
    const open = "(".repeat(100);
    expect(parsers.backtracking.parse(`${open}x${")".repeat(100)}`)).toHaveLength(201);
    expect(errorOf(parsers.backtracking, `${open}x${")".repeat(99)}`).offset).toBe(200);
    expect(errorOf(parsers.inGroups, `${open}x${")-".repeat(99)}`).offset).toBe(299);
  });

  test("depth is limited by maxDepth, or else by the stack", () => {
    expect(lengthOf(parsers.json.parse(nested(1000)), 0)).toBe(1000);
    expect(parsers.json.safeParse(nested(10), { maxDepth: 10 }).ok).toBe(true);
    expect(errorOf(parsers.json, nested(12), { maxDepth: 10 })).toMatchObject({ code: "too-deep", offset: 11 });
    expect(errorOf(parsers.json, nested(1e6), { maxDepth: Infinity }).code).toBe("too-deep");
    expect(parsers.json.parse("[1]")).toEqual([1]);
  });

  test("100,000 operators in a row need no stack", () => {
    const { parse } = parsers.operators;
    expect(lengthOf(parse(`1${"+1".repeat(1e5)}`), "left")).toBe(1e5);
    expect(lengthOf(parse(`1${"^1".repeat(1e5)}`), "right")).toBe(1e5);
    expect(lengthOf(parse(`${"-".repeat(1e5)}1`), "operand")).toBe(1e5);
    expect(parse(`1${"^-1".repeat(1e5)}`).op).toBe("^");
    expect(parse(`1${",1".repeat(1e5)}`)).toHaveLength(200_001);
  });

  test("left recursion is linear", () => {
    expect(parsers.flatLeft.parse("a".repeat(5e5))).toHaveLength(5e5);
    expect(lengthOf(parsers.indirect.parse(`x${"+x".repeat(1e5)}`), "left")).toBe(1e5);
  });

  test("a million items and a 20 MB string", () => {
    expect(parsers.json.parse(`[${"1,".repeat(999_999)}1]`)).toHaveLength(1e6);
    expect(parsers.json.parse(`"${"é".repeat(2e7)}"`)).toHaveLength(2e7);
    expect(parsers.words.parse(`"${"é𝒳".repeat(3e6)}"`)).toHaveLength(9e6);
  });

  test("a scan of text without matches is linear", () => {
    expect([...parsers.call.scan("a".repeat(2e6))]).toEqual([]);
    expect([...parsers.call.scan(`a${" ".repeat(2e6)}`)]).toEqual([]);
    expect([...parsers.tag.scan("<".repeat(2e6))]).toEqual([]);
    expect([...parsers.until.scan("<".repeat(2e6))]).toEqual([]);
  });

  test("an action's exception is its own, with the position, and the parser works afterwards", () => {
    const thrown = expect.objectContaining({ name: "RangeError", message: "no", offset: 5, line: 2, column: 3 });
    expect(() => parsers.throwing.safeParse("ok\n  bad")).toThrow(thrown);
    expect(parsers.throwing.parse("a b")).toEqual(["a", "b"]);
  });

  test("an action may parse, and a scan may be left half done", () => {
    expect(parsers.reentrant.parse("a <b c.> d.")).toEqual(["a", ["b", "c", "."], "d", "."]);
    expect(errorOf(parsers.reentrant, "a <b.> 1").message).toBe('1:8: expected ".", "<" or word, found "1"');
    const matches = parsers.tag.scan("<a> <b>");
    expect(matches.next().value.end).toBe(3);
    expect(parsers.tag.parse("<c>")).toEqual(["<", "c", ">"]);
    expect(matches.next().value.start).toBe(4);
  });
});
