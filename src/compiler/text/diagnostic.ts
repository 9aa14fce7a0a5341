import { codeFrame } from "../../../runtime/core/frame.js";
import { locationOf, type Location, type Span } from "./source.js";

/** Every diagnostic code, with its severity. docs/diagnostics.md explains each. */
export const SEVERITIES = {
  syntax: "error",
  import: "error",
  "undefined-rule": "error",
  "duplicate-rule": "error",
  "unknown-builtin": "error",
  "unknown-directive": "error",
  "bad-directive": "error",
  "bad-arguments": "error",
  "bad-literal": "error",
  "bad-regex": "error",
  "bad-class": "error",
  "bad-override": "error",
  "bad-spread": "error",
  "bad-operator": "error",
  "bad-dict": "error",
  "bad-combine": "error",
  "bad-ungroup": "error",
  "undefined-name": "error",
  "name-clash": "error",
  "drop-in-token": "error",
  "endless-expansion": "error",
  limit: "error",
  type: "error",
  "empty-name": "error",
  "no-base-case": "error",
  "ambiguous-recursion": "error",
  "skipped-token": "error",
  "not-printable": "error",
  "repeated-name": "warning",
  "dropped-value": "warning",
  "shadowed-alternative": "warning",
  "never-matches": "warning",
  "other-notation": "warning",
  "tested-recursion": "warning",
  "split-token": "warning",
  "empty-loop": "warning",
  "slow-regex": "warning",
  "unused-rule": "warning",
} as const;

export type Code = keyof typeof SEVERITIES;

/** An error or a warning, as the compiler's stages report it. */
export interface Problem {
  readonly code: Code;
  readonly span: Span;
  /** What is wrong: one clause, no full stop. */
  readonly message: string;
  /** What to write instead, in the grammar's own terms. */
  readonly fix?: string | undefined;
}

export type Report = (code: Code, span: Span, message: string, fix?: string) => void;

/** An error or a warning in a grammar. */
export interface Diagnostic extends Location {
  readonly severity: "error" | "warning";
  readonly code: string;
  /** What is wrong, then `; ` and the fix if there is one. */
  readonly message: string;
  /** What to write instead, on its own. */
  readonly fix?: string;
  /** The grammar's line, with a caret under the start. */
  readonly frame: string;
}

export function isError(problem: Problem): boolean {
  return SEVERITIES[problem.code] === "error";
}

/** In order of position. A rule with parameters is checked once per use, so duplicates are dropped. */
export function toDiagnostics(problems: readonly Problem[]): Diagnostic[] {
  const paths = [...new Set(problems.map(({ span }) => span.file.path))];
  const keyOf = ({ code, span, message }: Problem): string => `${span.file.path} ${span.start} ${code} ${message}`;
  return [...new Map(problems.map((problem) => [keyOf(problem), problem])).values()]
    .sort((a, b) => paths.indexOf(a.span.file.path) - paths.indexOf(b.span.file.path) || a.span.start - b.span.start)
    .map(({ code, span, message, fix }) => ({
      severity: SEVERITIES[code],
      code,
      message: fix === undefined ? message : `${message}; ${fix}`,
      ...(fix !== undefined && { fix }),
      ...locationOf(span),
      frame: codeFrame(span.file.text, span.start),
    }));
}

/** Ends a compilation at once, where going on would take unbounded time or stack. */
export class LimitExceeded extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.message);
    this.problem = problem;
  }
}
