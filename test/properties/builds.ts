import { transformSync } from "esbuild";
import * as runtime from "../../runtime/index.js";
import { checkAll, generate } from "../../src/compiler/pipeline.js";
import { emitForLoading } from "../../src/node/compile-for-loading.js";
import { diskHost } from "../../src/node/host.js";
import { importModule } from "../support/parsers.js";
import { strictErrors } from "../support/strict.js";

// Each function here takes many grammars, and gives for each `{ rejected }`, `{ error }` or what was asked for.

const crash = (error) => ({ error: `the compiler crashed: ${error.stack.split("\n", 3).join("\n")}` });

/** A source is `{ text, file, imported? }`, where `imported` has the texts of files beside it. Gives `{ checked }`. */
export async function checkEach(sources) {
  const files = new Map(sources.flatMap(({ imported = {} }) => Object.entries(imported)));
  const host = {
    ...diskHost,
    readFile: (path) => files.get(path) ?? diskHost.readFile(path),
    resolveImport: (specifier, importer) =>
      files.has(specifier.slice(2)) ? specifier.slice(2) : diskHost.resolveImport(specifier, importer),
  };
  try {
    return (await checkAll(sources, host)).map(({ checked, diagnostics }) =>
      checked
        ? { checked, warnings: diagnostics.map(({ code }) => code) }
        : { rejected: diagnostics.filter(({ severity }) => severity === "error") },
    );
  } catch (error) {
    // One crash ends a whole compilation, so the batch is halved until the crash stands alone.
    if (sources.length === 1) return [crash(error)];
    const half = sources.length >> 1;
    return [...(await checkEach(sources.slice(0, half))), ...(await checkEach(sources.slice(half)))];
  }
}

const withEach = (results, use) =>
  Promise.all(results.map((each, index) => (each.checked ? use(each.checked, index).catch(crash) : each)));

async function moduleOf(checked, options) {
  const path = checked.analysis.grammar.file.path.replace(/\.gram$/, ".ts");
  const location = { output: path, runtime: "descant/runtime" };
  const { text } = await generate(checked, location, { optimize: true, trace: false, ...options });
  return { path, text };
}

/** Gives `{ parser }`, the way that the command line loads one. */
export const loadEach = (results) =>
  withEach(results, async (checked) => {
    const { text } = await emitForLoading(checked, checked.analysis.grammar.entries);
    return { parser: await importModule(text) };
  });

/** The same in a fraction of the time, for grammars that import no TypeScript. The parsers share the runtime. */
export const evaluateEach = (results, options) =>
  withEach(results, async (checked, index) => {
    const { text } = await moduleOf(checked, options);
    const { code } = transformSync(text, { loader: "ts", format: "cjs" });
    const module = {};
    new Function("require", "module", `"use strict";${code}`)(() => runtime, module);
    return {
      parser: { ...module.exports, warnings: results[index].warnings, hasSearch: text.includes("printWithGrammar") },
    };
  });

/** Gives `{}` where the output passes the strictest TypeScript. */
export async function typecheckEach(results, optionsFor = () => ({})) {
  const modules = await withEach(results, (checked, index) => moduleOf(checked, optionsFor(index)));
  const errors = strictErrors(modules.filter(({ text }) => text));
  return modules.map((module, index) => {
    if (!module.text) return module;
    const { text } = results[index].checked.analysis.grammar.file;
    const isUsersOwn = (error) => /is declared but/.test(error) && text.includes(error.split(" | ").at(-1));
    const error = errors.find((each) => each.startsWith(`${module.path.split("/").at(-1)}:`) && !isUsersOwn(each));
    return error ? { error: `TypeScript rejects the output: ${error}` } : {};
  });
}
