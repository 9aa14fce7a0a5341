import { describe, expect, test } from "vitest";
import { check, compile, compileAll } from "../../src/compiler/index.js";
import { checkAll, generate } from "../../src/compiler/pipeline.js";
import { NO_FILES } from "../../src/compiler/text/host.js";
import { importModule } from "../support/parsers.js";

const hostOf = (files) => ({ readFile: (path) => files[path] });

async function parserOf(text, options = {}) {
  const { diagnostics, files } = await compile(text, { target: "js", runtime: "inline", ...options });
  expect(diagnostics).toEqual([]);
  return importModule(files[0].text);
}

describe.each(["", "/unsaved/"])("a host with files in memory, under %j", (root) => {
  const file = `${root}src/main.gram`;

  test("gives imported grammars, each relative to its importer", async () => {
    const files = {
      [`${root}lib/list.gram`]: '%import "./word.gram"; list = @list(word, ",") ;',
      [`${root}lib/word.gram`]: "word = [a-z]+ ;",
    };
    const text = '%import "../lib/list.gram"; main = "[" words:list "]" ;';
    const options = { file, host: hostOf(files) };
    expect((await parserOf(text, options)).parse("[a, b]")).toEqual({ words: ["a", "b"] });
    expect((await check(text, options)).dependencies).toEqual([file, ...Object.keys(files)]);
  });

  test("gives the TypeScript that %code imports", async () => {
    const host = hostOf({ [`${root}src/size.ts`]: "export const size = (text: string): bigint => BigInt(text);" });
    const grammar = (argument) =>
      `%code { import { size } from "./size.js"; }\nmain = n:[0-9]+ => (size(${argument})) ;`;
    expect(await check(grammar("n"), { file, host })).toMatchObject({
      diagnostics: [],
      model: { types: { Main: "bigint" } },
    });
    expect((await check(grammar("n.length"), { file, host })).diagnostics).toMatchObject([
      {
        code: "type",
        line: 2,
        column: 26,
        endColumn: 34,
        message: expect.stringContaining("'number' is not assignable"),
      },
    ]);
    expect((await check(grammar("n"), { file })).diagnostics).toMatchObject([
      { code: "type", line: 1, message: expect.stringContaining("Cannot find module './size.js'") },
    ]);
  });

  test("says why a file cannot be read", async () => {
    const readFile = () => {
      throw new Error("it is locked");
    };
    const text = '%import "./a.gram"; main = a ;';
    const failure = (reason) => ({
      ok: false,
      files: [],
      dependencies: [file, `${root}src/a.gram`],
      diagnostics: [{ code: "import", message: expect.stringContaining(`src/a.gram: ${reason}`) }],
    });
    expect(await compile(text, { file, host: { readFile } })).toMatchObject(failure("it is locked"));
    expect(await compile(text, { file, host: hostOf({}) })).toMatchObject(failure("there is no such file"));
  });
});

test("without a host, the shipped grammars can be imported, and nothing on the disk", async () => {
  const parser = await parserOf('%import "descant/grammars/json.gram" as json; s = n:std.integer value:json.value ;');
  expect(parser.parse('1 {"a": [true]}')).toEqual({ n: 1, value: { a: [true] } });
  expect((await check('%import "./grammars/json.gram";')).diagnostics).toMatchObject([{ code: "import" }]);
});

test.for(["ts", "js"])("every %s file goes through `format`, with its path", async (target) => {
  const plain = await compile('s = "a" ;', { target });
  const { files } = await compile('s = "a" ;', { target, format: async (text, path) => `${text}// ${path}\n` });
  expect(files.length).toBeGreaterThan(1);
  expect(files).toEqual(plain.files.map((file) => ({ ...file, text: `${file.text}// ${file.path}\n` })));
});

test("a grammar with an error does not stop the others", async () => {
  const results = await compileAll([{ text: "s = t ;" }, { text: 's = "a" ;', file: "b.gram" }]);
  expect(results.map(({ ok, files }) => [ok, files[0]?.path])).toEqual([
    [false, undefined],
    [true, "b.ts"],
  ]);
});

describe("the model that `check` gives", () => {
  test("is plain data about each rule", async () => {
    const { ok, model } = await check('/// A sum.\nsum = left:sum "+" right:n | n ;\nn = std.integer ;');
    const at = (line, endColumn) => ({ file: "grammar.gram", line, column: 1, endLine: line, endColumn });
    expect(ok).toBe(true);
    expect(model.entries).toEqual(["sum"]);
    expect(model.rules).toMatchObject([
      { name: "sum", doc: "A sum.", type: "Sum", calls: ["sum", "n"], leftRecursive: true, nameLocation: at(2, 4) },
      { name: "n", imported: false, nullable: false, leftRecursive: false, location: at(3, 18) },
      { name: "std.integer", imported: true, calls: [] },
    ]);
    expect(model.types).toMatchObject({ N: "StdInteger", StdInteger: "number" });
    expect(JSON.parse(JSON.stringify(model))).toStrictEqual(model);
  });

  test("is there in spite of errors, with the types that can be inferred", async () => {
    const { ok, diagnostics, model } = await check("s = a:size b:missing ;\nsize = w:[a-z]* => (w.length) ;");
    expect([ok, diagnostics.map(({ code }) => code)]).toEqual([false, ["undefined-rule"]]);
    expect(model.rules).toMatchObject([
      { name: "s", calls: ["size"] },
      { name: "size", nullable: true },
    ]);
    expect(model.types.Size).toBe("number");
  });

  test.for(["s = ( ;", '%import "./gone.gram"; s = "a" ;'])("is missing for %s", async (text) => {
    expect(await check(text)).toMatchObject({ ok: false, model: undefined });
  });
});

describe("a diagnostic", () => {
  test("has an end, and its fix both alone and in the message", async () => {
    const [found] = (await check("s = letter lettre ;\nletter = [a-z] ;")).diagnostics;
    expect(found).toMatchObject({ line: 1, column: 12, endLine: 1, endColumn: 18, fix: "did you mean `letter`?" });
    expect(found.message).toBe(`there is no rule \`lettre\`; ${found.fix}`);
  });

  test.for(["\n", "\r\n"])("can end on a later line, after %j", async (lineEnd) => {
    const { diagnostics } = await check(`s = "a" | "a"${lineEnd}  "b" ;`);
    expect(diagnostics).toMatchObject([
      { code: "shadowed-alternative", line: 1, column: 11, endLine: 2, endColumn: 6 },
    ]);
  });

  test("has no `fix` where none is known", async () => {
    const [found] = (await check('s = "a" => nowhere ;')).diagnostics;
    expect(found.code).toBe("type");
    expect(found).not.toHaveProperty("fix");
  });
});

test("a checked grammar gives the same text each time, whatever is emitted from it between", async () => {
  const text = `%printer; s = items:(\`go\` to:size #Go | "(" inner:s ")" #Block | @group(a:"a" b:size?))* ;
    @print((n: number) => "x".repeat(n)) size = w:[x]+ => (w.length) ;`;
  const checkedAnew = async () => (await checkAll([{ text }], NO_FILES))[0].checked;
  const emit = async (checked, options) =>
    (await generate(checked, { output: "s.ts", runtime: undefined }, options)).text;
  const [usual, tracing] = [
    { optimize: true, trace: false },
    { optimize: false, trace: true },
  ];
  const checked = await checkedAnew();
  const first = await emit(checked, usual);
  const traced = await emit(checked, tracing);
  expect(traced).not.toBe(first);
  expect(await emit(checked, usual)).toBe(first);
  expect(await emit(await checkedAnew(), tracing)).toBe(traced);
});
