import { beforeAll, describe, expect, test } from "vitest";
import { errorOf, loadNamed } from "../support/parsers.js";

const grammars = {
  jumping: `
    s = @infix(/[^a;]/, postfix "-" item ";")+ ;
    item = ("a" one:"1")* @recover("-", ";") &{ one === "1" } | "a" @recover("x", ";") ;`,
  blocks: `
    file = statement* ;
    statement = @recover(name:word "=" value:number ";" | "{" body:statement* "}", ";" | &"}") ;
    word = [a-z]+ ; number = [0-9]+ ;`,
  lines: `%skip [ \\t]; log = (@recover(entry @lineEnd, @lineEnd))* ; entry = key:[a-z]+ "=" value:[0-9]+ ;`,
  rival: `s = (@recover([a-z]+ "=" [0-9]+ ";", ";") | [a-z]+ "=" [a-z]+ ";")* ;`,
  committed: `s = @recover(\`let\` @commit [a-z]+ ";", ";")* ;`,
  counting: `%context string[]; s = @recover(word ~";", ";")* ; word = [a-z]+ => ($context.push($text)) ;`,
};

const placesOf = (error) => error.errors.map(({ line, column }) => `${line}:${column}`);

describe.each([{}, { optimize: false }, { memoise: "all" }])("with %j", (options) => {
  let parsers;
  beforeAll(async () => void (parsers = await loadNamed(grammars, options)));

  test("lists each error in order, and gives the value around them", () => {
    const text = "a = 1; b = ; { c 2; d = 4; } e = 5;";
    const { error, value } = parsers.blocks.safeParse(text);
    expect(error.errors.map((each) => each.message)).toEqual([
      '1:12: expected number, found ";"',
      '1:18: expected "=", found "2"',
    ]);
    expect(error.message).toBe(error.errors[0].message);
    expect(value).toEqual([
      { name: "a", value: "1" },
      { body: [{ name: "d", value: "4" }] },
      { name: "e", value: "5" },
    ]);
    expect(() => parsers.blocks.parse(text)).toThrow(parsers.blocks.ParseError);
  });

  test("does not take a closing brace for a broken statement", () => {
    const { error, value } = parsers.blocks.safeParse("{ a = } b = 2;");
    expect(placesOf(error)).toEqual(["1:7"]);
    expect(value).toEqual([{ body: [] }, { name: "b", value: "2" }]);
  });

  test("reports a missing end once", () => {
    expect(placesOf(errorOf(parsers.blocks, "{ a = 1; b ="))).toEqual(["1:13"]);
    expect(placesOf(errorOf(parsers.blocks, "{ a = x"))).toEqual(["1:7"]);
  });

  test("leaves valid input to a later alternative, and does not report the abandoned one", () => {
    expect(parsers.rival.parse("a = b;")).toEqual(["a", "=", "b", ";"]);
    expect(placesOf(errorOf(parsers.rival, "a = ?; b = c; d = !;"))).toEqual(["1:5", "1:19"]);
  });

  test("invents no error before an item that it has jumped over", () => {
    expect(placesOf(errorOf(parsers.jumping, "1c-a;"))).toEqual(["1:5", "1:6"]);
  });

  test("goes on after a commit", () => {
    const { error, value } = parsers.committed.safeParse("let 1; let a;");
    expect(placesOf(error)).toEqual(["1:5"]);
    expect(value).toEqual(["let", "a", ";"]);
  });

  test("runs an action on the context once, however many passes it takes", () => {
    const context = [];
    expect(placesOf(errorOf(parsers.counting, "a; 1; b; 2; c;", { context }))).toEqual(["1:4", "1:10"]);
    expect(context).toEqual(["a", "b", "c"]);
  });

  test("finds thousands of errors, in blocks too", () => {
    const { error, value } = parsers.lines.safeParse("a=1\nb=x\n???\n".repeat(2000));
    expect(value).toHaveLength(2000);
    expect(error.errors).toHaveLength(4000);
    expect(placesOf(error).slice(-2)).toEqual(["5999:3", "6000:1"]);
    expect(errorOf(parsers.blocks, "{ a = ; b = 1; }\n".repeat(300)).errors).toHaveLength(300);
  });
});
