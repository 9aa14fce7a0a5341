import type { Check } from "./check.js";
import { reportAmbiguousRecursion } from "./report-ambiguous-recursion.js";
import { reportBadStream } from "./report-bad-stream.js";
import { reportEmptyNames } from "./report-empty-names.js";
import { reportMissingBaseCases } from "./report-missing-base-cases.js";
import { reportNameClashes } from "./report-name-clashes.js";
import { reportSkippedTokens } from "./report-skipped-tokens.js";
import { reportUnmetDemands } from "./report-unmet-demands.js";

export const CHECKS: readonly Check[] = [
  reportAmbiguousRecursion,
  reportBadStream,
  reportEmptyNames,
  reportMissingBaseCases,
  reportNameClashes,
  reportSkippedTokens,
  reportUnmetDemands,
];
