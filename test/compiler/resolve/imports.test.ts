import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { checkAll, compile } from "../../../src/node/compile.js";
import { load } from "../../support/parsers.js";

const folder = mkdtempSync(join(tmpdir(), "descant-imports-"));
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, "lib"));
const files = {
  "base.gram": `list = ~"[" item* ~"]" ; item = [a-z]+ ;`,
  "left.gram": `%import "./base.gram"; left = "<" list ;`,
  "right.gram": `%import "./base.gram"; right = ">" list ;`,
  "tight.gram": `%skip none; %literals keep; pair = "a" "b" ;`,
  "ping.gram": `%import "./pong.gram"; ping = "i" pong? ;`,
  "pong.gram": `%import "./ping.gram"; pong = "o" ping? ;`,
  "invalid.gram": `\nbad = missing ;`,
  "lib/coded.gram": `%code { import { twice } from "./helper.js"; } doubled = [a-z]+ => twice ;`,
  "lib/helper.ts": `export const twice = (text: string): string[] => [text, text];`,
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
const main = (text) => ({ text, file: join(folder, "main.gram") });

test("an override replaces a rule everywhere, across a diamond, and @super is the old one", async () => {
  const { parse } = await load(
    main(
      `%import "./left.gram"; %import "./right.gram"; s = left right ; @override item = [0-9]+ => Number | @super ;`,
    ),
  );
  expect(parse("<[a 1] >[2]")).toEqual(["<", "a", 1, ">", 2]);
});

test("a prefix keeps rules apart, and they can be overridden and started at", async () => {
  const { parse } = await load(
    main(`%import "./base.gram" as b; %start s, b.list; s = b.list item ; item = "!" ; @override b.item = "x" ;`),
  );
  expect(parse("[x x] !")).toEqual(["x", "x", "!"]);
  expect(parse("[x]", { start: "b.list" })).toEqual(["x"]);
});

test("imported rules keep the directives that their file states, and take the others", async () => {
  const parser = await load(
    main(`%skip [ .]; %literals drop; %import "./tight.gram"; %import "./left.gram"; s = pair left ;`),
  );
  expect(parser.parse("ab.<.[.c.]")).toEqual(["a", "b", "c"]);
  expect(parser.safeParse("a b<[]").ok).toBe(false);
});

test("files may import one another", async () => {
  expect((await load(main(`%import "./ping.gram";`))).parse("i o i")).toEqual(["i", "o", "i"]);
});

test("a diagnostic names the file that it is in", async () => {
  const [{ diagnostics, dependencies }] = await checkAll([main(`%import "./invalid.gram"; s = bad ;`)]);
  expect(diagnostics).toMatchObject([
    { code: "undefined-rule", file: join(folder, "invalid.gram"), line: 2, column: 7 },
  ]);
  expect(dependencies).toEqual([join(folder, "main.gram"), join(folder, "invalid.gram")]);
});

test("imports in %code are moved along with the output, and typed", async () => {
  const { text, file } = main(`%import "./lib/coded.gram"; s = doubled ;`);
  const {
    files: [parser],
  } = await compile(text, { file, output: join(folder, "out/main.ts") });
  expect(parser.text).toContain('import { twice } from "../lib/helper.js";');
  expect(parser.text).toContain("export type Doubled = string[];");
});

test("a recipe can be imported from the package", async () => {
  const [{ diagnostics, checked }] = await checkAll([main(`%import "descant/grammars/examples/pages.gram";`)]);
  expect(diagnostics).toEqual([]);
  expect(checked.analysis.grammar.entries).toHaveLength(1);
});
