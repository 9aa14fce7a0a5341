import { describe, expect, test } from "vitest";
import { readGrammar } from "../../../src/compiler/syntax/read.js";
import { sourceFile } from "../../../src/compiler/text/source.js";

/** The syntax error in a text where `‸` may mark its position. */
function faultIn(marked) {
  const errors = [];
  readGrammar(sourceFile("g.gram", marked.replace("‸", "")), (code, { start }, message, fix) =>
    errors.push({ code, offset: start, message, fix }),
  );
  expect(errors).toHaveLength(1);
  return errors[0];
}

const HINTS = {
  "a slash begins a regex": [
    "s = a ‸/ b ;",
    's = "a"‸/"b" ;',
    "s = a\n  ‸/ b\n  ;",
    "s = a ‸/\n b ;",
    "s = a ‸/ b / c / d ;",
    "s = a ‸/ b ; // either",
    "s = x:a => (x / 2) | b ‸/ c ;",
  ],
  "a comma does not join the elements of a sequence": ["s = a ‸, b ;", 's = ("a"‸, b*) ;', "%skip a‸, b;"],
  "braces do not repeat": ["s = ‸{ a } ;", 's = a ‸{ "," a } ;', "s = a ‸{ b c } ;", "s = a ‸{\n b | c\n} ;"],
  "an action begins with `=>`": ["s = x:a ‸{ return x; } ;"],
  "an action does not begin with `->`": ["s = a ‸-> f ;"],
  "there is no `a - b`": ["s = a ‸- b ;", 's = [a-z] ‸- "x" ;'],
  "there is no `a ^ b`": ["s = a ‸^ b ;"],
  "a rule is defined with `=`": ["‸s <- a", "‸s -> a ;", "‸s := a ;", "t = a ;\n‸s : a | b ;"],
  "rule names have no angle brackets": ["‸<s> ::= <a>"],
  "a name cannot hold a hyphen": ["‸my-rule = a ;"],
  "this does not begin a comment": ["‸# note\ns = a ;", "s = a ;\n‸(* note *)"],
  "this is a curly quote": ["s = ‸“a” ;", "s = a ‸‘b’ ;", 's = "a‸” ;\nt = b ;'],
  "this is a no-break or invisible space": ["s =‸\u00a0a ;", "s = a‸\u200b ;", "‸\u3000s = a ;"],
  "this rule does not end": [
    "s = a b‸\nt = c ;",
    "s = a‸",
    "s = a‸ // note\n\n",
    "s = a‸ // it's; (odd\n/// Doc.\nt ::= c ;",
    "s = a‸ /* note */\n%skip none;",
    's = a‸\n@token @label("a t")\nt = c ;',
    "s = a‸\nt<x, y> = x y ;",
    "s = a‸\nt: Tree = c ;",
    "s = a #A‸\nt = c ;",
    's = x:a => { return ";" + x; }‸\nt = c ;',
    "s = /[;(]/ ';'‸\nt = c ;",
    "s = a‸ t = c ;",
  ],
  "this directive does not end": ["%skip none‸\ns = a ;", "%start s‸\ns = a ;", '%import "x.gram"‸\n%start s;'],
};

describe.each(Object.entries(HINTS))("%s", (message, texts) => {
  test.each(texts)("%j", (text) => {
    expect(faultIn(text)).toEqual({ code: "syntax", offset: text.indexOf("‸"), message, fix: expect.any(String) });
  });
});

test.each([
  "s = (a\nt = b ;",
  "s = a |\nt = b ;",
  "s =",
  "s = = a ;",
  's = "a ;',
  "s = a /[a-z]+ ;",
  "s = /a b/ ) ;",
  's = "/ " "{" "“" [,-] ) ;',
  "s = a /* b / c { “ */ ) ;",
  "s = x:a => (x / 2) ) ;",
  "s = x:a => (x / 2 ;",
  "s = x:a => { return x, -1 ;",
  's = a => 1 "b" ;',
  "s = @list(a, , b) ;",
  "s = a{1,,2} ;",
  "s = a{1-2} ;",
  "s = a{,2} ;",
  "s = n:a b{n ;",
  "s = a{2} ) ;",
  "s, t = a ;",
  '%test s "a", "b";',
])("no hint misfires on %j", (text) => {
  expect(faultIn(text)).toMatchObject({ message: expect.stringMatching(/^expected /), fix: undefined });
});

// A hint that took quadratic time would not finish these.
test.each([
  ["comments", `s = a ${"// ".repeat(300_000)}\n) ;`],
  ["blank lines", `s = a${" \n".repeat(450_000)}b = ) ;`],
  ["one long name", `s = ${"a".repeat(900_000)} b = c ;`],
  ["escaped quotes", `s = a ) "${'\\"'.repeat(450_000)}`],
  ["an unclosed string", `s = "${'\\"'.repeat(450_000)}`],
  ["an unclosed class", `s = ${"[".repeat(900_000)}`],
  ["annotations", `s = a\n${"@text(a) ".repeat(5_000)}=`],
])("a large invalid file is explained: %s", (_title, text) => {
  expect(faultIn(text).code).toBe("syntax");
});
