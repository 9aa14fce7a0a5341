import ts from "typescript";
import { possibleEntries } from "../../src/compiler/model/grammar.js";
import { checkAll } from "../../src/node/compile.js";
import { emitForLoading } from "../../src/node/compile-for-loading.js";
import { importModule } from "../../src/node/loader/import-module.js";

export function withoutTypes(text) {
  return ts.transpile(text, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext });
}

export function asJson(value) {
  return JSON.parse(JSON.stringify(value) ?? "null");
}

/** For each `{ text, file }`: its diagnostics, its `%test` lines, and a parser in which every rule is an entry. */
export async function loadWithTests(sources) {
  return Promise.all(
    (await checkAll(sources)).map(async ({ checked, diagnostics }, index) => {
      if (!checked) return { diagnostics, tests: [], parser: undefined };
      const { grammar } = checked.analysis;
      const module = await emitForLoading(checked, possibleEntries(grammar));
      return { diagnostics, tests: grammar.tests, parser: await importModule(module.text, sources[index].file) };
    }),
  );
}

/** What a `%test` line's input gives, in the form of its `expected`. */
export function outcomeOfTest(parser, { rule, input, expected }) {
  const result = parser.safeParse(input, { start: rule });
  if (!result.ok) return expected.kind === "rejected" ? expected : { kind: "rejected", why: result.error.message };
  return expected.kind === "accepted" ? expected : { kind: "value", value: asJson(result.value) };
}
