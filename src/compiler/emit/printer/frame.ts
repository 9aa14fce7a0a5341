import { camelCase, type LocalNames } from "../../types/namer.js";
import type { Condition, Writer } from "../../plan/printer/steps.js";
import type { PrinterPlan } from "../../plan/printer/printer.js";
import type { ValueKind } from "../../plan/printer/value-kinds.js";
import { quote } from "../../text/typescript.js";
import { all, ALWAYS, any, compare, holds, not, type Statement, type Test } from "../code/statements.js";
import type { Emitter } from "../emitter.js";
import type { PrinterTable } from "./table.js";

/** What all the functions of a printer share while they are emitted. */
export interface PrinterModule {
  readonly emitter: Emitter;
  readonly plan: PrinterPlan;
  readonly table: PrinterTable;
  /** Asks for the function to be emitted, and returns its name. */
  readonly functionFor: (writer: Writer) => string;
}

/** An array or a string, and the variable that says how much of it has been taken. */
export interface Cursor {
  readonly of: string;
  readonly at: string;
}

/** Where a step stands in its function. */
export interface Frame {
  readonly module: PrinterModule;
  readonly names: LocalNames;
  /** The function's parameters. */
  readonly parameters: Readonly<Record<"out" | "before" | "after", string>>;
  readonly value: string;
  readonly supply: Cursor | undefined;
  /** The variables of the current record's names. */
  readonly fields: ReadonlyMap<string, string>;
  readonly lists: ReadonlyMap<string, Cursor>;
  /** The tests that have passed. */
  readonly known: ReadonlySet<string>;
  readonly fail: Statement;
  /** What ends the function, if nothing is left to do after this step. */
  readonly done: Statement | undefined;
}

export function callOut({ parameters }: Frame, method: string, ...args: (string | number | undefined)[]): string {
  return `${parameters.out}.${method}(${args.filter((each) => each !== undefined).join(", ")})`;
}

export function declare(name: string, value: string): Statement {
  return { kind: "declare", name, value };
}

/** A name for the variable of a field. */
export function localFor(name: string, { names }: Frame): string {
  return names.fresh(/^[a-z][A-Za-z0-9]*$/.test(name) ? name : camelCase(name));
}

export function fieldOf(record: string, name: string, { module }: Frame, mayBeMissing = false): string {
  if (!(name in Object.prototype)) return `${record}${mayBeMissing ? "?." : ""}[${quote(name)}]`;
  return `${module.emitter.runtime("ownFieldOf")}(${record}${mayBeMissing ? " ?? {}" : ""}, ${quote(name)})`;
}

/** Looks at a value before the alternatives of a choice do. Each variable is declared once, if a test needs it. */
export class Glance {
  readonly declarations: Statement[] = [];
  readonly #frame: Frame;
  readonly #variables = new Map<string, string>();

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  test(condition: Condition): Test {
    const frame = this.#frame;
    switch (condition.kind) {
      case "is": {
        const { supply, value } = frame;
        const subject =
          condition.of === "item" && supply ? this.#variable("item", `${supply.of}[${supply.at}]`) : value;
        const tests = condition.kinds.map((kind) => this.#isOf(subject, kind));
        return any(...new Map(tests.map((each) => [each.yes, each])).values());
      }
      case "present":
        return compare(frame.fields.get(condition.name) ?? "undefined", "!==", "undefined");
      case "left": {
        const cursor = condition.name === undefined ? frame.supply : frame.lists.get(condition.name);
        return cursor
          ? compare(cursor.at, "<", `${cursor.of}.length${condition.beyond ? ` - ${condition.beyond}` : ""}`)
          : not(ALWAYS);
      }
      case "level":
        return compare(frame.parameters[condition.side], ">=", condition.least);
      case "not":
        return not(this.test(condition.condition));
      case "all":
      case "any":
        return (condition.kind === "all" ? all : any)(...condition.conditions.map((each) => this.test(each)));
    }
  }

  #isOf(value: string, kind: ValueKind): Test {
    const frame = this.#frame;
    const record = (): string => this.#variable("record", callOut(frame, "record", value));
    switch (kind.kind) {
      case "constant":
        return /^(?:["']|[1-9]\d*$|(?:undefined|null|true|false)$)/.test(kind.code)
          ? compare(value, "===", kind.code)
          : holds(callOut(frame, "equals", value, kind.code));
      case "string":
      case "number":
        return compare(`typeof ${value}`, "===", quote(kind.kind));
      case "array":
        return holds(callOut(frame, "array", value));
      case "dict":
        return holds(record());
      case "record": {
        const rows = kind.fixed.map(([name, ...values]) => {
          const field = this.#variable(name, fieldOf(record(), name, frame, true));
          return any(...values.map((each) => compare(field, "===", quote(each))));
        });
        return rows.length > 0 ? all(...rows) : holds(record());
      }
      case "unknown":
        return ALWAYS;
    }
  }

  #variable(wanted: string, value: string): string {
    let name = this.#variables.get(value);
    if (name === undefined) {
      this.#variables.set(value, (name = localFor(wanted, this.#frame)));
      this.declarations.push(declare(name, value));
    }
    return name;
  }
}
