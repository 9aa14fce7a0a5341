import type { Analysis } from "../analysis/analysis.js";
import { isError, SEVERITIES, type Problem, type Report } from "../text/diagnostic.js";
import { isAllowed } from "../model/grammar.js";
import { contains } from "../text/source.js";
import type { Check } from "./check.js";
import { reportAmbiguousRecursion } from "./report-ambiguous-recursion.js";
import { reportBadStream } from "./report-bad-stream.js";
import { reportDroppedOperands } from "./report-dropped-operands.js";
import { reportDroppedValues } from "./report-dropped-values.js";
import { reportEmptyLoops } from "./report-empty-loops.js";
import { reportEmptyNames } from "./report-empty-names.js";
import { reportMissingBaseCases } from "./report-missing-base-cases.js";
import { reportNameClashes } from "./report-name-clashes.js";
import { reportNamesInLookaheads } from "./report-names-in-lookaheads.js";
import { reportNeverMatches } from "./report-never-matches.js";
import { reportNotPrintable } from "./report-not-printable.js";
import { reportRepeatedNames } from "./report-repeated-names.js";
import { reportShadowedAlternatives } from "./report-shadowed-alternatives.js";
import { reportSkippedTokens } from "./report-skipped-tokens.js";
import { reportSlowRegexes } from "./report-slow-regexes.js";
import { reportSplitTokens } from "./report-split-tokens.js";
import { reportTypeConstraints } from "./report-type-constraints.js";
import { reportUnusedRules } from "./report-unused-rules.js";
import { reportTestedRecursion } from "./report-tested-recursion.js";

const CHECKS: readonly Check[] = [
  reportAmbiguousRecursion,
  reportBadStream,
  reportDroppedOperands,
  reportDroppedValues,
  reportEmptyLoops,
  reportEmptyNames,
  reportMissingBaseCases,
  reportNameClashes,
  reportNamesInLookaheads,
  reportNeverMatches,
  reportNotPrintable,
  reportRepeatedNames,
  reportShadowedAlternatives,
  reportSkippedTokens,
  reportSlowRegexes,
  reportSplitTokens,
  reportTestedRecursion,
  reportTypeConstraints,
  reportUnusedRules,
];

/** What all the checks find, apart from warnings that `@allow` silences and consequences of the `earlier` problems. */
export function runChecks(analysis: Analysis, earlier: readonly Problem[]): Problem[] {
  // The resolver replaces each expression that it reports, except for a needless `~`.
  const causes = earlier.filter(({ code }) => code !== "drop-in-token");
  const problems: Problem[] = [];
  const report: Report = (code, span, message, fix) => {
    const isWarning = SEVERITIES[code] === "warning";
    if (isWarning && isAllowed(analysis.grammar.allowed, code, span)) return;
    if (causes.some((each) => (isWarning || isError(each)) && contains(span, each.span))) return;
    problems.push({ code, span, message, fix });
  };
  for (const check of CHECKS) check(analysis, report);
  return problems;
}
