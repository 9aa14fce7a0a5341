// The directives and annotations for code that was written as plain JavaScript.
import { describe, expect, test } from "vitest";
import { compileAll } from "../../support/compile.js";
import { load, loadAll } from "../../support/parsers.js";
import { strictErrors } from "../../support/strict.js";
import { diagnosticsOf } from "../checks/support.js";

const COUNTER = `%locals create;
%code { function create(text: string, options: { first?: number }) { return { next: options.first ?? 0, size: text.length }; } }`;

const NUMBERED = `${COUNTER}\nwords = word* ;\n@effects word = [a-z]+ => ($locals.next++) ;`;

describe("%untyped", () => {
  const LOOSE = `%untyped;
%code { function add(a, b) { var unused; return a.missing ?? a + b; } }
sum = a:int "+" b:sum => (add(a, b)) | int ;
int = [0-9]+ => { if ($text) return +$text; } ;`;

  test("leaves code unchecked, and its results unknown", async () => {
    expect((await load(LOOSE)).parse("1+2+3")).toBe(6);
    const [{ files }] = await compileAll([{ text: LOOSE, file: "sum.gram" }]);
    const use = { path: "use.ts", text: 'import { parse } from "./sum.js";\nexport const sum: number = parse("1");' };
    expect(strictErrors([...files, use])).toEqual([expect.stringMatching(/^use.ts:2: Type 'unknown'/)]);
  });

  test("is needed for that code", async () => {
    await expect(load(LOOSE.replace("%untyped;", ""))).rejects.toThrow(/^type/m);
  });
});

describe("%locals", () => {
  test.each([true, false])("are made anew for each call (optimised: %s)", async (optimize) => {
    const { parse, safeParse } = await load(NUMBERED, { optimize });
    expect(parse("a b")).toEqual([0, 1]);
    expect(safeParse("a !").ok).toBe(false);
    expect(parse("a b", { first: 5 })).toEqual([5, 6]);
  });

  test("are shared by the matches of one scan or stream, and by the items after a recovery", async () => {
    const [scanner, streamer, recovering] = await loadAll([
      `${COUNTER}\n@effects word = [a-z]+ => (String($locals.next++)) ;`,
      `%stream;\n${NUMBERED}`,
      `${COUNTER}\nall = @recover(item, ";")* ;\n@effects item = [a-z]+ ";" => ($locals.next++) ;`,
    ]);
    expect([...scanner.scan("a, b")].map(({ value }) => value)).toEqual(["0", "1"]);
    expect(scanner.transform("a, b")).toBe("0, 1");
    const items = [];
    for await (const item of streamer.parseStream(["a b", "b c"])) items.push(item);
    expect(items).toEqual([0, 1, 2]);
    expect(recovering.safeParse("a; 1; b;").value).toEqual([0, 1]);
  });

  test("reach the conditions of an editor and a printer", async () => {
    const parser = await load(`%editor; %printer; ${COUNTER}\ns = w:[a-z]+ &{ $locals.size < 4 } ;`);
    expect(parser.print({ w: "ab" }).trim()).toBe("ab");
    expect(parser.parseTree("ab").errors).toEqual([]);
    expect(parser.parseTree("abcd").errors).toHaveLength(1);
  });

  test.each(["ts", "js", "cjs"])("compile with every feature, for the target %s", async (target) => {
    const text = `%editor; %stream; %spans; %results full; %context string;\n${NUMBERED}`;
    const [{ ok, files }] = await compileAll([{ text, file: "g.gram" }], { target });
    expect(ok).toBe(true);
    expect(strictErrors(files.filter(({ path }) => /ts$/.test(path)))).toEqual([]);
  });
});

test("%codeUnits makes a class match half of a surrogate pair", async () => {
  const [units, points] = await loadAll(
    ["%codeUnits;", ""].map((each) => `${each} s = . ([^a])* /😀/ ;`.replace("([^a])*", "[^a]?")),
  );
  expect(units.parse("😀😀")).toEqual(["\ud83d", "\ude00", "😀"]);
  expect(points.safeParse("😀😀").ok).toBe(false);
});

test("@effects runs an action at each match, and @throws runs one whose result is unused", async () => {
  const [effects, throwing] = await loadAll([
    '%code { export const log: number[] = []; }\ns = a "x" | ~a "y" ;\n@effects a = "a" => (log.push($start)) ;',
    '%code { function refuse(): number { throw new Error("refused"); } }\ns = ~a "b" ;\n@throws a = "a" => (refuse()) ;',
  ]);
  effects.parse("a y");
  expect(effects.log).toEqual([0, 0]);
  expect(() => throwing.parse("a b")).toThrow("refused");
});

test("a dropped item under a name in a token is no mistake", async () => {
  const grammar = 's = @token(name:(~"<" [a-z]+) ">") ;';
  expect(await diagnosticsOf([grammar])).toEqual([[]]);
  expect((await load(grammar)).parse("<a>")).toEqual({ name: "a" });
});
