import type { Check } from "./check.js";
import { reportBadStream } from "./report-bad-stream.js";
import { reportUnmetDemands } from "./report-unmet-demands.js";

export const CHECKS: readonly Check[] = [reportUnmetDemands, reportBadStream];
