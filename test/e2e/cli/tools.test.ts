import { describe, expect, test } from "vitest";
import { project } from "../../support/project.js";

// The sessions in docs/tools.md show the usual course of each command; these are the rest.

describe("test", () => {
  test("each kind of failure is told, and an invalid grammar does not stop the others", () => {
    const { descant } = project({
      "a.gram": "s = t ;",
      "b.gram": `s = [a-z]+ | "!" => { throw new RangeError("boom"); } ;
%test s "1";
%test s "a" fails;
%test s "!" fails;
%test s "a" => "b";
%test s "1" fails;`,
      "c.gram": 's = "c" ;',
    });
    expect(descant(["test", "*.gram", "--no-coverage"])).toEqual({
      status: 1,
      stderr: expect.stringContaining("a.gram:1:5: error[undefined-rule]"),
      stdout: `b.gram:2:1: failed: s "1"
  the input is rejected at 1:1: expected "!" or [a-z], found "1"
  1
  ^

b.gram:3:1: failed: s "a"
  the input should fail, but gives "a"

b.gram:4:1: failed: s "!"
  threw RangeError: boom

b.gram:5:1: failed: s "a"
  the result differs (- expected, + actual)
  - "b"
  + "a"

b.gram: 4 failed, 1 passed
c.gram: no tests; add a line such as %test s "…";
`,
    });
  });

  test("results are compared as `parse` prints them, in any order of keys; missed alternatives are no failure", () => {
    const { descant } = project({
      "package.json": '{ "descant": {} }',
      "a.gram": `%context number; s = a:n b:"b"? c:"c" | "z" ; n = "n" => (new Set([BigInt($context)])) ;
        %test s "n c" => { "c": "c", "a": [7] };`,
    });
    expect(descant(["test", "--context", "7"])).toMatchObject({
      status: 0,
      stdout: 'a.gram:1:41: not reached in s: "z"\na.gram: 1 passed; 2 of 3 alternatives reached\n',
    });
  });
});

describe("explain", () => {
  test("says which rules are left-recursive or memoised, and adds the types that they mention", () => {
    const { descant } = project({
      "a.gram": `s = sum | kept ; sum = a:more "+" b:std.integer | std.integer ; more = sum ; @memo kept = boxed<"k"> ;
        boxed<x> = ~"(" x ~")" ;`,
    });
    const { status, stdout } = descant(["explain", "a.gram"]);
    expect(status).toBe(0);
    expect(stdout.match(/^\/\/ (?:s|sum|more|kept|boxed.*|std\.integer)(?::.*)?$/gm)).toEqual([
      "// s: entry",
      "// sum: left-recursive with more",
      "// more: left-recursive with sum",
      "// kept: memoised",
      '// boxed<"k">',
      "// std.integer",
    ]);
    expect(stdout).toContain("type StdInteger = number;");
  });

  test("--regex says why a rule has none", () => {
    const { descant } = project({ "a.gram": 's = "(" s? ")" ;' });
    expect(descant(["explain", "a.gram", "--regex"])).toEqual({
      status: 1,
      stdout: "",
      stderr: "a.gram: error: no regex for `s`: `s` is recursive\n",
    });
  });
});

describe("parse --trace and --profile", () => {
  const files = { "a.gram": 's = (pair | word)* ; pair = word "=" word ; word = [a-z]+ ;' };

  test("a narrowed trace of rejected input goes to standard error, before the error", () => {
    const { descant } = project({ ...files, "in.txt": "a\r\nb=c!" });
    const { status, stdout, stderr } = descant(["parse", "a.gram", "--trace", "in.txt", "--trace-rule", "pair,s"]);
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr.split("\n").slice(0, 6)).toEqual([
      's 1:1 "a\\r\\nb=c!"',
      '  pair 1:1 "a\\r\\nb=c!" failed',
      '  pair 2:1 "b=c!" matched "b=c"',
      '  pair 2:4 "!" failed',
      's 1:1 matched "a\\r\\nb=c"',
      expect.stringMatching(/^in\.txt:2:4: expected/),
    ]);
  });

  test("a profile adds up all inputs", () => {
    const { descant } = project({ ...files, "1.txt": "a", "2.txt": "b" });
    const { stdout, stderr } = descant(["parse", "a.gram", "--profile", "1.txt", "2.txt"]);
    expect(stdout).toBe('["a"]\n["b"]\n');
    expect(stderr.trim().split(/\s+/).join(" ")).toBe("calls failures repeats rule 8 4 4 word 4 4 0 pair 2 0 0 s");
  });

  test("a normal build has no tracing", () => {
    const { descant, read } = project(files);
    descant(["build", "a.gram", "--runtime", "inline"]);
    expect(read("a.ts")).not.toMatch(/trace/i);
  });
});

describe("sample", () => {
  test("--json prints a string a line, from the rule that --start names", () => {
    const { descant } = project({ "a.gram": '%skip none; s = "!" t ; t = [a-z]+ "\\n" [0-9]+ ;' });
    const { stdout } = descant(["sample", "a.gram", "--count", "25", "--seed", "3", "--start", "t", "--json"]);
    expect(stdout).toMatch(/^(?:"[a-z]+\\n\d+"\n){25}$/);
  });

  test("says so when it finds nothing", () => {
    const { descant } = project({ "a.gram": "s = [a-z]+ &{ false } ;" });
    expect(descant(["sample", "a.gram"])).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("a.gram: error: found no input that `s` accepts; the last try"),
    });
  });
});

test.each([
  ["explain", "a.gram", "wrod"],
  ["sample", "a.gram", "--start", "wrod"],
  ["parse", "a.gram", "--text", "a", "--trace-rule", "wrod"],
])("%s names the rule that was meant", (...args) => {
  const { descant } = project({ "a.gram": 'word = "a" ;' });
  expect(descant(args)).toEqual({
    status: 2,
    stdout: "",
    stderr: "error: a.gram has no rule `wrod`; did you mean `word`?\n",
  });
});
