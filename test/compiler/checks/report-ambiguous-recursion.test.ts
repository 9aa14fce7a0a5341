import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("ambiguous-recursion", [
    'e = ‸e "-" e | "1" ;',
    'e = ‸l:e "-" r:e #Sub | ‸l:e "*" r:e #Mul | "1" ;',
    'e = ‸e e | "1" ;',
    'e = ‸e "?" e ":" e | "1" ;',
    'e = ‸e ("+" e | "!") | "1" ;',
    'e = ‸e "-" @commit e | "1" ;',
    'e = sum | "1" ; sum = ‸e "+" e ;',
    'e = t ; t = ‸t "+" e | "1" ;',
  ]);
});

describe("left alone", () => {
  testPositions("ambiguous-recursion", [
    'e = e "-" t | t ; t = "(" e ")" | "1" ;',
    'e = t "^" e | t ; t = "1" ;',
    'e = e "[" e "]" | "1" ;',
    'e = e "!" | "-" e | "1" ;',
    'e = e "+" t | t ; t = "-" e | "1" ;',
    'e = @infix("1" | "(" e ")", left "-") ;',
  ]);
});
