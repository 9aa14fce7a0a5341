import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("no-base-case", [
    '‸a = a "x" ;',
    "‸a = a ;",
    's = "(" a ")" | "x" a ; ‸a = "[" b "]" ; ‸b = a+ | "-" b ;',
    '‸a = "(" @list(a, ",") ")" ;',
    '‸a = b a ; ‸b = "x" b ;',
    '‸a = "(" a ")" | b ; ‸b = "x" b a ;',
    '‸e = @infix("(" e ")", left "+") ;',
    's = x:a? "b" ; ‸a = "x" a ;',
  ]);
});

describe("left alone", () => {
  testPositions("no-base-case", [
    'a = "(" a? ")" ;',
    'a = "(" a* ")" ;',
    'a = a "x" | "y" ;',
    'a = "(" a ")" | @error("no") ;',
    's = "a" | t ; t = "b" @error("no") ;',
    'a = "x" !a ;',
    'a = @list("x", a) ;',
    'e = @infix("1", postfix "(" e ")") ;',
  ]);
});
