// Checks grammars away from the server's own thread, which so stays free to answer and to cancel.
import { resolve } from "pathe";
import { only } from "../compiler/compile.js";
import { checkAll, type CheckedSource } from "../compiler/pipeline.js";
import type { Diagnostic } from "../compiler/text/diagnostic.js";
import { locationOf, type Location } from "../compiler/text/source.js";
import { hasOwnTypeScript } from "../compiler/types/infer.js";
import { typeTableOf, type TypeTable } from "../tools/language/types.js";
import type { TestCase } from "../tools/test/outcome.js";
import { overlayHost } from "./overlay.js";
import { serveInThread } from "./threads.js";

/** The texts of the open documents, by their paths. */
type Texts = ReadonlyMap<string, string>;

export interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  readonly dependencies: readonly string[];
  readonly types: TypeTable | undefined;
  readonly hasTypeScript: boolean;
  readonly hasTests: boolean;
}

export interface TestSuite {
  /** The parser, as a module. */
  readonly code: string;
  readonly tests: readonly (TestCase & { readonly location: Location })[];
}

let texts: Texts = new Map();
const host = overlayHost((path) => texts.get(path));

async function checkFile(file: string, unsaved: Texts, skipTypes: boolean): Promise<CheckedSource> {
  texts = unsaved;
  return only(await checkAll([{ file, text: unsaved.get(file) ?? "" }], host, { skipTypes }));
}

const api = {
  async check(file: string, unsaved: Texts, skipTypes: boolean): Promise<Findings> {
    const { diagnostics, dependencies, partial, checked } = await checkFile(file, unsaved, skipTypes);
    return {
      diagnostics,
      dependencies: dependencies.map((path) => resolve(path)),
      types: partial && typeTableOf(partial),
      hasTypeScript: !!partial && hasOwnTypeScript(partial.analysis),
      hasTests: !!checked?.analysis.grammar.tests.length,
    };
  },

  /** The grammar has passed the whole check. Running it needs no types. */
  async buildTests(file: string, unsaved: Texts): Promise<TestSuite | undefined> {
    const { emitForLoading } = await import("../node/compile-for-loading.js");
    const { checked } = await checkFile(file, unsaved, true);
    if (!checked) return undefined;
    const { tests } = checked.analysis.grammar;
    const { text } = await emitForLoading(checked, [...new Set(tests.map(({ rule }) => rule))]);
    return { code: text, tests: tests.map(({ span, ...test }) => ({ ...test, location: locationOf(span) })) };
  },
};

export type CheckApi = typeof api;

serveInThread(api);
