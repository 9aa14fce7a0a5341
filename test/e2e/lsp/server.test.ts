import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test, vi } from "vitest";
import { startServer } from "../../support/lsp.js";

const codes =
  (...expected) =>
  (all) =>
    expect(all.map(({ code }) => code)).toEqual(expected);

test("diagnostics follow unsaved text, with ranges, type errors and quick fixes", async () => {
  const server = await startServer();
  const text = `\ufeffs = "😀" numbr t ;\r\nt = ( ;\r\nnumber = n:[0-9]+ => (n.size) ;\r\n`;
  server.edit("a.gram", text);
  const all = await server.diagnostics("a.gram", codes("undefined-rule", "syntax", "type"));
  expect(all.map(({ range }) => server.textAt({ uri: server.uriOf("a.gram"), range }))).toEqual(["numbr", ";", "size"]);
  const [fix] = await server.ask("codeAction", "a.gram", undefined, {
    range: all[0].range,
    context: { diagnostics: [all[0]] },
  });
  expect(server.applied("a.gram", fix.edit.changes[server.uriOf("a.gram")])).toBe(text.replace("numbr", "number"));
  server.edit("a.gram", `s = "a" ;`);
  await server.diagnostics("a.gram", codes());
});

test("an importer sees the unsaved text of what it imports, and the disk again once that is closed", async () => {
  const server = await startServer({ "lib.gram": `word = [a-z]+ ;` });
  server.edit("a.gram", `%import "./lib.gram";\ns = word ;`);
  await server.diagnostics("a.gram", codes());
  server.edit("lib.gram", `term = [z-a] ;`);
  const all = await server.diagnostics("a.gram", codes("undefined-rule"));
  expect(all[0].range.start.line).toBe(1);
  server.edit("lib.gram", `word = [z-a] ;`);
  const [{ range, relatedInformation }] = await server.diagnostics("a.gram", codes("bad-class"));
  expect(server.textAt({ uri: server.uriOf("a.gram"), range })).toBe(`"./lib.gram"`);
  expect(server.textAt(relatedInformation[0].location)).toBe("[z-a]");
  server.close("lib.gram");
  await server.diagnostics("a.gram", codes());
});

test("a change to a module that the grammar's code imports is seen", async () => {
  const server = await startServer({ "f.ts": `export const f = (text: string) => text;` });
  server.edit("a.gram", `%code { import { f } from "./f.js"; }\ns = [a-z]+ => f ;`);
  expect((await server.ask("hover", "a.gram", "s =")).contents.value).toContain("type S = string;");
  server.write("f.ts", `export const f = (n: number) => n;`);
  server.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: server.uriOf("f.ts"), type: 2 }],
  });
  await server.diagnostics("a.gram", codes("type"));
});

test("definition, references and rename reach files that are not open", async () => {
  const server = await startServer({
    "lib/lib.gram": `word = [a-z]+ ;`,
    "other/b.gram": `%import "../lib/lib.gram" as l;\r\nb = l.word ;`,
  });
  server.edit("a.gram", `%import "./lib/lib.gram";\ns = word std.integer ;`);
  const [definition] = await server.ask("definition", "a.gram", "word");
  expect([definition.uri, server.textAt(definition)]).toEqual([server.uriOf("lib/lib.gram"), "word"]);
  expect((await server.ask("definition", "a.gram", "./lib"))[0].uri).toBe(definition.uri);
  const [standard] = await server.ask("definition", "a.gram", "integer");
  expect(readFileSync(fileURLToPath(standard.uri), "utf8").split("\n")[standard.range.start.line]).toMatch(
    /\binteger +=/,
  );
  const references = await server.ask("references", "a.gram", "word", { context: { includeDeclaration: false } });
  expect(references.map(({ uri }) => uri)).toEqual(["a.gram", "other/b.gram"].map(server.uriOf));
  const { changes } = await server.ask("rename", "a.gram", "word", { newName: "term" });
  expect(Object.keys(changes)).toHaveLength(3);
  expect(server.applied("other/b.gram", changes[server.uriOf("other/b.gram")])).toContain("b = l.term ;");
  await expect(server.ask("prepareRename", "a.gram", "integer")).rejects.toThrow("belongs to a package");
  await expect(server.ask("rename", "a.gram", "word", { newName: "s" })).rejects.toThrow("already in use");
});

