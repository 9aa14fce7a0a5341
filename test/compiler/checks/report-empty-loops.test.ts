import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("empty-loop", [
    's = ‸("a"?)* ;',
    's = ‸t+ ; t = "a"* "b"* ;',
    's = ‸("a" | [b]*)* ;',
    "s = ‸/a*/+ ;",
    's = ‸(!"a")* "b" ;',
    's = ‸@list("a"?, ","?) ;',
    "s = ‸@restOfLine* ;",
  ]);
});

describe("left alone", () => {
  testPositions("empty-loop", [
    's = ("a"? "b")* ;',
    's = @list("a"?, ",") @list("b", ","?) ;',
    String.raw`%skip [ \t]; s = ("a"? @lineEnd)* (@restOfLine @lineEnd)* ;`,
    's = ("a"? (";" | @end))* ;',
    "s = (&[a-z] [a-z]*)* ;",
    "s = /(?=a)a*/* ;",
    's = ("a" | @skipTo("a"))* ;',
    's = ("a"?){3} ;',
    String.raw`%skip [ \t]*; s = "a" ;`,
  ]);
});
