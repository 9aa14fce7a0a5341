import type { Analysis } from "../analysis/analysis.js";
import { rulesWithPrint } from "../analysis/print-functions.js";
import { reachable } from "../model/graph.js";
import { isError, type Problem } from "../text/diagnostic.js";
import type { Host } from "../text/host.js";
import { contains, textOf, type Span } from "../text/source.js";
import type { Inference } from "./checker/typecheck.js";
import { NOTHING_INFERRED } from "./inferred.js";

/** For each grammar, given with the problems found in it so far: its inferred types, and its type errors. */
export async function inferTypes(
  grammars: readonly { readonly analysis: Analysis; readonly problems: readonly Problem[] }[],
  host: Host,
): Promise<Map<Analysis, Inference>> {
  const withCode = grammars.map(({ analysis }) => analysis).filter(hasOwnTypeScript);
  // TypeScript takes longer to load than all the rest takes to run.
  const found = withCode.length > 0 ? (await import("./checker/typecheck.js")).typecheck(withCode, host) : undefined;
  return new Map(
    grammars.map(({ analysis, problems: earlier }) => {
      const { inferred, problems } = found?.get(analysis) ?? { inferred: NOTHING_INFERRED, problems: [] };
      const unsound = problems.length > 0 ? rulesDependingOn(earlier.filter(isError), analysis) : [];
      const news = problems.filter(({ span }) => !unsound.some((rule) => contains(rule, span)));
      return [analysis, { inferred, problems: news.map((each) => withFixForCall(each, analysis)) }];
    }),
  );
}

/** `=> Math.PI` is a call with `$value`, which TypeScript's message does not show. */
function withFixForCall(problem: Problem, { types }: Analysis): Problem {
  if (problem.fix || !/is not callable|Expected 0 arguments/.test(problem.message)) return problem;
  const call = [...types.signatures.values()].find(
    ({ code }) => code.form === "function" && contains(code.span, problem.span),
  );
  if (!call) return problem;
  const path = textOf(call.code.span);
  const meant = problem.message.includes("'new'")
    ? `new ${path}($value)`
    : problem.message.includes("callable")
      ? path
      : `${path}()`;
  const message = `\`=> ${path}\` calls \`${path}\` with \`$value\`, and it cannot be called like that`;
  return { ...problem, message, fix: `put it in parentheses: \`=> (${meant})\`` };
}

/** Whether a grammar holds any TypeScript but that of the standard library. */
export function hasOwnTypeScript({ grammar, facts, types }: Analysis): boolean {
  const code = [
    ...grammar.code,
    ...(grammar.contextType ? [grammar.contextType] : []),
    ...(grammar.locals ? [grammar.locals] : []),
    ...types.declared.map(({ written }) => written),
    ...[...types.signatures.values()].map(({ code }) => code.span),
    ...rulesWithPrint(facts).map(({ span }) => span),
  ];
  return code.some(({ file }) => file !== grammar.precheckedFile);
}

/** The definitions whose types rest on a rule with an error, where a type error would only echo that one. */
function rulesDependingOn(errors: readonly Problem[], { grammar, facts }: Analysis): Span[] {
  const rules = [...grammar.rules.values()];
  const invalid = rules.filter((rule) => errors.some(({ span }) => contains(rule.span, span)));
  const dependent = reachable(invalid, ({ id }) => rules.filter((rule) => facts.calls.callees(rule.id).includes(id)));
  return [...dependent].map(({ span }) => span);
}
