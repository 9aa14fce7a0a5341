import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("shadowed-alternative", [
    's = "<" | ‸"<=" ;',
    's = "a" | "b" | ‸"a" ;',
    's = "in" | ‸`int` ;',
    's = "a"i | ‸"AB" | ‸"ab"i ;',
    's = `end` | ‸`end-if` | ‸`end` "x" ;',
    's = n | ‸n "+" n ; n = [0-9]+ ;',
    's = a:n #A | ‸a:n "!" #B ; n = [0-9]+ ;',
    's = n | ‸sum ; sum = n "+" n ; n = [0-9]+ ;',
    's = "if" n "then" n | ‸"if" n "then" n "else" n ; n = [0-9]+ ;',
    's = n ";"? | ‸n "!" ; n = [0-9]+ ;',
    's = n | ‸@list(n, ",") ; n = [0-9]+ ;',
    's = ("a" | "b") | (‸"b" "c" | "a" "c") ;',
    's = int | ‸real ; @token int = [0-9]+ ; @token real = int "." int ;',
    String.raw`s = /\d+/ | ‸/\d+\.\d+/ ;`,
    's = "a"? | ‸"b" | "c" ;',
    's = @empty | ‸"b" ;',
    "s = [a-z]+ | ‸`if` ;",
    's = id | ‸"true" ; @token id = [a-z] [a-z0-9]* ;',
    's = /[a-z]+(?:-[a-z]+)*/ | ‸"true" ;',
    "s = [a-z] | ‸[a-c]+ ;",
    's = id | ‸"if" ; @token id = !"else" [a-z]+ ;',
    'e = "1" | ‸e "+" "1" ;',
    's = t<"a"> ; t<x> = x | ‸"ab" ;',
  ]);
});

describe("left alone", () => {
  testPositions("shadowed-alternative", [
    's = "<=" | "<" ;',
    's = `in` | `int` | "in" ;',
    's = "a" | "ab"i ;',
    's = "a" "b" | "ab" "c" | "a" ;',
    's = n "+" n | n ; n = [0-9]+ ;',
    's = @longest("<" | "<=") ;',
    's = @infix("1", left "<" | "<=") ;',
    's = "<" !"=" | "<=" ;',
    's = &"ab" "a" | "ac" ;',
    's = x:[ab] &{ x === "b" } | "a" ;',
    "s = id | `if` ; @token id = !`if` [a-z]+ ;",
    String.raw`s = /[a-z]+(?!\()/ | "f" ;`,
    's = [a-z]{3} | "ab" ;',
    's = [a-z]+ ":" | "ab" ;',
    's = "a"{2} | "a" ;',
    's = "a" "b" | "a" @error("a needs b") ;',
    's = "a" @commit "b" | "c" ;',
    's = t | "ab" ; @skip(none) t = "a" ;',
    's = "1" | @infix("1", prefix "-") ;',
    's = "a" | "b"? "a" ;',
    'e = e "+" "1" | "1" ;',
    'e = "1" | e "+" "1" | "2" ;',
    's = t<"a"> t<"b"> ; t<x> = x | "ab" ;',
  ]);
});
