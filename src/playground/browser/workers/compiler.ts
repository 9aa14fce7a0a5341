// The compiler's worker. It reads grammars, and never runs one.
import { only } from "../../../compiler/compile.js";
import { possibleEntries } from "../../../compiler/model/grammar.js";

import { checkAll, type Checked, type CheckedSource } from "../../../compiler/pipeline.js";
import type { Diagnostic } from "../../../compiler/text/diagnostic.js";
import { hasOwnTypeScript } from "../../../compiler/types/infer.js";
import { moduleFor, type ModuleKind } from "../../modules.js";
import type { Marked } from "../../../tools/language/fixes.js";
import { serveInWorker } from "./serve.js";
import { hostOf, type Source } from "../../source.js";

export interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  readonly entries: readonly string[];
  readonly hasCode: boolean;
}

let last: { key: string; result: Promise<CheckedSource> } | undefined;

function checkSource(source: Source, skipTypes: boolean): Promise<CheckedSource> {
  const key = `${skipTypes} ${source.name} ${source.text}`;
  if (last?.key !== key)
    last = {
      key,
      result: checkAll([{ file: source.name, text: source.text }], hostOf(source), { skipTypes }).then(only),
    };
  return last.result;
}

/** Types are known once the grammar's TypeScript has been checked, so only that waits for TypeScript. */
async function typed(source: Source): Promise<Checked | undefined> {
  return (await checkSource(source, false)).partial;
}

const views = () => import("./views.js");
const assistance = () => import("./assistance.js");

const api = {
  async check(source: Source, skipTypes: boolean): Promise<Findings> {
    const { diagnostics, partial } = await checkSource(source, skipTypes);
    return {
      diagnostics,
      entries: partial ? possibleEntries(partial.analysis.grammar) : [],
      hasCode: !!partial && hasOwnTypeScript(partial.analysis),
    };
  },

  async build(source: Source, start: string, kind: ModuleKind): Promise<string> {
    const { checked } = await checkSource(source, true);
    if (!checked) throw new Error("the grammar has errors");
    return moduleFor(checked, start, kind);
  },

  types: async (source: Source, start: string) => (await views()).typeText(await typed(source), start),
  diagram: async (source: Source) => (await views()).diagram((await checkSource(source, true)).partial),
  generated: async (source: Source) => (await views()).generatedCode(source),
  highlight: async (source: Source) => (await assistance()).highlight(source),
  complete: async (source: Source, offset: number) => (await assistance()).complete(source, offset),
  fixes: async (source: Source, marks: readonly Marked[]) => (await assistance()).fixes(source, marks),
  hover: async (source: Source, offset: number) => (await assistance()).hover(source, offset, () => typed(source)),
  format: async (source: Source) => (await assistance()).format(source),
};

export type CompilerApi = typeof api;

serveInWorker(api);
