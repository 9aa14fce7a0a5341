import { judge, needOf } from "../analysis/type-constraints.js";
import type { Check } from "./check.js";

/** Values of the wrong kind in `@combine`, `@dict`, `@ungroup`, `@same` and counts. The type checker judges actions. */
export const reportUnmetDemands: Check = (analysis, report) => {
  for (const demand of analysis.types.demands) {
    const { code, message, fix } = needOf(demand);
    if (judge(demand, analysis) === "unmet") report(code, demand.node.span, message, fix);
  }
};
