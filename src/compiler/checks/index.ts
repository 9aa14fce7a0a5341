import type { Analysis } from "../analysis/analysis.js";
import { SEVERITIES, type Problem, type Report } from "../text/diagnostic.js";
import { contains } from "../text/source.js";
import type { Check } from "./check.js";
import { reportAmbiguousRecursion } from "./report-ambiguous-recursion.js";
import { reportBadStream } from "./report-bad-stream.js";
import { reportDroppedValues } from "./report-dropped-values.js";
import { reportEmptyLoops } from "./report-empty-loops.js";
import { reportEmptyNames } from "./report-empty-names.js";
import { reportMissingBaseCases } from "./report-missing-base-cases.js";
import { reportNameClashes } from "./report-name-clashes.js";
import { reportNotPrintable } from "./report-not-printable.js";
import { reportRepeatedNames } from "./report-repeated-names.js";
import { reportShadowedAlternatives } from "./report-shadowed-alternatives.js";
import { reportSkippedTokens } from "./report-skipped-tokens.js";
import { reportSlowRegexes } from "./report-slow-regexes.js";
import { reportSplitTokens } from "./report-split-tokens.js";
import { reportTypeConstraints } from "./report-type-constraints.js";
import { reportUnusedRules } from "./report-unused-rules.js";

const CHECKS: readonly Check[] = [
  reportAmbiguousRecursion,
  reportBadStream,
  reportDroppedValues,
  reportEmptyLoops,
  reportEmptyNames,
  reportMissingBaseCases,
  reportNameClashes,
  reportNotPrintable,
  reportRepeatedNames,
  reportShadowedAlternatives,
  reportSkippedTokens,
  reportSlowRegexes,
  reportSplitTokens,
  reportTypeConstraints,
  reportUnusedRules,
];

/** What all the checks find, apart from warnings that `@allow` silences and consequences of the `earlier` errors. */
export function runChecks(analysis: Analysis, earlier: readonly Problem[]): Problem[] {
  // The resolver replaces each expression that it reports, except for a needless `~`.
  const replaced = earlier.filter(({ code }) => code !== "drop-in-token").map(({ span }) => span);
  const problems: Problem[] = [];
  const report: Report = (code, span, message, fix) => {
    const isAllowed =
      SEVERITIES[code] === "warning" &&
      analysis.grammar.allowed.some((each) => each.code === code && contains(each.span, span));
    if (!isAllowed && !replaced.some((each) => contains(span, each))) problems.push({ code, span, message, fix });
  };
  for (const check of CHECKS) check(analysis, report);
  return problems;
}
