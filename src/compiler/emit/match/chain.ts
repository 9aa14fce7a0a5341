import { leave, not, when } from "../code/statements.js";
import { blockOf, constant, one, type Context, type Cursor, type Part } from "./context.js";
import { arraySink, arrayType, listOf } from "./items.js";
import type { OperatorStack } from "./operator-stack.js";
import type { OperatorResult } from "./operators.js";

/** A run of a `chain` level, whose operators wait on `stack`. `type` is that of its operands. */
interface Run {
  readonly stack: OperatorStack;
  readonly last: string;
  readonly type: string;
  readonly end: Cursor;
}

/** The code for the value of a run: one array, which is gathered backwards. Its first operator is left on top. */
export function applyChain(result: OperatorResult, { stack, last, type, end }: Run, context: Context): string {
  const { emitter, local } = context.frame;
  const { top } = stack;
  const whole = emitter.input.analysis.types.runOf(result.operator);
  const item = whole.kind === "array" ? whole.item : whole;
  const items = constant("items", `[${last}]`, context, { type: arrayType(item, context) });
  const label = local("chain");
  const body = blockOf(context, (inner) => {
    const own = result
      .items(top.own, inner)
      .map((part) => (part.count === "many" ? { ...part, code: `[...${part.code}].reverse()` } : part));
    const sink = arraySink(items, inner);
    inner.out.push(...[...own, one(`${top.left} as ${type}`)].flatMap((part) => sink.add(part)));
    inner.out.push(...when(not(stack.continuesLevel()), [leave(label)]), stack.pop());
  });
  context.out.push({ kind: "loop", label, body });
  const reversed: Part = { count: "many", code: `${items}.reverse()`, owned: true };
  return result.applyToRun(listOf([reversed], item, result.operator.style.full, context), top.start, end, context);
}
