import { expect, test } from "vitest";
import { checkAll } from "../../src/node/compile.js";
import { ResultRows, Yields } from "../../src/playground/browser/workers/result.js";
import { moduleFor } from "../../src/playground/modules.js";

/** Each value that has no members, with the offset and the text that it marks. */
async function marksOf(grammar, text) {
  const [{ checked }] = await checkAll([{ text: grammar }]);
  const load = async (kind) =>
    import(
      `data:text/javascript,${encodeURIComponent(await moduleFor(checked, checked.analysis.grammar.entries[0], kind))}`
    );
  const tracer = new Yields();
  const value = (await load("parser")).parse(text, { tracer });
  const leavesOf = (row) =>
    row.children?.flatMap(leavesOf) ?? [`${row.text}@${row.range.start}:${text.slice(row.range.start, row.range.end)}`];
  return leavesOf(new ResultRows(text, tracer).rowOf(value, [(await load("editor")).parseTree(text).root])).join(" ");
}

test.each([
  [`s = [a-z]+ ("," [a-z]+)* ;`, "a, b, a", `"a"@0:a ","@1:, "b"@3:b ","@4:, "a"@6:a`],
  [`s = @list(std.integer, ",") ;`, "1, 01", `1@0:1 1@3:01`],
  [`s = b:std.integer a:std.integer on:("x" => true) ;`, "1 1 x", `1@0:1 1@2:1 true@4:x`],
  [`s = @group(k:[a-z]+ v:std.quotedString)* ;`, "a 'a' a 'b'", `"a"@0:a "a"@2:'a' "a"@6:a "b"@8:'b'`],
  [`s = @group([a-z] [0-9])* ;`, "a 1 a 1", `"a"@0:a "1"@2:1 "a"@4:a "1"@6:1`],
  [`s = @infix(std.integer | ~"(" s ~")", left "+") ;`, "1+(1+1)", `"+"@1:+ 1@0:1 "+"@4:+ 1@3:1 1@5:1`],
  [`s = @dict(@group(key:[a-z] ~"=" value:std.integer)*) ;`, "a=1 b=1", `1@2:1 1@6:1`],
  [`s = (xs[]:[a-z] | ns[]:std.integer)* ;`, "a 1 b", `"a"@0:a "b"@4:b 1@2:1`],
  [`%results full; s = item* ; item = n:std.integer ";" #Item ;`, "1; 2;", `"Item"@0:1; 1@0:1 "Item"@3:2; 2@3:2`],
  [
    `s = pair* ; pair = a:std.integer b:std.integer => ({ sum: a + b, first: a }) ;`,
    "1 2 1 3",
    `3@0:1 2 1@0:1 4@4:1 3 1@4:1`,
  ],
  [`s = xs:item* ; item = n:std.integer ";" #Item ;`, "1;", `"Item"@0:1; 1@0:1`],
  [`%import "descant/grammars/json.gram";`, `{"a": [1, [1]], "b": {"a": null}}`, `1@7:1 1@11:1 null@27:null`],
])("%s on %j", async (grammar, text, expected) => {
  expect(await marksOf(grammar, text)).toBe(expected);
});