test("outline, folding, colours and completion work around a syntax error", async () => {
  const server = await startServer();
  server.edit("untitled:Untitled-1", `// one\n// two\ns = (a @\nt =\n  | x:"a" #A\n  | /* b\n */ "b" ;`);
  const ask = (method, at?) => server.ask(method, "untitled:Untitled-1", at);
  expect(
    (await ask("documentSymbol")).map(({ name, children }) => [name, ...children.map((each) => each.name)]),
  ).toEqual([["s"], ["t", "#A"]]);
  expect(await ask("foldingRange")).toEqual([
    { startLine: 0, endLine: 1, kind: "comment" },
    { startLine: 3, endLine: 6 },
  ]);
  const { data } = await ask("semanticTokens/full");
  const types = data.flatMap((each, index) =>
    index % 5 === 3 ? server.capabilities.semanticTokensProvider.legend.tokenTypes[each] : [],
  );
  expect(types.slice(-10)).toEqual([
    "function",
    "operator",
    "operator",
    "property",
    "string",
    "enumMember",
    "operator",
    "comment",
    "comment",
    "string",
  ]);
  expect((await ask("completion", "\nt =")).find(({ label }) => label === "@list").textEdit.range.start).toEqual({
    line: 2,
    character: 7,
  });
  expect(await ask("formatting")).toBeNull();
});

test("formatting keeps line endings, and runs a Prettier config that is code only in a trusted workspace", async () => {
  const files = {
    "prettier.config.cjs": `module.exports = { singleQuote: true };`,
    "data/.prettierrc": `singleQuote: true`,
  };
  for (const [trusted, name, quoted] of [
    [false, "a.gram", `"x"`],
    [false, "data/a.gram", "'x'"],
    [true, "a.gram", "'x'"],
  ]) {
    const server = await startServer(files, { initializationOptions: { trusted } });
    server.edit(name, `s=t;\r\nt="a"=>(["x"]);`);
    expect(server.applied(name, await server.ask("formatting", name))).toBe(
      `s = t ;\r\nt = "a" => ([${quoted}]) ;\r\n`,
    );
  }
});

const TESTED = `%code {
  import { writeFileSync } from "node:fs";
  writeFileSync("ran", "");
  console.log("noise");
}
s = "a" => 1 | "loop" => { for (;;); } | "exit" => (process.exit()) ;
%test s "a" => 1;
%test s "a" => 2;
%test s "loop";
%test s "exit";
%test s "b" fails;`;

const NODE_TYPES = {
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      types: ["node"],
      typeRoots: [fileURLToPath(new URL("../../../node_modules/@types", import.meta.url))],
    },
  }),
};

test("each test shows whether it passes, also after one that never ends", async () => {
  const server = await startServer(NODE_TYPES, { initializationOptions: { trusted: true } });
  server.edit("a.gram", TESTED);
  const failures = await server.diagnostics("a.gram", codes("test", "test", "test"));
  expect(failures.map(({ message }) => message).join()).toMatch(/- 2\n\+ 1.*did not finish in 2 seconds.*ended/s);
  const labels = ["✓ passes", "✗ fails", "✗ fails", "✗ fails", "✓ passes"];
  expect((await server.ask("codeLens", "a.gram")).map(({ command }) => command.title)).toEqual(labels);
  expect((await server.ask("inlayHint", "a.gram")).map(({ label }) => label)).toEqual(labels);
  expect(server.has("ran")).toBe(true);
  expect(server.errors()).toContain("noise");
});

