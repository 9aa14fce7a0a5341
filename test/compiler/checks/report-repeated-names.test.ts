import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("repeated-name", [
    "s = (‸w:[a-z]+)+ ;",
    's = x:"a" ‸x:"b" ;',
    's = x:"a" ("," ‸x:"a")* ;',
    's = @list(‸x:"a", ",") ;',
    's = (‸x:"a" | "b"){2} ;',
    "s = ‸/(?<x>a)/+ ;",
    's = x:"a" ...t ; t = ‸x:"b" ;',
    's = @anyOrder((‸x:"a")* "b") ;',
    's = @infix("1", postfix ("." ‸x:"a")+) ;',
    's = (‸x:"a")+ => x ;',
  ]);
});

describe("left alone", () => {
  testPositions("repeated-name", [
    "s = w:[a-z]+* ;",
    's = (w[]:"a")+ w[]:"b" ;',
    's = (x:"a" | x:"b") "c" ;',
    's = (x:"a")? (y:"b"){0,1} ;',
    's = @anyOrder(x:"a"? xs:"c"*) ;',
    's = @group(x:"a")+ ;',
    's = (x:"a" #A)+ ;',
    's = &(x:"a") x:"a" ;',
    's = (q:["\'] @same(q))+ => "quotes" ;',
    "s = @text(t) ; t = (q:[\"'] @same(q))+ ;",
  ]);
});
