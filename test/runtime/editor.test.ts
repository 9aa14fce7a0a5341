import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { compileAll, filesOf } from "../support/compile.js";
import { leavesOf, outline, treeFault } from "../support/editor.js";
import { loadNamed } from "../support/parsers.js";
import { strictErrors } from "../support/strict.js";

const GRAMMARS = {
  calls: `%skip [ \\n] | "#" [^\\n]*;
    calls = call* ;
    call = callee:name "(" args:@list(value, ",")? ")" ";" => ($fail("an action ran")) ;
    value = name | string | \`nothing\`i ;
    @highlight(function) @token name = !\`nothing\`i [a-z]+ ;
    @token string = '"' ([^"\\\\]+ | "\\\\u" [0-9]{4})* '"' ;`,
  sums: 'sum = @infix([0-9] | "(" sum ")", prefix "-" #Minus, left "+" #Plus) ;',
  blocks: '%skip [ ]; block = head:[a-z] (":" body:@indented(block))? ;',
  options: "options = @anyOrder(width:(`width` [0-9]) height:(`height` [0-9])?) ;",
  pairs: 'pairs = twice<"a"> twice<[0-9]> ; twice<e> = e e ;',
  counted: 'row = n:([0-9] => Number) cells:[a-z]{n} "." ;',
  bounded: 'sum: number = l:sum "+" r:digit &{ l < 5 } => (l + r) | digit ; digit = [0-9] => Number ;',
  cycle:
    'sum: number = l:term "+" r:digit &{ l < 5 } => (l + r) | digit ; term: number = sum | "x" => 0 ; digit = [0-9] => Number ;',
  recovering: 'lines = @recover(line, ";")* ; line = [a-z] "=" [0-9] ";" ;',
  lookahead: 'item = word !"(" | word "(" ")" ; @token word = [a-z]+ ;',
  failing: 'item = "b" "-" "c" | "b" @commit @error("no") ;',
  loose: 'list = "[" @list([a-z] "=" [0-9], [,;]?, trailing)? "]" ;',
  joined: 'row = @list("a", @empty) [b-c]{2,} ;',
  testedRecovery: 'item = letter:@recover([a-z], ";") &{ letter !== "x" } ;',
  recoveringToken: '@token word = pair? ; pair = @recover("a", ";") "a" ;',
  cycleOfItems: 'row = cells ; cells = before:row "," &{ before[0] === "a" } | "a" "b" ;',
  declaring: `%context Set<string>;
    block = name:[a-z] ("!" => ($context.add(name))) used:[a-z] &{ $context.has(used) } ;`,
  search: 'note = @skipTo("!") "!" ;',
};
const withEditor = Object.fromEntries(Object.entries(GRAMMARS).map(([name, text]) => [name, `%editor; ${text}`]));
const parsers = await loadNamed(withEditor);
const { calls, sums } = parsers;