test("no code runs unless the client says that the workspace is trusted", async () => {
  const [wary, trusting] = [
    await startServer(NODE_TYPES),
    await startServer(NODE_TYPES, { initializationOptions: { trusted: true } }),
  ];
  for (const server of [wary, trusting]) server.edit("a.gram", TESTED);
  await trusting.diagnostics("a.gram", codes("test", "test", "test"));
  await wary.diagnostics("a.gram", codes());
  expect([wary.has("ran"), await wary.ask("codeLens", "a.gram")]).toEqual([false, []]);
});

test("a newer edit cancels older work", async () => {
  const server = await startServer();
  const huge = Array.from(
    { length: 9000 },
    (_, n) => `r${n} = a:r${(n + 1) % 9000}? "x" b:r${(n * 7) % 9000} => ([a, b]) | "y" ;`,
  ).join("\n");
  server.edit("a.gram", huge);
  await server.ask("foldingRange", "a.gram");
  for (let edit = 0; edit < 30; edit++) server.edit("a.gram", `s = t${edit} ;`);
  const [{ message }] = await server.diagnostics("a.gram", codes("undefined-rule"));
  expect(message).toContain("t29");
  expect(server.published.length).toBeLessThan(10);
});

test("no document crashes it, or makes a request fail", async () => {
  const server = await startServer({}, { initializationOptions: { trusted: true } });
  const real = readFileSync(new URL("../../../grammars/dot.gram", import.meta.url), "utf8");
  const texts = [
    "",
    "\0\ud800",
    `s = ${"(".repeat(20_000)}`,
    `s = "a" => (${"[".repeat(20_000)}`,
    "a = ;\n".repeat(3000),
    "x".repeat(2_100_000),
    `%import "."; %import "./a.gram"; %import "\\0"; s = s ;`,
    `s = t<"a"> ; t<x> = t<x x> ; @override s = ...s ;`,
    ...Array.from({ length: 12 }, (_, n) => real.slice(0, n * 211) + real.slice(n * 224)),
  ];
  for (const text of texts) {
    server.edit("a.gram", text);
    const position = { line: Math.floor(text.split("\n").length / 2), character: 5 };
    for (const method of [
      "hover",
      "completion",
      "definition",
      "references",
      "documentHighlight",
      "documentSymbol",
      "foldingRange",
      "formatting",
      "semanticTokens/full",
    ]) {
      await server.ask(method, "a.gram", undefined, { position, context: {} });
    }
    await server.diagnostics("a.gram", (all) => expect(JSON.stringify(all)).not.toContain("cannot be checked"));
  }
  expect(server.errors()).toBe("");
  await server.connection.sendRequest("shutdown");
  await server.connection.sendNotification("exit");
  await vi.waitFor(() => expect(server.child.exitCode).toBe(0), 30_000);
});

test("--grammar serves the language of a grammar, which needs no %editor", async () => {
  const grammar = `%code { console.log("noise"); }\nblock = "{" item* "}" ; item = \`let\` name:word ";" | \`use\` word ";" | block ; @token word = [a-z]+ ;`;
  const server = await startServer({ "my.gram": grammar }, { args: ["--grammar", "my.gram"] });
  server.edit("a.my", "{\r\n  let alpha;\r\n  {\r\n    use a;\r\n    let 1;\r\n  }\r\n}");
  const [error] = await server.diagnostics("a.my", (all) => expect(all).toHaveLength(1));
  expect([error.message, error.range.start]).toEqual([`expected word, found "1"`, { line: 4, character: 8 }]);
  expect((await server.ask("completion", "a.my", "use")).map(({ label }) => label).sort()).toEqual([
    "let",
    "use",
    "{",
    "}",
  ]);
  expect((await server.ask("completion", "a.my", ";\r\n    let")).map(({ label }) => label)).toContain("alpha");
  expect(await server.ask("foldingRange", "a.my")).toEqual([
    { startLine: 0, endLine: 5 },
    { startLine: 2, endLine: 4 },
  ]);
  const { data } = await server.ask("semanticTokens/full", "a.my");
  expect(data.slice(5, 10)).toEqual([
    1,
    2,
    3,
    server.capabilities.semanticTokensProvider.legend.tokenTypes.indexOf("keyword"),
    0,
  ]);
});
