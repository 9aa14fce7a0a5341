import { reportNotPrintable } from "./report-not-printable.js";
import type { Check } from "./check.js";
import { reportAmbiguousRecursion } from "./report-ambiguous-recursion.js";
import { reportBadStream } from "./report-bad-stream.js";
import { reportDroppedValues } from "./report-dropped-values.js";
import { reportEmptyLoops } from "./report-empty-loops.js";
import { reportEmptyNames } from "./report-empty-names.js";
import { reportMissingBaseCases } from "./report-missing-base-cases.js";
import { reportNameClashes } from "./report-name-clashes.js";
import { reportRepeatedNames } from "./report-repeated-names.js";
import { reportShadowedAlternatives } from "./report-shadowed-alternatives.js";
import { reportSkippedTokens } from "./report-skipped-tokens.js";
import { reportSlowRegexes } from "./report-slow-regexes.js";
import { reportSplitTokens } from "./report-split-tokens.js";
import { reportTypeConstraints } from "./report-type-constraints.js";
import { reportUnusedRules } from "./report-unused-rules.js";

export const CHECKS: readonly Check[] = [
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
