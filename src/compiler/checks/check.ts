import type { Analysis } from "../analysis/analysis.js";
import type { Report } from "../text/diagnostic.js";

/** Reads facts and reports; it changes nothing. */
export type Check = (analysis: Analysis, report: Report) => void;
