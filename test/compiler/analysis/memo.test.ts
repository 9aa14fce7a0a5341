import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { planParser } from "../../../src/compiler/pipeline.js";
import { checkAll } from "../../../src/node/compile.js";

const ladder = Array.from({ length: 6 }, (_, i) => `r${i} = r${i + 1} "x" | r${i + 1} "y" ;`).join("\n");

test.each([
  ["JSON", readFileSync(new URL("../../../grammars/json.gram", import.meta.url), "utf8"), []],
  ["a common first rule", `e = t "+" e | t "-" e | t ; t = "(" e ")" | "x" ;`, ["t"]],
  ["a common rule after a common prefix", `e = "(" e ")" "!" | "(" e ")" | "x" ;`, ["e"]],
  ["a prefix that is split in another way", `e = "((" e "!" | "(" "(" e | "x" ;`, ["e"]],
  ["a lookahead", `e = &("(" e) "(" e ")" | "x" ;`, ["e"]],
  ["an optional part, and what follows its rule", `s = "if" s ("else" s)? | "x" ;`, ["s"]],
  ["a loop that tries again one position on", `s = (b | .)* ; b = "(" b* ")" ;`, ["b"]],
  ["prefixes that differ in their second token", `e = "(" "a" e | "(" "b" e | "x" ;`, []],
  ["a name that is never the keyword", "e = `if` e | name e | '.' ; @token name = !`if` [a-z]+ ;", []],
  ["a repeat that happens only once", `s = v "!" | v ; v = "[" v* "]" ;`, []],
  ["a ladder without recursion", `${ladder} r6 = "z" "z" ;`, ["r3"]],
  ["@memo", `s = a ; @memo a = "a" "b" ;`, ["a"]],
  ["a context that changes", `%context number[]; e = t "+" e | t ; t = "(" e ")" | "x" => ($context.push(1)) ;`, []],
])("%s", async (_title, text, expected) => {
  const [{ checked, diagnostics }] = await checkAll([{ text }]);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect([...(await planParser(checked, { optimize: false })).memoised]).toEqual(expected);
});
