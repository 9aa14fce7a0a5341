import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { expect, test } from "vitest";
import { parse } from "../../src/compiler/syntax/descant.js";

const { resolve } = createRequire(import.meta.url);
await oniguruma.loadWASM(readFileSync(resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    scope === "source.descant"
      ? JSON.parse(readFileSync(resolve("descant/editors/descant.tmLanguage.json"), "utf8"))
      : null,
});
const grammar = await registry.loadGrammar("source.descant");

/** Each token with its innermost scope, and how many constructs are still open at the end. */
function highlight(text) {
  let stack = textmate.INITIAL;
  const tokens = text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex).trim(),
      scope: scopes.at(-1).replace(/\.descant$/, ""),
    }));
  });
  return { tokens, open: stack.depth - 1 };
}

test.each([
  [
    "/// Doc\ns = t ; // why",
    { "/// Doc": "comment.line.documentation", t: "variable.other.rule", "// why": "comment.line.double-slash" },
  ],
  [
    "s = k:t xs[]:t* #Tag ;",
    {
      s: "entity.name.function",
      k: "variable.other.property",
      "[]": "keyword.operator.list",
      "#Tag": "entity.name.tag",
    },
  ],
  [
    "s = \"a;\\n\" `if`i 'b' ;",
    {
      "a;": "string.quoted.double",
      "\\n": "constant.character.escape",
      if: "string.quoted.other.keyword",
      i: "keyword.other.flag",
    },
  ],
  [
    's = [;"\\]] /x[/]y;/s t{2,3} ;',
    { ';"': "constant.other.character-class", "y;": "string.regexp", "2,3": "constant.numeric" },
  ],
  [
    '@token @label("x") s<p> = @list(p, ",", trailing) ;',
    {
      "@token": "storage.modifier.annotation",
      p: "variable.parameter",
      "@list": "support.function.builtin",
      trailing: "constant.language",
    },
  ],
  [
    's = @infix(t,\n  left "+" => (left + right), prefix "-") ;',
    {
      left: "keyword.control.fixity",
      prefix: "keyword.control.fixity",
      "left + right": "meta.embedded.block.typescript",
    },
  ],
  [
    "s: Map<string, { a: 1; f: () => void }> ::= left ;",
    { Map: "entity.name.type", "::=": "keyword.operator.definition", left: "variable.other.rule" },
  ],
  [
    's = t => { return /[}"]/.test(`${"}"})`) ? a / b : { c: "}" }; } | u &{ ok } => null ;',
    { u: "variable.other.rule", ok: "meta.embedded.block.typescript", null: "constant.language" },
  ],
  [
    '%skip none; %import "x" as y; %code { f("}"); }\n%test s "a" => [1] ; %test s "b" fails;',
    {
      "%skip": "keyword.control.directive",
      none: "constant.language",
      as: "keyword.control",
      "%test": "keyword.control.directive",
      1: "constant.numeric",
      fails: "constant.language",
    },
  ],
])("%s", (text, expected) => {
  parse(text);
  const { tokens, open } = highlight(text);
  const found = Object.keys(expected).map((word) => [word, tokens.find((token) => token.text === word)?.scope]);
  expect(Object.fromEntries(found)).toEqual(expected);
  expect(open).toBe(0);
});

const shipped = readdirSync("grammars", { recursive: true }).filter((name) => name.endsWith(".gram"));

test.each(["src/compiler/syntax/descant.gram", ...shipped.map((name) => `grammars/${name}`)])(
  "in %s, just the rules that the compiler reads are marked as definitions",
  (file) => {
    const text = readFileSync(file, "utf8").replaceAll("\r\n", "\n");
    const { tokens, open } = highlight(text);
    const marked = tokens.filter(({ scope }) => scope === "entity.name.function").map((token) => token.text);
    expect(marked).toEqual(parse(text).flatMap((item) => (item.kind === "Definition" ? [item.name.text] : [])));
    expect(open).toBe(0);
  },
);
