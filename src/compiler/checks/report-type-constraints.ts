import { checkConstraint, requirementOf } from "../analysis/type-constraints.js";
import type { Check } from "./check.js";

/** Values of the wrong kind in `@combine`, `@dict`, `@ungroup`, `@same` and counts. Actions are left to TypeScript. */
export const reportTypeConstraints: Check = (analysis, report) => {
  for (const constraint of analysis.types.constraints) {
    const { code, message, fix } = requirementOf(constraint);
    if (checkConstraint(constraint, analysis) === "unmet") report(code, constraint.node.span, message, fix);
  }
};
