import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("dropped-value", [
    "s = a:w ‸w ; w = [a-z]+ ;",
    's = a:w ("," ‸w)* ; w = [a-z]+ ;',
    's = a:w "(" ‸@list(w, ",")? ")" ; w = [a-z]+ ;',
    's = a:"a" (b:"b" | ‸[0-9]) ;',
    "s = ‸[a-z]+ #Word ;",
    "@token s = ‸[a-z] [0-9]* #Word ;",
    's = a:"a" ‸t ; t = "t" #T ;',
    's = a:"a" ‸@skipTo(";") ";" ;',
    String.raw`s = a:"a" @commit ‸/\d+/ ;`,
    's = @infix("1", postfix "." name:"a" ‸[0-9]) ;',
    's = @group(a:"a" ‸[0-9])+ ;',
  ]);
});

describe("left alone", () => {
  testPositions("dropped-value", [
    's = "a" #A ;',
    's = a:"a" `b`i ","? ("+" | "-") ";"* ;',
    's = a:"a" end ; end = ";" | `end` end? | @token("." ".") ;',
    's = a:"a" [eE] /;+/ ;',
    String.raw`%skip none; s = a:"a" [ \t]+ /\s*/ @lineEnd ;`,
    's = a:"a" ~[0-9] !w t ; t = ~w ; w = [a-z]+ ;',
    's = a:"a" [0-9] => a ;',
    "s = [a-z] [0-9] ;",
    '%results full; s = a:"a" [0-9] ;',
    '@token s = a:"a" [0-9] ;',
    's = @combine(a:"a" [0-9]) @text(b:"b" [0-9]) ;',
    String.raw`s = /(?<a>a)\d/ ;`,
    "s = q:[\"'] text:[a-z]* @same(q) ;",
    "%spans; s = [a-z]+ #Word ;",
    String.raw`s = @infix("1", left [+\-] #Sum) ;`,
    's = @list(xs[]:"a", [,;]) ;',
    "s = @token(t) ; t = q:[\"'] [a-z]* @same(q) ;",
    's = a:"a" (n:[0-9] => { if (n === "0") $fail("zero"); }) ;',
  ]);
});
