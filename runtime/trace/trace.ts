import type { RuleBody } from "../memo/memo.js";
import { FAIL, type ParseOptions, type ParserState } from "../core/state.js";

/** Hears of each rule that a parser compiled for tracing tries. It is passed as the option `tracer`. */
export interface Tracer {
  enter(rule: string, at: number): void;
  /** `end` is -1 if the rule did not match, or if an exception ended it. `furthest` is the furthest failure so far. */
  leave(rule: string, at: number, end: number, value?: unknown, furthest?: number): void;
}

export function traced<Result>(
  state: ParserState,
  rule: string,
  returnsEnd: boolean,
  body: RuleBody<Result>,
  at: number,
  depth = 0,
  indent = -1,
): Result {
  const tracer = (state.options as ParseOptions & { tracer?: Tracer }).tracer;
  let end = -1;
  let value: unknown;
  tracer?.enter(rule, at);
  try {
    const result = body(at, depth, indent);
    if (result !== FAIL) end = returnsEnd ? Number(result) : state.pos;
    if (result !== FAIL && !returnsEnd) value = result;
    return result;
  } finally {
    tracer?.leave(rule, at, end, value, state.furthest);
  }
}
