import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("name-clash", [
    's = ‸type:"a" #A ;',
    '%tagField kind; s = ‸kind:"a" #A ;',
    "s = ‸/(?<type>a)/ #A ;",
    '%spans; s = ‸span:"a" ;',
    '%spans; %tagField span; s = "a" ‸#A ;',
    's = @infix("1", left ‸left:"+", prefix ‸operand:"-") ;',
    '%tagField op; s = @infix("1", left "+" ‸#Add) ;',
    's = x:"a" ‸x[]:"b" ;',
    's = x[]:"a" (‸x:"b" | "c") ;',
    's = ‸$text:"a" => ($text) ;',
  ]);
});

describe("left alone", () => {
  testPositions("name-clash", [
    's = type:"a" | "b" #B ;',
    '%tagField kind; s = type:"a" #A ;',
    's = span:"a" ;',
    '%spans; s = span:"a" => span ;',
    's = @infix("1", left operand:"+" op:"+", prefix left:"-") ;',
    's = x:"a" | x[]:"b" ;',
    's = x:"a" y:@group(x[]:"b") ;',
    's = $ref:"a" $text:"b" ;',
  ]);
});
