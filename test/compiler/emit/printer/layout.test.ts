import { beforeAll, expect, test } from "vitest";
import { loadAll } from "../../../support/parsers.js";

const own = (rules) => `%printer; ${rules} w = [a-z]+ ;`;
const shipped = (name) => `%import "descant/grammars/${name}.gram"; %printer;`;

/** A grammar, a text, what is printed for its value, and options. */
const CASES = [
  [own('s = a:w @glue "=" @glue b:w ;'), "a = b", "a=b"],
  [own("s = a:w @glue b:w ;"), "a b", "a b"],
  [own('s = a:w @space ":" b:w ;'), "a:b", "a : b"],
  [own("s = a:w @newLine b:w ;"), "a b", "a\nb"],
  [own('s = "{" all:(@softLine w ~";")* "}" ;'), "{a;b;}", "{ a; b; }"],
  [own('s = "{" all:(@softLine w ~";")* "}" ;'), "{a;b;}", "{\n  a;\n  b;\n}", { width: 5 }],
  [own('s = @list(w, "," @glue) ;'), "a , b", "a,b"],
  [own("s = (std.quotedString | @prefer w)* ;"), '"a" "B"', 'a "B"'],
  [own('s = a:w (@prefer ~";")? ;'), "a", "a;"],
  [own(String.raw`%skip [ \t]; s = a:w @newLine b:w ;`), "a b", "a b"],
  [own('s = @combine("r" /([\'"]).*?\\1/) | @combine(/\\d+(?=px)/ "px") ;'), "r'a'", "r'a'"],
  [own('s = @combine("r" /([\'"]).*?\\1/) | @combine(/\\d+(?=px)/ "px") ;'), "12px", "12px"],
  [shipped("sql"), "select t . * from t", "SELECT t.* FROM t"],
  [shipped("sql-mysql"), "select left (a,5) from t", "SELECT LEFT(a, 5) FROM t"],
  [shipped("sql-mssql"), "select top 5 a from t", "SELECT TOP (5) a FROM t"],
  [shipped("dot"), "graph { build : in : w }", "graph {\n  build:in:w\n}"],
  [shipped("named-conf"), "acl a { 2001:db8::/32; any; localhost; };", 'acl "a" { 2001:db8::/32; any; localhost; };'],
  [
    shipped("named-conf"),
    "controls { inet 127.0.0.1 port 953 allow { localhost; }; };",
    "controls {\n  inet 127.0.0.1 port 953 allow { localhost; };\n};",
  ],
].map(([grammar, text, printed, options], index) => ({ grammar, text, printed, options, index }));

let parsers;
beforeAll(async () => void (parsers = await loadAll(CASES.map(({ grammar }) => grammar))));

test.each(CASES)("$text is printed as $printed", ({ text, printed, options, index }) => {
  expect(parsers[index].print(parsers[index].parse(text), options)).toBe(printed);
});
