import { expect, test } from "vitest";
import { checkAll } from "../../../src/node/compile.js";
import { compileAll } from "../../support/compile.js";
import { strictErrors } from "../../support/strict.js";

const grammars = {
  shapes: `%start file, command;
    file = commands:command* note:("#" | "!")? ;
    command = \`go\` to:word #Go | \`stop\` #Stop | "{" body:command* "}" #Block ;
    word = [a-z]+ ;`,
  actions: `%code { interface Point { x: number } const point = (x: number): Point => ({ x }); }
    %context { scale: number };
    s = first:n rest:n* when:date map:map depth:nest ;
    n = [0-9]+ => (point(Number($value) * $context.scale)) ;
    date = "now" => (new Date()) ;
    map = xs:[a-z]* => (new Map([[xs, xs[0]]])) ;
    nest = "(" inner:nest* ")" => (inner.length) ;`,
  declared: `%code { export type Tree = { kind: "leaf" } | { kind: "pair"; left: Tree; right: Tree }; }
    e: Tree = @infix("x" => ({ kind: "leaf" }), left "+" => ({ kind: "pair", left, right })) ;`,
  full: `%results full; date = year:int "/" length:int ; int = [0-9]+ => Number ;`,
};

// Each `@ts-expect-error` is a use that must not compile.
const uses = `
import * as shapes from "./shapes.js";
import * as actions from "./actions.js";
import * as declared from "./declared.js";
import * as full from "./full.js";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
function same<A, B>(_proof: Same<A, B>): void {}

same<shapes.File, { commands: shapes.Command[]; note?: "#" | "!" | undefined }>(true);
same<shapes.Command, { type: "Go"; to: string } | { type: "Stop" } | { type: "Block"; body: shapes.Command[] }>(true);
const command = shapes.parse("", { start: "command" });
if (command.type === "Go") command.to.length;
// @ts-expect-error
command.to;
// @ts-expect-error
shapes.parse("").note.length;
// @ts-expect-error
shapes.parse("", { start: "word" });

same<actions.N["x"], number>(true);
same<actions.DateValue, Date>(true);
same<actions.MapValue, Map<string, string | undefined>>(true);
same<actions.Nest, number>(true);
actions.parse("", { context: { scale: 2 } });
// @ts-expect-error
actions.parse("");

same<declared.E, declared.Tree>(true);

const date = full.parse("");
same<typeof date.year, number>(true);
date.get("length").toFixed();
// @ts-expect-error
date.month;
`;

test.each(["ts", "js"])("types are exact, and wrong uses do not compile (%s)", async (target) => {
  const sources = Object.entries(grammars).map(([name, text]) => ({ text, file: `${name}.gram` }));
  const results = await compileAll(sources, { target });
  expect(results.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  const files = results.flatMap((result) => result.files).filter(({ path }) => path.endsWith(".ts"));
  expect(strictErrors([...files, { path: "uses.ts", text: uses }])).toEqual([]);
});

test("errors in TypeScript stand at their position in the grammar", async () => {
  const errors = {
    "s = n:[0-9]+\n  => (n.toFixed()) ;": "type 2:9",
    "s = n:[0-9]+ &{ m > 1 } ;": "type 1:17",
    '%code {\n  const x: number = "a";\n}\ns = "a" ;': "type 2:9",
    's = "a" => nowhere ;': "type 1:12",
    's: number = "a" ;': "type 1:4",
    's = "a" => { return 1 + ; } ;': "type 1:25",
    'e = @infix([0-9]+ => Number, left "+" => (left + right)) ;': "type 1:1",
    'list = "[" items:list* "]" => ({ items }) ;': "type 1:1",
    's = @combine("a" => ([1])) ;': "bad-combine 1:5",
    's = "a" => { console.log(["a"][0].length); return 1; } ;': "",
  };
  const results = await checkAll(Object.keys(errors).map((text) => ({ text })));
  const found = results.map(({ diagnostics }) =>
    [...new Set(diagnostics.map((each) => `${each.code} ${each.line}:${each.column}`))].join(),
  );
  expect(found).toEqual(Object.values(errors));
  expect(results[6].diagnostics[0].message).toContain("declare it, as in `e: MyType = …`");
});
