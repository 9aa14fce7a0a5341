// Compiles the shipped grammars into dist/grammars, which the package exports as `descant/grammars/NAME`.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { compileAll } from "../dist/src/compiler/index.js";
import { diskHost } from "../dist/src/node/host.js";

// These are only ever imported.
const LIBRARIES = ["std.gram", "named-conf-versions.gram"];

const sources = readdirSync("grammars")
  .filter((name) => name.endsWith(".gram") && !LIBRARIES.includes(name))
  .map((name) => ({ file: `grammars/${name}`, text: readFileSync(`grammars/${name}`, "utf8") }));
const results = await compileAll(sources, { runtime: "package", host: diskHost });
for (const { file, line, column, severity, message } of results.flatMap(({ diagnostics }) => diagnostics)) {
  console.error(`${file}:${line}:${column}: ${severity}: ${message}`);
}
if (!results.every(({ ok }) => ok)) process.exit(1);

rmSync("dist/grammars", { recursive: true, force: true });
mkdirSync("dist/grammars");
const compilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  newLine: ts.NewLineKind.LineFeed,
};
for (const { path, text } of results.flatMap(({ files }) => files)) {
  // A relative path also resolves in a browser that has no import map.
  const module = text.replaceAll('from "descant/runtime"', 'from "../runtime/index.js"');
  const stem = `dist/${path.slice(0, -".ts".length)}`;
  const declarations = ts.transpileDeclaration(module, { compilerOptions, reportDiagnostics: true });
  if (declarations.diagnostics.length > 0) throw new Error(`${path} exports something that has no type annotation`);
  writeFileSync(`${stem}.d.ts`, declarations.outputText);
  writeFileSync(`${stem}.js`, ts.transpileModule(module, { compilerOptions }).outputText);
}
