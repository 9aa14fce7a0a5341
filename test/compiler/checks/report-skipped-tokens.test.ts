import { describe } from "vitest";
import { testPositions } from "./support.js";

describe("reported", () => {
  testPositions("skipped-token", [
    String.raw`s = "a" ‸"\n" ;`,
    's = "a" ‸@lineEnd ;',
    String.raw`s = "a" ‸[ \t]+ "b" ;`,
    String.raw`s = "a" ‸/\r?\n/ ;`,
    's = "a" ‸" b" ;',
    String.raw`s = "a" ‸@token("\n" "b") ;`,
    String.raw`s = @skipTo(‸"\n") ;`,
    String.raw`s = @token("a" nl) nl ; nl = ‸"\n" ;`,
    String.raw`%skip /\s+/; s = "a" ‸@lineEnd ;`,
    String.raw`%skip " " | "\r"? "\n"; s = "a" ‸@lineEnd ;`,
    String.raw`%skip " " | c; s = ‸"#include" ; c = "#" [^\n]* ;`,
    String.raw`%skip " " | "//" [^\n]*; s = "a" (‸"//" | "/") "b" ;`,
    '%skip /(?:--|;).*/; s = "a" ‸"-->" ;',
    '%skip "rem"i [^\\n]*; s = ‸`remove`i ;',
    String.raw`%skip none; s = t ; @skip("\n") t = "a" ‸"\n" ;`,
  ]);
});

describe("left alone", () => {
  testPositions("skipped-token", [
    String.raw`%skip [ \t]; s = "a" @lineEnd "\n" ;`,
    '%skip none; s = "a" " " ;',
    String.raw`@skip([ \t]) s = "a" @lineEnd ;`,
    String.raw`@token s = "a" " " t ; t = u ; u = "\n" @lineEnd ;`,
    's = @combine("a" ~" " "b") ;',
    's = "a" @restOfLine @end ;',
    String.raw`s = "a" [ \t]* [ a] . ;`,
    String.raw`s = "a" ; unused = "\n" ;`,
    String.raw`%skip " " | c; s = "a" ; c = "#" [^\n]* ;`,
    String.raw`%start *; %skip " " | c; s = "a" ; c = "#" [^\n]* ; @token t = "a" gap ; gap = " " ;`,
    String.raw`%skip " " | "#" !"include" [^\n]*; s = "#include" ;`,
    '%skip " " | /#(?!include).*/; s = "#include" ;',
    String.raw`%skip " " | @lineStart "#" [^\n]*; s = "a" "#" ;`,
    String.raw`%skip " " | "\\\n" | "\n" &" "; s = "a" @lineEnd ;`,
    '%skip " " | "/*" (!"*/" .)* "*/"; s = "a" "/" | "/*" @error("unclosed comment") ;',
    "%skip `rem` [^\\n]*; s = `remove` ;",
    String.raw`%skip "rem" [^\n]*; s = "remove"i ;`,
  ]);
});
