import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { project } from "../../support/project.js";

const PAIRS = `pairs = pair* ;
pair = key:word "=" value:word ";" ;
@token word = [\\p{L}]+ ;`;
const NESTED = 's = ~"(" @group(s?) ~")" ;';

describe("inputs", () => {
  test("standard input, --text, --start and the layouts", () => {
    const { descant } = project({ "p.gram": PAIRS });
    expect(descant(["parse", "p.gram"], { input: "a = b;" })).toEqual({
      status: 0,
      stdout: '[{"key":"a","value":"b"}]\n',
      stderr: "",
    });
    const pair = ["parse", "p.gram", "--start", "pair", "--text", "a = b;"];
    expect(descant([...pair, "--pretty"]).stdout).toBe('{\n  "key": "a",\n  "value": "b"\n}\n');
    expect(descant([...pair, "--format", "dump"]).stdout).toContain("- key: 'a'\n- value: 'b'\n");
    expect(descant(["parse", "p.gram", "--start", "piar", "--text", ""])).toEqual({
      status: 2,
      stdout: "",
      stderr: "error: p.gram has no rule `piar` to start from; did you mean `pair`?\n",
    });
  });

  test("files as people save them give one result", () => {
    const clean = "é = b;\nc = d;\n";
    const { descant } = project({
      "my grammar.gram": Buffer.from(`\ufeff${PAIRS.replaceAll("\n", "\r\n")}`, "utf16le"),
      "in/clean one.txt": clean,
      "in/mark.txt": `\ufeff${clean}`,
      "in/crlf.txt": clean.replaceAll("\n", "\r\n").trimEnd(),
      "in/utf16le.txt": Buffer.from(`\ufeff${clean}`, "utf16le"),
      "in/utf16be.txt": Buffer.from(clean, "utf16le").swap16(),
      "empty.txt": "",
    });
    expect(descant(["parse", "my grammar.gram", "in/*.txt", "empty.txt"])).toEqual({
      status: 0,
      stdout: '[{"key":"é","value":"b"},{"key":"c","value":"d"}]\n'.repeat(5) + "[]\n",
      stderr: "",
    });
  });

  test("an unreadable input is named and stops no other; --encoding reads a code page", () => {
    const { descant } = project({ "p.gram": PAIRS, "old/latin.txt": Buffer.from("\ncaf\xe9 = b;", "latin1") });
    const { status, stdout, stderr } = descant(["parse", "p.gram", "gone.txt", "old", "old/latin.txt", "-"], {
      input: "a = b;",
    });
    expect(stderr.trimEnd().split("\n")).toEqual([
      "error: cannot read gone.txt: no such file",
      "error: cannot read old: it is a folder",
      expect.stringMatching(/^old\/latin\.txt:2:4: error: the bytes here are not UTF-8; .*--encoding/),
    ]);
    expect([status, stdout]).toEqual([2, '[{"key":"a","value":"b"}]\n']);
    expect(descant(["parse", "p.gram", "old/latin.txt", "--encoding", "latin1"]).stdout).toContain('"café"');
  });

  test("--context gives each input its own copy", () => {
    const { descant } = project({
      "c.gram": '%context { count: number };\ns = "x" => (++$context.count) ;',
      "x.txt": "x",
    });
    expect(descant(["parse", "c.gram", "x.txt", "x.txt", "--context", '{ "count": 4 }']).stdout).toBe("5\n5\n");
  });
});

