import { assign, compare, variable, when, type Statement, type Test } from "../code/statements.js";
import type { Context } from "./context.js";

const FIELDS = ["family", "level", "own", "left", "start", "at"] as const;

/** The fields of the runtime's `PendingOperator`, as code. */
export type Pending = Readonly<Record<(typeof FIELDS)[number], string>>;

/**
 * The operators that wait for their right operand. The newest is in variables and only the others are objects,
 * so `a + b + c` allocates nothing but its result.
 */
export class OperatorStack {
  readonly top: Pending;
  readonly isEmpty: Test;
  /** The type of a `snapshot`. */
  readonly type: string;
  readonly #below: string;
  readonly #operand: string;
  readonly #fields: readonly (keyof Pending)[];

  constructor(operand: string, tracksStart: boolean, { frame: { local, emitter } }: Context) {
    const name = (field: string): string => local(`top${field}`);
    const start = tracksStart ? name("Start") : "0";
    this.top = {
      family: name("Family"),
      level: name("Level"),
      own: name("Own"),
      left: name("Left"),
      start,
      at: name("At"),
    };
    this.isEmpty = compare(this.top.family, "<", 0);
    this.type = `${emitter.runtime("PendingOperator")}<${operand}> | undefined`;
    this.#below = local("below");
    this.#operand = operand;
    this.#fields = FIELDS.filter((field) => tracksStart || field !== "start");
  }

  declare(): Statement[] {
    const types: Partial<Pending> = { own: "unknown", left: `${this.#operand} | undefined` };
    const fields = this.#fields.map((field) => variable(this.top[field], types[field] ? undefined : -1, types[field]));
    return [...fields, variable(this.#below, undefined, this.type)];
  }

  /** All of it as one value. */
  snapshot(): string {
    const fields = FIELDS.map((field) => `${field}: ${this.top[field]}`).join(", ");
    return `${this.isEmpty.yes} ? undefined : { ${fields}, below: ${this.#below} }`;
  }

  restore(snapshot: string): Statement[] {
    return [assign(this.#below, snapshot), ...this.pop()];
  }

  push(operator: Pending): Statement[] {
    return [
      assign(this.#below, this.snapshot()),
      ...this.#fields.map((field) => assign(this.top[field], operator[field])),
    ];
  }

  /** Whether the operator under the newest is of the same level. */
  continuesLevel(): Test {
    return compare(`${this.#below}?.level`, "===", this.top.level);
  }

  pop(): Statement[] {
    const load = this.#fields.map((field) => assign(this.top[field], `${this.#below}.${field}`));
    const isLast = compare(this.#below, "===", "undefined");
    return when(isLast, [assign(this.top.family, -1)], [...load, assign(this.#below, `${this.#below}.below`)]);
  }
}
