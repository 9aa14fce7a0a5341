import { analyse, type Analysis } from "./analysis/analysis.js";
import { CHECKS } from "./checks/index.js";
import type { CodeFacts } from "./emit/emitter.js";
import { ModuleScope } from "./types/module-scope.js";
import { reachable } from "./model/graph.js";
import type { GrammarSource } from "./options.js";
import { rulesWithPrint } from "./analysis/print-functions.js";
import { resolveGrammar } from "./resolve/resolve.js";
import { loadModules } from "./syntax/load.js";
import {
  isError,
  LimitExceeded,
  SEVERITIES,
  toDiagnostics,
  type Diagnostic,
  type Problem,
  type Report,
} from "./text/diagnostic.js";
import { sourceFile, type Span } from "./text/source.js";

/** A grammar without errors, with all its types known. */
export interface Checked {
  readonly analysis: Analysis;
  readonly scope: ModuleScope;
  readonly code: CodeFacts;
}

export interface Examined {
  readonly diagnostics: Diagnostic[];
  readonly dependencies: readonly string[];
  /** Undefined if any diagnostic is an error. */
  readonly checked: Checked | undefined;
}

/** Reads, analyses and checks grammars. */
export async function examine(sources: readonly GrammarSource[]): Promise<Examined[]> {
  const all = sources.map(analyseSource);
  const jobs = all.flatMap(({ job }) => (job && hasTypeScript(job.analysis) ? [job] : []));
  // TypeScript takes a second to load, so it is left alone unless the user wrote some.
  const verdicts = jobs.length > 0 ? (await import("./types/checker/typecheck.js")).typecheck(jobs) : [];
  return all.map(({ job, problems, dependencies }) => {
    const verdict = job && verdicts[jobs.indexOf(job)];
    const unsound = job && verdict?.problems.length ? rulesDependingOn(problems.filter(isError), job.analysis) : [];
    const found = [
      ...problems,
      ...(verdict?.problems ?? []).filter(({ span }) => !unsound.some((rule) => holds(rule, span))),
    ];
    const code = { unusedParameters: verdict?.unusedParameters ?? new Map<number, Set<string>>() };
    return {
      diagnostics: toDiagnostics(found),
      dependencies,
      checked: job && !found.some(isError) ? { ...job, code } : undefined,
    };
  });
}

function hasTypeScript({ grammar, facts, types }: Analysis): boolean {
  if (rulesWithPrint(facts).length > 0) return true;
  return types.signatures.size + types.declared.length + grammar.code.length > 0 || grammar.contextType !== undefined;
}

function holds(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.start < outer.end;
}

/** The definitions whose types rest on a faulty rule, where a type error would only echo that fault. */
function rulesDependingOn(errors: readonly Problem[], { grammar, facts }: Analysis): Span[] {
  const rules = [...grammar.rules.values()];
  const faulty = rules.filter((rule) => errors.some(({ span }) => holds(rule.span, span)));
  const dependent = reachable(faulty, ({ id }) => rules.filter((rule) => facts.calls.callees(rule.id).includes(id)));
  return [...dependent].map(({ span }) => span);
}

interface Analysed {
  readonly problems: Problem[];
  readonly dependencies: readonly string[];
  readonly job?: Pick<Checked, "analysis" | "scope">;
}

function analyseSource({ text, file = "grammar.gram" }: GrammarSource): Analysed {
  const problems: Problem[] = [];
  const report: Report = (code, span, message, fix) => void problems.push({ code, span, message, fix });
  const { root, paths: dependencies } = loadModules(sourceFile(file, text), report);
  if (!root) return { problems, dependencies };
  try {
    const grammar = resolveGrammar(root, report);
    const analysis = analyse(grammar);
    // A faulty expression has been replaced by a stand-in, and what a check says about that would be an echo.
    const faults = problems.filter(({ code }) => code !== "drop-in-token").map(({ span }) => span);
    const reportNews: Report = (code, span, message, fix) => {
      const isAllowed =
        SEVERITIES[code] === "warning" && grammar.allowed.some((each) => each.code === code && holds(each.span, span));
      if (!isAllowed && !faults.some((fault) => holds(span, fault))) report(code, span, message, fix);
    };
    for (const check of CHECKS) check(analysis, reportNews);
    return { problems, dependencies, job: { analysis, scope: new ModuleScope(analysis) } };
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    return { problems: [...problems, error.problem], dependencies };
  }
}
