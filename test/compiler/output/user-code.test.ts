import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { compile } from "../../../src/node/compile.js";
import { loadParser } from "../../../src/node/load-parser.js";
import { withoutTypes } from "../../support/grammar-tests.js";
import { project } from "../../support/project.js";
import { strictErrors } from "../../support/strict.js";

const run = async (code) => (await import(`data:text/javascript,${encodeURIComponent(code)}`)).parse("x");

describe("values", () => {
  const templates = [
    "html`<ul><li>${$text}</li>   <li>b</li></ul>`",
    "css`a{color:red}`",
    "graphql`query {a b}`",
    "markdown`\n    *  a\n    *  b\n  `",
    "/* HTML */ `<p>  a  </p>`",
    "`a;\nconst b = {}\n// c;\nfunction d\n\n\n\te  \n`",
  ];
  const grammar = `%code {
    const html = (parts: TemplateStringsArray, ...values: string[]): string => String.raw(parts, ...values);
    const css = html, graphql = html, markdown = html;
  }
  s = "x" => ([${templates.join(", ")}, Object.keys({ 1e3: 0, "1e3": 0, "a-b": 0, c: 0 }).join()]) ;`;
  const expected = [
    "<ul><li>x</li>   <li>b</li></ul>",
    "a{color:red}",
    "query {a b}",
    "\n    *  a\n    *  b\n  ",
    "<p>  a  </p>",
    "a;\nconst b = {}\n// c;\nfunction d\n\n\n\te  \n",
    "1000,1e3,a-b,c",
  ];

  test("are the written ones in a parser that is loaded", async () => {
    expect((await loadParser({ text: grammar })).parser.parse("x")).toEqual(expected);
  });

  test.each([
    ["ts", {}],
    ["js", { endOfLine: "crlf", useTabs: true, semi: false, quoteProps: "consistent" }],
  ])("are the same in the target %s, also after the project's Prettier has run", async (target, settings) => {
    const { path } = project({ ".prettierrc": JSON.stringify({ ...settings, embeddedLanguageFormatting: "auto" }) });
    const [{ text, path: filepath }] = (await compile(grammar, { file: path("a.gram"), target, runtime: "inline" }))
      .files;
    expect(await run(withoutTypes(text))).toEqual(expected);
    expect(await format(text, { ...settings, filepath })).toBe(text);
  });
});

test("relative imports follow the output, from all code of a grammar and of one that it imports", async () => {
  const files = {
    "src/ast.ts": "export interface Dim { n: number }\nexport const dim = (n: number): Dim => ({ n });",
    "src/parts/unit.ts":
      "export interface Unit { name: string }\nexport const unit = (name: string): Unit => ({ name });",
    "src/parts/unit.gram": `%code { import { unit } from "./unit.js"; export type { Unit as U } from "./unit.js"; }
      %context import("./unit.js").Unit | undefined;
      inferred = [a-z] => (unit($context?.name ?? $text)) ;
      declared: import("./unit.js").Unit = [a-z] => (unit($text)) ;
      optional: import("./unit.js").Unit | undefined = declared? ;
      lazy = u:declared o:optional &{ (u satisfies import("./unit.js").Unit).name } => { return import("./unit.js"); } ;`,
  };
  const { path } = project(files);
  const text = `%import "./parts/unit.gram"; %code { import { dim } from "./ast.js"; }
    s = n:std.integer a:inferred b:lazy => ({ d: dim(n), a, b, text: 'import("./ast.js")' }) ;`;
  const result = await compile(text, { file: path("src/a.gram"), output: path("lib/gen/a.ts"), sourceMap: true });
  expect(result.diagnostics).toEqual([]);
  const sources = Object.entries(files).map(([name, text]) => ({ path: path(name), text }));
  expect(strictErrors([...result.files, ...sources].filter(({ path }) => path.endsWith(".ts")))).toEqual([]);
  expect(result.files[0].text).toContain('import("../../src/ast.js").Dim');
  expect(result.files[0].text).toContain(`'import("./ast.js")'`);
});