describe("errors", () => {
  test("an invalid grammar", () => {
    expect(project({ "g.gram": "s = t ;" }).descant(["parse", "g.gram", "--text", ""])).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^g\.gram:1:5: error\[undefined-rule\]: .*\n 1 \| s = t ;\n {3}\| {5}\^\n$/),
    });
  });

  test("every recovered error is printed, each with its frame", () => {
    const { descant } = project({
      "p.gram": PAIRS.replace("pair*", '@recover(pair, ";")*'),
      "in.txt": "a b;\nc = d;\ne = ;\n",
    });
    const { status, stdout, stderr } = descant(["parse", "p.gram", "in.txt"]);
    expect(stderr.trimEnd().split("\n")).toEqual([
      'in.txt:1:3: expected "=", found "b"',
      " 1 | a b;",
      "   |   ^",
      'in.txt:3:5: expected word, found ";"',
      " 3 | e = ;",
      "   |     ^",
    ]);
    expect([status, stdout]).toEqual([1, ""]);
  });

  test("an action that throws, or whose result cannot be printed", () => {
    const { descant } = project({
      "g.gram": `s = ~"go" (error | primitive | cycle) ;
        error = "error" => { throw new RangeError("too far"); } ;
        primitive = "primitive" => { throw "a string"; } ;
        cycle = "cycle" => { const all: unknown[] = []; all.push(all); return all; } ;`,
      a: "go\n  error",
      b: "go primitive",
      c: "go cycle",
    });
    const { status, stderr } = descant(["parse", "g.gram", "a", "b", "c"]);
    expect(stderr.trimEnd().split("\n")).toEqual([
      "a:2:3: error: an action threw RangeError: too far",
      " 2 |   error",
      "   |   ^",
      "b: error: an action threw 'a string'",
      "c: error: cannot print the result: it contains itself, at [0]",
    ]);
    expect(status).toBe(1);
  });

  test("%code runs with its imports, and its errors have no stack trace", () => {
    const grammar = '%code { import { twice } from "./twice.js"; }\ns = [0-9] => (twice($value)) ;';
    const { descant, write } = project({
      "src/g.gram": grammar,
      "src/twice.ts": "export const twice = (text: string): bigint => 2n * BigInt(text);",
    });
    expect(descant(["parse", "src/g.gram", "--text", "4"])).toEqual({ status: 0, stdout: "8\n", stderr: "" });
    write("src/twice.ts", 'export const twice = (text: string) => text; throw new Error("not today");');
    expect(descant(["parse", "src/g.gram", "--text", "4"])).toEqual({
      status: 1,
      stdout: "",
      stderr: "src/g.gram: error: its %code cannot be run: Error: not today\n",
    });
  });

  test("--max-depth", () => {
    const { descant } = project({ "n.gram": NESTED, shallow: "(())", deep: "(".repeat(50) + ")".repeat(50) });
    expect(descant(["parse", "n.gram", "shallow", "deep", "--max-depth", "20"])).toEqual({
      status: 1,
      stdout: "[[]]\n",
      stderr: expect.stringMatching(/^deep:1:\d+: .*deep/),
    });
  });
});

describe("huge results", () => {
  test("100,000 levels are printed as JSON, and outlined as a dump", () => {
    const { descant } = project({ "e.gram": 'e = @infix("x", prefix "-") ;', "in.txt": `${"-".repeat(100_000)}x` });
    const { stdout } = descant(["parse", "e.gram", "in.txt"]);
    expect(stdout === `${'{"op":"-","operand":'.repeat(100_000)}"x"${"}".repeat(100_000)}\n`).toBe(true);
    const dump = descant(["parse", "e.gram", "in.txt", "--format", "dump"]);
    expect(dump).toMatchObject({ status: 0, stderr: "" });
    expect(dump.stdout).toContain("- op: '-'");
  });

  test("a million items reach a reader whole, and a closed pipe ends the command quietly", async () => {
    const { start } = project({ "s.gram": 's = "x"* ;', "in.txt": "x".repeat(1_000_000) });
    const [patient, hasty] = [start(["parse", "s.gram", "in.txt"]), start(["parse", "s.gram", "in.txt"])];
    hasty.stdout.once("data", () => hasty.stdout.destroy());
    expect(await Promise.all([text(hasty.stderr), once(hasty, "exit")])).toEqual(["", [0, null]]);
    expect(JSON.parse(await text(patient.stdout))).toHaveLength(1_000_000);
  });
});
