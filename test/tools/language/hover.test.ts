import { expect, test } from "vitest";
import { check } from "../../../src/compiler/index.js";
import { checkAll } from "../../../src/compiler/pipeline.js";
import { ANNOTATION_HELP, BUILTIN_HELP, DIRECTIVE_HELP, FIXITY_HELP } from "../../../src/tools/language/help.js";
import { hoverAt } from "../../../src/tools/language/hover.js";
import { typeTableOf } from "../../../src/tools/language/types.js";
import { viewsOf } from "../../support/language.js";

async function hovered(files) {
  const { view, host, offset } = viewsOf(files);
  const types = async () =>
    typeTableOf((await checkAll([{ file: view.file.path, text: view.file.text }], host))[0].partial);
  const hover = await hoverAt(view, offset, types);
  return hover && [hover.code, hover.text];
}

test.each([
  [
    `s = ‸pair* ;\n/// A pair.\npair = key:[a-z]+ value:std.integer? ;`,
    "type Pair = { key: string; value?: StdInteger | undefined };",
    "A pair.",
  ],
  [`‸s = n:[0-9]+ => (new Date(n)) ;`, "type S = Date;", ""],
  [`s = ‸words[]:word+ ;\n/// A word.\nword = [a-z]+ ;`, "words: Word[];\ntype Word = string;", "A word."],
  [`s = n:("1" => 1)? => (‸n ?? 0) ;`, "n: 1 | undefined;", ""],
  [`s = "a" => (‸$text) ;`, "$text: string;", "The text that the alternative matched."],
  [`s = @infix("1" => 1, left "+" => (‸op)) ;`, `op: "+";`, ""],
  [`s = t<"a"> t<[b]> ; t<e> = ‸x:e ;`, `x: "a" | string;`, ""],
  [`‸s = x:"a" ; t = ( ;`, `type S = { x: "a" };`, ""],
  [`s = ‸t ;\nt<a> = ( ;`, `t<a>`, ""],
  [`‸@token s = @token("a") ;`, "@token name = … ;", ANNOTATION_HELP.get("@token").text],
  [`@token s = ‸@token("a") ;`, "@token(e)", BUILTIN_HELP.get("@token").text],
  [`%lite‸rals drop; s = "a" ;`, "%literals drop;", DIRECTIVE_HELP.get("%literals").text],
  [`s = @infix("1", ‸none "<") ;`, 'none "<"', FIXITY_HELP.get("none").text],
])("%j", async (text, ...expected) => {
  expect(await hovered(text)).toEqual(expected);
});

test("an override without a comment shows that of the rule that it replaces", async () => {
  const files = { "a.gram": `%import "./b.gram"; @override ‸w = "x" ;`, "b.gram": `/// Doc.\nw = "w" ;` };
  expect(await hovered(files)).toEqual([`type W = "x";`, "Doc."]);
});

test.each([
  [`s = @qqqqqqqq ;`, BUILTIN_HELP],
  [`@qqqqqqqq s = "a" ;`, ANNOTATION_HELP],
  [`%qqqqqqqq; s = "a" ;`, DIRECTIVE_HELP],
  [`s = @infix("1", qqqqqqqq "+") ;`, FIXITY_HELP],
])("there is help for all that the error in %j lists", async (text, help) => {
  const [{ fix }] = (await check(text)).diagnostics;
  expect(
    fix
      .replace(/^.*?(?:are|with|one of) (?:one of )?/, "")
      .split(", ")
      .sort(),
  ).toEqual([...help.keys()].sort());
});
