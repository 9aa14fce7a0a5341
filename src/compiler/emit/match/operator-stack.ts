import { all, assign, compare, variable, type Statement, type Test } from "../code/statements.js";
import { callRuntime, stateOf, type Context } from "./context.js";

const FIELDS = ["family", "level", "own", "left", "start", "at"] as const;

/** The fields of the runtime's `PendingOperator`, as code. */
export type Pending = Readonly<Record<(typeof FIELDS)[number], string>>;

/** The operators that wait for their right operand. */
export class OperatorStack {
  readonly top: Pending;
  readonly isEmpty: Test;
  /** All of the stack as one value, which holds as long as every binary operator is pushed after `preserve`. */
  readonly snapshot: string;
  /** The type of a `snapshot`. */
  readonly type: string;
  readonly #base: string;
  readonly #context: Context;

  constructor(tracksStart: boolean, context: Context) {
    const { local, emitter } = context.frame;
    const top = local("top");
    const fields = Object.fromEntries(FIELDS.map((field) => [field, `${top}.${field}`])) as Pending;
    this.top = tracksStart ? fields : { ...fields, start: "0" };
    this.snapshot = top;
    this.type = emitter.runtime("PendingOperator");
    this.#base = local("base");
    this.#context = context;
    this.isEmpty = compare(top, "===", this.#base);
  }

  declare(): Statement[] {
    const value = callRuntime(this.#context, "operatorBase", stateOf(this.#context));
    return [{ kind: "declare", name: this.#base, value }, variable(this.snapshot, this.#base, this.type)];
  }

  /** Lets later expressions use the links again. */
  release(): Statement {
    return assign(`${stateOf(this.#context)}.operator`, this.#base);
  }

  preserve(): Statement {
    return assign(`${this.snapshot}.above`, "undefined");
  }

  restore(snapshot: string): Statement {
    return assign(this.snapshot, snapshot);
  }

  push(operator: Pending): Statement {
    const args = [stateOf(this.#context), this.snapshot, ...FIELDS.map((field) => operator[field])];
    return assign(this.snapshot, callRuntime(this.#context, "pushOperator", ...args));
  }

  /** Whether the operator under the newest is of the same level. */
  continuesLevel(): Test {
    const below = `${this.snapshot}.below`;
    return all(compare(below, "!==", this.#base), compare(`${below}.level`, "===", this.top.level));
  }

  pop(): Statement {
    return assign(this.snapshot, `${this.snapshot}.below`);
  }
}
