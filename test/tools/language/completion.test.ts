import { expect, test } from "vitest";
import { suggestionsAt } from "../../../src/tools/language/completion.js";
import { viewsOf } from "../../support/language.js";

function labelsAt(files) {
  const { view, offset } = viewsOf(files);
  return suggestionsAt(view, offset).items.map(({ label }) => label);
}

const ACTION = ["$value", "$text", "$start", "$end", "$context", "$fail"];

test.each([
  [`s = ‸ ; other = "a" ;`, ["s", "other", "std.integer", "@list", "@end"], ["%skip", "@memo", "std._codePoint"]],
  [`s = (a | std.in‸`, ["std.integer"], ["%skip"]],
  [`t<item> = x:‸\nu = "a" ;`, ["item", "u"], []],
  [`s = "a" @li‸ ;`, ["@list", "@lineEnd", "@infix"], ["s", "@label"]],
  [`s = "a" ;\n@‸`, ["@token", "@label"], ["@list", "%skip", "s"]],
  [`s = "a" ;\n%‸\nt = "b" ;`, ["%skip", "%test"], ["@token", "s"]],
  [`%start ‸;\ns = "a" ;`, ["s"], ["@list"]],
  [`s = @infix("1", ‸`, ["left", "prefix"], ["s"]],
  [{ "a.gram": `%import "./b.gram" as b; s = b.‸ ;`, "b.gram": `word = "a" ;` }, ["b.word"], ["word"]],
])("%j", (text, wanted, unwanted) => {
  const labels = labelsAt(text);
  expect(labels).toEqual(expect.arrayContaining(wanted));
  expect(labels.filter((each) => unwanted.includes(each))).toEqual([]);
});

test.each([
  [`s = a:"a" #A | b:"b" ...p (c:"c" #C) => (‸) ; p = d:"d" ;`, ["b", "d", ...ACTION]],
  [`s = a:"a" &{ ‸ } b:"b" ;`, ["a", "$context"]],
  [`%locals create; s = a:"a" &{ ‸ } ;`, ["a", "$context", "$locals"]],
  [`s = a:"a" (b:"b" => ($value.‸)) ;`, ["b"]],
  [`s = @infix("1", left "+" => (l‸)) ;`, ["op", "left", "right", ...ACTION]],
  [`s = a:"a" | (b[]:"b" | c:"c") (d:"d" #D) => (1 + ‸\nt = "t" ;`, ["b", "c", ...ACTION]],
  [`s = a:"a" => ‸`, ["a", ...ACTION]],
  [`s = a:"a" @same(‸`, ["a"]],
  [`s = a:"a" => (a.‸) ;`, []],
  [`s = "a ‸" ;`, []],
  [`s = a // b ‸\n;`, []],
  [`%code { const a = ‸ }`, []],
])("%j offers just %j", (text, labels) => {
  expect(labelsAt(text).sort()).toEqual(labels.toSorted());
});
