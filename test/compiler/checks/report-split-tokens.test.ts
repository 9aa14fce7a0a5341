import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("split-token", [
    "s = ‸[a-z] [a-z0-9]* ;",
    "s = ‸[A-Z] [a-z]+ ;",
    "s = ‸[0-9] [0-9] [0-9] ;",
    String.raw`s = ‸[+\-]? [0-9]+ ;`,
    "s = ‸[a-z]+ [0-9]* ;",
    "s = x:@text(‸[a-z_] [a-z]*) ;",
  ]);
});

describe("left alone", () => {
  testPositions("split-token", [
    "@token s = [a-z] [a-z0-9]* ;",
    "s = @combine(t) ; t = [a-z] [a-z0-9]* ;",
    "%skip none; s = [a-z] [a-z0-9]* ;",
    '%skip " " | c; s = "a" ; c = [#] [#a-z]* ;',
    "s = [a-z]+ [0-9]+ ;",
    String.raw`s = [0-9]+ ([+\-] [0-9]+)* ;`,
    "s = file:[a-h] rank:[1-8] ;",
    "s = . . ;",
  ]);
});
