import { mkdirSync, symlinkSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { packageFile } from "../../src/node/package-files.js";
import { compileAll } from "../../src/node/compile.js";
import { project } from "../support/project.js";
import { GRAMMARS, readFixture } from "./formats.js";

const TEXTS = [
  ...GRAMMARS.map((name) => readFixture(`${name}.gram`)),
  'size = width:std.integer "x" height:std.integer? ;',
  '%printer; %spans; %results full; %stream; s = item* ; item = name:std.quotedString "=" value:@infix(std.integer, left "+") ;',
];

test("every target and runtime mode type-checks with and without strict, and without skipLibCheck", async () => {
  const { path, write } = project({ "package.json": '{ "type": "module" }' });
  mkdirSync(path("node_modules"));
  symlinkSync(packageFile("."), path("node_modules/descant"), "junction");
  const roots = new Set();
  for (const target of ["ts", "js", "cjs"]) {
    for (const runtime of ["shared", "inline", "package"]) {
      const sources = TEXTS.map((text, index) => ({ text, file: path(`${target}-${runtime}/g${index}.gram`) }));
      for (const { diagnostics, files } of await compileAll(sources, { target, runtime })) {
        expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
        for (const file of files.filter((each) => each.path.endsWith("ts"))) {
          write(file.path.slice(path(".").length), file.text);
          roots.add(file.path);
        }
      }
    }
  }
  for (const strict of [true, false]) {
    const options = {
      strict,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      lib: ["lib.es2022.d.ts"],
      types: [],
    };
    const errors = ts
      .getPreEmitDiagnostics(ts.createProgram([...roots], options))
      .map(({ file, start, messageText }) => {
        const line = file.text.split("\n")[file.getLineAndCharacterOfPosition(start).line].trim();
        return `${line} | ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
      });
    expect([...new Set(errors)], `strict: ${strict}`).toEqual([]);
  }
});
