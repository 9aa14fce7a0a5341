import { expect, test } from "vitest";
import { load } from "../support/parsers.js";

const MARK = "\ufeff";

test.each([
  ["a keyword, where all beyond ASCII is a word character", "%wordChars [^ ;]; s = (`go` ';')* ;", "go; go;"],
  ["a keyword, where some of it is", "%wordChars [a-z\\u{f000}-\\u{ffff}]; s = (`go` ';')* ;", "go; go;"],
  ["@lineStart", "%skip [ ]; s = (@lineStart [a-z]+ @lineEnd)* ;", "ab\ncd"],
  ["^", "s = (/^a/ | 'b')* ;", "ab"],
  ["^ in a lookbehind", "s = ('a' /(?<=^a)b/)* ;", "ab"],
  ["a negative lookbehind", "s = (/(?<![^a])b/ | 'a')* ;", "bab"],
  ["a lookbehind for a blank, which the mark is to a regex", "s = (/(?<=\\s)a/ => 1 | 'a' => 2)* ;", "a a"],
  ["a lookbehind of any length", "s = ('a' (/(?<=.{2})/ => 1 | @empty => 2))* ;", "aa"],
  ["indentation", "%skip [ ]; s = item* ; item = n:[a-z] b:@indented(item)? ;", "a\n b\n c"],
  ["a block at the top", "%skip [ ]; s = @indented([a-z])* ;", " a\n b"],
])("a leading byte-order mark is invisible to %s", async (_name, grammar, text) => {
  const parser = await load(`%stream; ${grammar}`);
  const value = parser.parse(text);
  expect(parser.parse(MARK + text)).toEqual(value);
  const shifted = [...parser.scan(text)].map((match) => ({ ...match, start: match.start + 1, end: match.end + 1 }));
  expect([...parser.scan(MARK + text)]).toEqual(shifted);
  expect(parser.transform(MARK + text)).toBe(MARK + parser.transform(text));
  expect(parser.safeParse(`${MARK + text}?`).error.message).toBe(parser.safeParse(`${text}?`).error.message);
  const items = [];
  for await (const item of parser.parseStream(Array.from(Buffer.from(MARK + text), (byte) => Uint8Array.of(byte))))
    items.push(item);
  expect(items).toEqual(value);
});

test("the same character further on is one like any other", async () => {
  const parser = await load("%skip none; %wordChars [^ ]; s = . . (`go` => 1 | /(?<=\\s)go/ => 2) ;");
  expect(parser.parse(`a${MARK}go`)).toEqual(["a", MARK, 2]);
});
