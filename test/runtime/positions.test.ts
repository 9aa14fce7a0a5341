import { expect, test } from "vitest";
import { errorOf, load } from "../support/parsers.js";

test("createLocator gives the position that an error has, at any offset", async () => {
  const parser = await load(`%skip none; s = [^!]* ;`);
  const text = `\ufeff${"ab\r\nc\rdef\n\n😀 ".repeat(80)}`;
  const locate = parser.createLocator(text);
  // Backwards, and never between CR and LF, where an inserted mark would make two line ends of one.
  for (let at = text.length; at > 0; at -= 7) {
    if (text.startsWith("\r\n", at - 1)) continue;
    const { offset, line, column } = errorOf(parser, `${text.slice(0, at)}!`);
    expect(locate(at)).toEqual({ offset, line, column });
  }
  expect([locate(-1).offset, locate(1e9).offset]).toEqual([0, text.length]);
});

test("a grammar's own createLocator stays its export", async () => {
  const parser = await load(`%code { export const createLocator = () => "mine"; } s = "a" ;`);
  expect(parser.createLocator()).toBe("mine");
});

test("scan with overlap goes on inside each match, and transform does not", async () => {
  const { scan, transform } = await load(`s = @text([a-z😀] [a-z😀]) ;`);
  const starts = (options) => Array.from(scan("a😀 bc", options), ({ start }) => start);
  expect(starts({ overlap: true })).toEqual([0, 1, 4]);
  expect(starts({})).toEqual([0, 4]);
  expect(transform("abc", () => "-", { overlap: true })).toBe("-c");
});
