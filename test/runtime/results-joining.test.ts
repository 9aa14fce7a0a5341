import { beforeAll, expect, test } from "vitest";
import { load } from "../support/parsers.js";

let parse;
beforeAll(async () => {
  const parser = await load(`%results full; %start list, single, array, dict;
    list = (xs[]:std.integer)* ; single = xs:std.integer ; array = xs:std.integer+ ;
    dict = @dict(entry*, all) ; entry = key:[a-z]+ value:std.integer ;`);
  parse = (start, text) => parser.parse(text, { start });
});

// The values are those of `a + b` in pyparsing.
test.each([
  ["list", "1 2", "list", "3", [1, 2, 3]],
  ["list", "1 2", "list", "", [1, 2]],
  ["list", "1 2", "single", "3", [1, 2, 3]],
  ["single", "1", "list", "3", [1, 3]],
  ["array", "1 2", "array", "3", [3]],
  ["array", "1 2", "list", "3", [[1, 2], 3]],
  ["list", "1 2", "array", "3", [1, 2, [3]]],
])("joining %s %j and %s %j", (firstRule, firstText, secondRule, secondText, xs) => {
  const [first, second] = [parse(firstRule, firstText), parse(secondRule, secondText)];
  const before = JSON.stringify([first, second]);
  expect(first.concat(second).toJSON()).toEqual({ xs });
  expect(JSON.stringify([first, second])).toBe(before);
  expect(first.extend(second).toJSON()).toEqual({ xs });
});

test("a name stays a list name through copies and further joins, in that result alone", () => {
  const joined = parse("single", "1").concat(parse("list", "2")).deepCopy();
  expect(joined.concat(parse("single", "3")).toJSON()).toEqual({ xs: [1, 2, 3] });
  expect(joined.extend(joined).toJSON()).toEqual({ xs: [1, 2, 1, 2] });
  expect(parse("single", "1").concat(parse("single", "2")).toJSON()).toEqual({ xs: 2 });
});

test("dicts that keep all values keep them when joined", () => {
  expect(parse("dict", "a 1 b 2").concat(parse("dict", "a 3")).toJSON()).toEqual({ a: [1, 3], b: [2] });
});
