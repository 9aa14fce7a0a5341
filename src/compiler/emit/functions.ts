import type { PlannedExpression } from "../model/expression.js";
import { printBlock } from "./code/print.js";
import { freeNames, renumber } from "./code/renumber.js";
import type { Statement } from "./code/statements.js";
import { tidy } from "./code/tidy.js";
import type { Conventions } from "./conventions.js";
import type { Emitter, Variant } from "./emitter.js";
import { resultCount } from "./match/calls.js";
import { exitBy, type Context, type Frame } from "./match/context.js";
import { namesReadIn } from "./match/names.js";

/** How a function says that it did not match: by -1 instead of a position, by `FAIL`, or never. */
export type FailureValue = "position" | "value" | "never";

/** The parts of a context that begin anew in each function. */
export function startFunction(
  { emitter, conventions, variant }: Pick<Frame, "emitter" | "conventions" | "variant">,
  root: PlannedExpression,
  fails: FailureValue,
  reserved?: readonly string[],
): Pick<Context, "frame" | "out" | "failure" | "depth" | "indent"> {
  const names = emitter.scope.namer.forFunction(reserved);
  // TypeScript cannot always see that an expression is sure to match, and its type has no room for a failure.
  const exit: Statement =
    fails === "never"
      ? { kind: "throw", value: 'new Error("unreachable")' }
      : { kind: "return", value: fails === "position" ? "-1" : emitter.runtime("FAIL") };
  return {
    frame: { emitter, conventions, variant, root, names, local: names.fresh },
    out: ["text", "codes"].map((name) => ({ kind: "declare", name, value: `${emitter.scope.state}.${name}` })),
    failure: exitBy(exit),
    depth: 0,
    indent: "indent",
  };
}

/** The context at the top of a rule's function. */
export function contextFor(variant: Variant, emitter: Emitter, conventions: Conventions): Context {
  const { body, name, origin } = emitter.facts.rule(variant.rule);
  const count = resultCount(variant, { emitter });
  const fails = count === undefined ? "position" : conventions.of(variant.rule).canFail ? "value" : "never";
  return {
    ...startFunction({ emitter, conventions, variant }, body, fails),
    want: count === undefined ? "nothing" : count === "many" ? "items" : "value",
    wantedNames: new Set(namesReadIn(body)),
    outer: new Map(),
    shared: new Map(),
    quiet: variant.quiet,
    topic: origin === "skip" ? "skipped" : name,
  };
}

export interface FunctionBody {
  readonly text: string;
  /** The names that it uses but does not declare, its parameters among them. */
  readonly free: ReadonlySet<string>;
}

/** All that has been emitted in a function's outermost context. */
export function functionBody({ out, frame }: Context): FunctionBody {
  const body = tidy(out);
  return { text: printBlock(renumber(body, frame.names)), free: freeNames(body) };
}
