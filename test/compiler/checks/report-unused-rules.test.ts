import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("unused-rule", [
    's = "a" ; ‸t = u ; ‸u = "b" t? ;',
    's = "a" ; ‸t<x> = x ;',
    '%start t; ‸s = "a" ; t = "b" ;',
    's = "a" ; ‸t = "b" ; %test t "b";',
  ]);
});

describe("left alone", () => {
  testPositions("unused-rule", [
    '%start s, t; s = "a" ; t = "b" ;',
    '%start *; s = "a" ; t = "b" ; pair<x> = x x ;',
    '%skip " " | c; s = "a" ; c = "#" ;',
    '@skip(c) s = "a" ; c = "#" ;',
    's = ...t u<v> !w ; t = x:"a" ; u<y> = y ; v = "b" ; w = "c" ;',
    "s = std.integer ;",
    '%start s; t = "(" u<v> ")" ; s = u<v> ; v = t | "a" ; u<e> = e? ;',
    's = std.integer ; @override std.integer = "1" ;',
  ]);
});
