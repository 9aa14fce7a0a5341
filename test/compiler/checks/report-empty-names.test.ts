import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("empty-name", [
    's = ‸x:(~"a") "b" ;',
    's = ‸xs[]:(~"a")* "b" ;',
    's = "a" ‸x:@end ;',
    's = ‸x:&"a" "a" ;',
    's = ‸x:t? "b" ; t = ~"a" | !"b" ;',
    '%literals drop; s = ‸x:("a" "b") ;',
    's = @infix("1", left ‸x:~"+") ;',
  ]);
});

describe("left alone", () => {
  testPositions("empty-name", [
    's = x:"a"? ;',
    's = ~(x:"a") ;',
    's = x:@text(~"a") y:(~"b" => true) z:@group(~"c") ;',
    '%literals drop; s = x:"a" "b" ;',
    's = "a" extras:hook* ; hook = @error("nothing here") ;',
  ]);
});
