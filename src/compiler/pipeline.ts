import type { Analysis } from "./analysis/analysis.js";
import type { EmitOptions } from "./emit/emitter.js";
import type { EmittedModule, ModuleLocation } from "./emit/module.js";
import type { OptimizeOptions, Optimized } from "./optimize/index.js";
import type { GrammarSource } from "./options.js";
import type { Plan } from "./plan/plan.js";
import { withoutConsequences } from "./syntax/unread.js";
import {
  isError,
  LimitExceeded,
  toDiagnostics,
  type Diagnostic,
  type Problem,
  type Report,
} from "./text/diagnostic.js";

import type { Host } from "./text/host.js";
import { sourceFile } from "./text/source.js";
import { NOTHING_INFERRED, type InferredTypes } from "./types/inferred.js";

/**
 * Every stage, in order, under the name of its folder. A stage returns new data and changes none that it was given.
 * It may import only from those above it: eslint.config.js reads this table. Each is loaded when it is first needed.
 */
export const STAGES = {
  /** Text to a syntax tree, for the grammar and all that it imports. */
  syntax: () => import("./syntax/load.js"),
  /** Directives, overrides, parameters and spreads go; what is left is plain rules. */
  resolve: () => import("./resolve/resolve.js"),
  /** Facts beside the tree: FIRST sets, recursion, the shapes and types of results. */
  analysis: () => import("./analysis/analysis.js"),
  /** Errors and warnings. */
  checks: () => import("./checks/index.js"),
  /** Checks the grammar's own TypeScript, and infers what its actions return. */
  types: () => import("./types/infer.js"),
  /** Makes skipping, failure records and depth counting explicit. */
  plan: () => import("./plan/plan.js"),
  /** Tree to tree, with the same results and errors. */
  optimize: () => import("./optimize/index.js"),
  /** One TypeScript module. */
  emit: () => import("./emit/module.js"),
  /** That module and its runtime as the files of a target. */
  output: () => import("./output/files.js"),
};

/** A grammar without errors, with all its types known. It can be emitted any number of times. */
export interface Checked {
  readonly analysis: Analysis;
  readonly inferred: InferredTypes;
}

export interface CheckedSource {
  readonly diagnostics: Diagnostic[];
  readonly dependencies: readonly string[];
  /** Undefined if any diagnostic is an error. */
  readonly checked: Checked | undefined;
  /** What is known in spite of errors. Undefined if a limit is exceeded. */
  readonly partial: Checked | undefined;
  /** False if `partial` lacks a declaration with a syntax error, or an import that failed. */
  readonly isWhole: boolean;
}

export interface CheckOptions {
  /** Leaves out the stage `types`: the grammar's TypeScript is not checked, and its actions yield `unknown`. */
  readonly skipTypes?: boolean;
}

/** The stages up to `types`. All the grammars share one TypeScript program. */
export async function checkAll(
  sources: readonly GrammarSource[],
  host: Host,
  { skipTypes }: CheckOptions = {},
): Promise<CheckedSource[]> {
  const [{ loadModules }, { resolveGrammar }, { analyse }, { runChecks }, { inferTypes }] = await Promise.all([
    STAGES.syntax(),
    STAGES.resolve(),
    STAGES.analysis(),
    STAGES.checks(),
    STAGES.types(),
  ]);

  const analysed = sources.map(({ text, file = "grammar.gram" }) => {
    const problems: Problem[] = [];
    const report: Report = (code, span, message, fix) => void problems.push({ code, span, message, fix });
    const { root, ...loaded } = loadModules(sourceFile(file, text), host, report);
    try {
      const analysis = root && analyse(resolveGrammar(root, report));
      return { ...loaded, analysis, problems: analysis ? [...problems, ...runChecks(analysis, problems)] : problems };
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      return { ...loaded, analysis: undefined, problems: [...problems, error.problem] };
    }
  });

  const inferences = await inferTypes(
    analysed.flatMap(({ analysis, problems }) => (analysis && !skipTypes ? [{ analysis, problems }] : [])),
    host,
  );
  return analysed.map(({ analysis, problems: earlier, paths, unread }) => {
    const { inferred, problems: later } = (analysis && inferences.get(analysis)) ?? {
      inferred: NOTHING_INFERRED,
      problems: [],
    };
    const problems = [...earlier, ...later];
    const partial = analysis && { analysis, inferred };
    return {
      diagnostics: toDiagnostics(withoutConsequences(problems, unread)),
      dependencies: [...new Set([...paths, ...inferred.dependencies])],
      partial,
      isWhole: unread.length === 0,
      checked: problems.some(isError) ? undefined : partial,
    };
  });
}

export type GenerateOptions = OptimizeOptions & EmitOptions;

/** The stages `plan` and `optimize`. */
export async function planParser({ analysis }: Checked, options: OptimizeOptions): Promise<Optimized & { plan: Plan }> {
  const [{ planMatching }, { optimize }] = await Promise.all([STAGES.plan(), STAGES.optimize()]);
  const plan = planMatching(analysis);
  return { plan, ...optimize(plan.grammar, options) };
}

/** The stages from `plan` to `emit`. */
export async function generate(
  checked: Checked,
  location: ModuleLocation,
  options: GenerateOptions,
): Promise<EmittedModule> {
  const [{ plan, ...optimized }, { emitModule }] = await Promise.all([planParser(checked, options), STAGES.emit()]);
  const { optimize } = await STAGES.optimize();
  const [editor, printer] = [plan.editor, plan.printer].map((copy) => copy && optimize(copy.grammar, options));
  return emitModule({ ...checked, ...optimized, options, editor, printer }, plan, location);
}
