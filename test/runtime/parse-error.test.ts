import { beforeAll, expect, test } from "vitest";
import { errorOf, load } from "../support/parsers.js";

let parser;
beforeAll(async () => void (parser = await load(`%start list, word; list = "[" word* "]" ; word = [^\\s\\[\\]!]+ ;`)));

test("has the fields of the contract, and can be serialised", () => {
  const error = errorOf(parser, "[a\n b !]", { source: "in.txt" });
  expect(error).toBeInstanceOf(parser.ParseError);
  expect(error.message).toBe('in.txt:2:4: expected "]" or word, found "!"');
  expect(error.errors).toEqual([error]);
  expect(JSON.parse(JSON.stringify(error))).toEqual({
    name: "ParseError",
    code: "syntax",
    offset: 6,
    line: 2,
    column: 4,
    expected: ['"]"', "word"],
    found: '"!"',
  });
});

test("the caret is right after tabs, wide characters and combining marks", () => {
  expect(errorOf(parser, "[\t東京 e\u0301 😀 !]").frame()).toBe("[\t東京 e\u0301 😀 !]\n \t          ^");
});

test("a 2 MB line gives a short frame, with control characters escaped", () => {
  const frame = errorOf(parser, `[${"a".repeat(1e6)}\u001b!${"b".repeat(1e6)}]`).frame();
  expect(frame).toBe(`…${"a".repeat(59)}\\u001b!${"b".repeat(39)}…\n${" ".repeat(66)}^`);
});

test("start and partial", () => {
  expect(parser.safeParse(" ab cd", { start: "word", partial: true })).toEqual({ ok: true, value: "ab", end: 3 });
  expect(() => parser.parse("a", { start: "toString" })).toThrow(
    '"toString" is not an entry rule; there are: list, word',
  );
  expect(() => parser.parse(Buffer.from("[]"))).toThrow("must be a string");
});