describe("parseTree", () => {
  test.for([
    ["calls", 'f(a, "b"); # c', 0],
    ["calls", "f(a b); g();", 1],
    ["calls", "f(a,, b);", 1],
    ["calls", "f(a; g();", 1],
    ["calls", 'f(? ? "; g();" (;)); h();', 1],
    ["calls", 'f("a\\u1', 1],
    ["sums", "-1+(2", 1],
    ["joined", "a", 1],
    ["testedRecovery", "a", 0],
    ["recoveringToken", "b", 1],
    ["cycleOfItems", "ab,", 0],
    ["loose", "[a=1=]", 1],
    ["blocks", "a:\n b:\n  c\n d", 0],
    ["blocks", "a:\n b c\n d", 1],
    ["options", "height 1", 1],
    ["pairs", "aa1", 1],
    ["counted", "2ab.", 0],
    ["counted", "2abc.", 1],
    ["bounded", "1+2+1", 0],
    ["bounded", "1+2+4+1", 1],
    ["cycle", "1+2+1", 0],
    ["recovering", "a=1; b=? c=2; d=3;", 1],
  ])("%s: %j", ([name, text, errors]) => {
    const tree = parsers[name].parseTree(text);
    expect(treeFault(parsers[name], text)).toBeUndefined();
    expect(tree.errors).toHaveLength(errors);
    expect(outline(text, tree.root)).toMatchSnapshot();
  });

  test("gives an action on the context the names from before it", () => {
    expect(parsers.declaring.parseTree("a!a", { context: new Set() }).errors).toEqual([]);
  });

  test("makes an error leaf of what is too deep", () => {
    const text = `${"(".repeat(30_000)}1${")".repeat(30_000)}+2`;
    const tree = sums.parseTree(text);
    expect(tree.errors.map(({ code }) => code)).toEqual(["too-deep"]);
    const leaves = leavesOf(sums, tree);
    expect(leaves.filter(({ kind }) => kind === "error")).toHaveLength(1);
    expect(leaves.at(-1)).toMatchObject({ kind: "token", start: text.length - 1 });
  });

  test("takes a run of operators of any length", () => {
    const text = `${"1+".repeat(50_000)}1`;
    expect(treeFault(sums, text)).toBeUndefined();
    expect(sums.nodeAt(sums.parseTree(text), 0).length).toBeGreaterThan(50_000);
  });

  test("finds each of many errors in a long text, whose tree is plain data", () => {
    const unit = `${"f(a, b);\n".repeat(300)}g(a b);\n`;
    const { root, errors } = calls.parseTree(unit.repeat(30));
    expect(errors.map(({ line }) => line)).toEqual(Array.from({ length: 30 }, (_, index) => 301 * (index + 1)));
    expect(structuredClone(root).children[0]).toEqual(calls.parseTree("f(a, b);").root.children[0]);
    expect(root.children[0].children).toBe(root.children[0].children);
  });
});

test.for([
  ["calls", "f(", ["<name>", "<string>", "nothing", ")"]],
  ["calls", "f(NO", ["nothing"]],
  ["calls", "f(a b); g(a ", [",", ")"]],
  ["calls", 'f("a ', []],
  ["calls", "f(); # a ", []],
  ["blocks", "a:\n b\n ", ["<[a-z]>"]],
  ["options", "width 1 ", ["height"]],
  ["lookahead", "f ", ["("]],
  ["search", "a, b ", ["!"]],
  ["failing", "b ", ["-"]],
])("complete in %s after %j", ([name, text, offers]) => {
  const found = parsers[name].complete(`${text}rest`, text.length).map((each) => each.text ?? `<${each.label}>`);
  expect(found.toSorted()).toEqual(offers.toSorted());
});

test("highlight has a type for each token, comment and error", () => {
  const text = 'f("a", nothing ?); # b';
  expect(calls.highlight(text).map(({ start, end, type }) => `${type} ${text.slice(start, end)}`)).toEqual([
    "function f",
    "punctuation (",
    'string "a"',
    "punctuation ,",
    "keyword nothing",
    "invalid ?",
    "punctuation )",
    "punctuation ;",
    "comment # b",
  ]);
});

describe("the module", () => {
  test("passes the strictest TypeScript, and has typed rule names", async () => {
    const sources = Object.entries(withEditor).map(([name, text]) => ({ file: `${name}.gram`, text }));
    const uses = `import { parseTree, type RuleName, type Tag } from "./sums.js";
      export const rule: "sum" = parseTree("").root.rule;
      export const tag: Tag = "Plus";
      // @ts-expect-error There is no such rule.
      export const other: RuleName = "product";`;
    expect(strictErrors([...filesOf(await compileAll(sources)), { path: "uses.ts", text: uses }])).toEqual([]);
  });

  test("adds nothing to a bundle that uses only parse", async () => {
    const sizeOf = async (text) => {
      const [{ files }] = await compileAll([{ file: "g.gram", text }], { target: "js", runtime: "inline" });
      const plugin = {
        name: "parser",
        setup(on) {
          on.onResolve({ filter: /^parser$/ }, () => ({ path: "parser", namespace: "parser" }));
          on.onLoad({ filter: /./ }, () => ({ contents: files[0].text }));
        },
      };
      const stdin = { contents: 'export { parse } from "parser";' };
      return (await build({ stdin, plugins: [plugin], bundle: true, minify: true, format: "esm", write: false }))
        .outputFiles[0].text.length;
    };
    expect(await sizeOf(withEditor.calls)).toBeLessThan(1.02 * (await sizeOf(GRAMMARS.calls)));
  });
});
