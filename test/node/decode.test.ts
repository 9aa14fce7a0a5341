import { describe, expect, test } from "vitest";
import { DecodeError, decodeText, encodingNamed } from "../../src/node/decode.js";

const TEXT = "name = Zoë 😀;\r\nnext";
const littleEndian = (text) => Buffer.from(text, "utf16le");
const bigEndian = (text) => littleEndian(text).swap16();
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

describe("decodeText", () => {
  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from("\ufeff" + TEXT)],
    ["UTF-16LE with a mark", littleEndian("\ufeff" + TEXT)],
    ["UTF-16BE with a mark", bigEndian("\ufeff" + TEXT)],
    ["UTF-16LE without one", littleEndian(TEXT)],
    ["UTF-16BE without one", bigEndian(TEXT)],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes)).toBe(TEXT);
  });

  test("leaves empty text, NUL separators and a real U+FFFD alone", () => {
    for (const text of ["", "one\0two\0", "x\0\0\0\0\0", "a\ufffdb"]) {
      expect(decodeText(Buffer.from(text))).toBe(text);
    }
  });

  test("follows a label, unless there is a mark", () => {
    expect(decodeText(bytesOf([0x80, 0xe9, 0x93]), "latin1")).toBe("€é“");
    expect(decodeText(bytesOf([0xd6, 0xd0, 0xce, 0xc4]), "gbk")).toBe("中文");
    expect(decodeText(littleEndian("ab"), "utf-8")).toBe("a\0b\0");
    expect(decodeText(Buffer.from("\ufeffé"), "latin1")).toBe("é");
    expect(() => decodeText(Buffer.from("a"), "klingon")).toThrow('unknown encoding "klingon"');
  });

  test.each([
    ["a Latin-1 letter", bytesOf("a\r\nb\rcaf", [0xe9], " x"), 3, 4, "not UTF-8"],
    ["a stray byte after a mark", bytesOf("\ufeffé", [0x80]), 1, 2, "not UTF-8"],
    ["a character cut short", bytesOf("a\nb", [0xe2, 0x82]), 2, 2, "not UTF-8"],
    ["half a surrogate pair", littleEndian("\ufeffa\n\ud83dx"), 2, 1, "not UTF-16LE"],
    ["UTF-32", bytesOf([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 1, 1, "UTF-32"],
  ])("names the position of %s", (_, bytes, line, column, words) => {
    expect(() => decodeText(bytes)).toThrow(DecodeError);
    expect(() => decodeText(bytes)).toThrow(
      expect.objectContaining({ line, column, message: expect.stringContaining(words) }),
    );
  });
});

test("encodingNamed knows the usual spellings", () => {
  const names = ["latin-1", "UTF8", "utf16le", "utf-16-be", "euc_kr", "shift_jis", "nope"].map(encodingNamed);
  expect(names).toEqual(["windows-1252", "utf-8", "utf-16le", "utf-16be", "euc-kr", "shift_jis", undefined]);
});
