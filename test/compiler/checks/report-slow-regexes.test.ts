import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("slow-regex", [
    "s = ‸/(a+)+b/ ;",
    String.raw`s = ‸/(\w+\s*)+$/ ;`,
    "s = ‸/(?:a*b*)*c/i ;",
    String.raw`s = ‸/(\w|\d)+!/ ;`,
    "s = ‸/(a|aa)+$/ ;",
    String.raw`s = ‸/"(\\.|[^"])*"/ ;`,
  ]);
});

describe("left alone", () => {
  testPositions("slow-regex", [
    "s = /(a+)+/ ;",
    String.raw`s = /(\w|\d)+/ ;`,
    String.raw`s = /(\w|\d)+\s*/ ;`,
    "s = /(a|a)+a/ ;",
    "s = /a*a*b/ ;",
    "s = /(a+b)+c/ ;",
    "s = /(a|ab)+c/ ;",
    String.raw`s = /"(?:\\.|[^"\\])*"/ ;`,
    String.raw`s = /\/\*(?:[^*]|\*(?!\/))*\*\// ;`,
    String.raw`s = /(["'])(?:\\.|(?!\1)[^\\])*\1/ ;`,
    String.raw`s = /\p{L}+(?:-\p{L}+)*\./ ;`,
  ]);
});
