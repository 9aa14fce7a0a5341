import { isDeepStrictEqual } from "node:util";
import { diffJson } from "diff";
import type { LoadedParser } from "../../node/load-parser.js";
import type { GrammarTest } from "../../compiler/model/grammar.js";
import { jsonPieces } from "../json.js";

/** The unchanged lines that a diff keeps on each side of a change. */
const CONTEXT_LINES = 4;

export type TestCase = Omit<GrammarTest, "span">;

export interface Testing {
  readonly parser: LoadedParser;
  readonly context: () => unknown;
}

export interface TestFailure {
  readonly message: string;
  /** A code frame of the input. */
  readonly frame?: string;
  /** Lines that begin with `-` (expected), `+` (actual) or a space. */
  readonly diff?: readonly string[];
}

/** Results are compared as JSON, since that is how a test states them. */
function toJson(value: unknown): string {
  return [...jsonPieces(value)].join("");
}

/** What is wrong with the outcome of a `%test` line, if anything. */
export function failureOf({ rule, input, expected }: TestCase, { parser, context }: Testing): TestFailure | undefined {
  try {
    const result = parser.safeParse(input, { start: rule, context: context() });
    if (!result.ok) {
      if (expected.kind === "rejected") return undefined;
      return { message: `the input is rejected at ${result.error.message}`, frame: result.error.frame() };
    }
    if (expected.kind === "accepted") return undefined;
    const actual: unknown = JSON.parse(toJson(result.value));
    if (expected.kind === "rejected") return { message: `the input should fail, but gives ${JSON.stringify(actual)}` };
    // JSON writes -0 as 0.
    if (isDeepStrictEqual(actual, JSON.parse(toJson(expected.value)))) return undefined;
    return { message: "the result differs (- expected, + actual)", diff: diffOf(expected.value, actual) };
  } catch (error) {
    return { message: `threw ${error instanceof Error ? `${error.name}: ${error.message}` : JSON.stringify(error)}` };
  }
}

function diffOf(expected: unknown, actual: unknown): string[] {
  // diffJson would take a string for JSON that is already written.
  const text = (value: unknown): string => JSON.stringify(value, withSortedKeys, 2);
  const lines = diffJson(text(expected), text(actual)).flatMap(({ value, added, removed }) =>
    value
      .replace(/\n$/, "")
      .split("\n")
      .map((line) => `${added ? "+" : removed ? "-" : " "} ${line}`),
  );
  const isNear = (index: number): boolean =>
    lines.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1).some((line) => !line.startsWith(" "));
  return lines.flatMap((line, index) => (isNear(index) ? [line] : index === 0 || isNear(index - 1) ? ["  …"] : []));
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
