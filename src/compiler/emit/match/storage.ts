import type { Span } from "../../text/source.js";
import { stemAt } from "../describe.js";
import type { Context, Fields } from "./context.js";

/** Where a join keeps what its branches leave. */
export interface Storage {
  /** The name of the object, if it is one. */
  readonly object?: string;
  /** Returns the code that reads or assigns it. */
  declare(wanted: string, type: string, value: string | undefined, mutable: boolean): string;
  /** Called after the last `declare`. */
  finish(): Fields | undefined;
}

export function inVariables(context: Context): Storage {
  return {
    declare(wanted, type, value, mutable) {
      const name = context.frame.local(wanted);
      context.out.push({ kind: "declare", name, type, value, mutable });
      return name;
    },
    finish: () => undefined,
  };
}

/** In one object, which the functions for the rounds of a long loop can be given. */
export function inFields(span: Span, context: Context): Storage {
  const { emitter, local, variant } = context.frame;
  const name = local("fields");
  const fields = new Map<string, { type: string; value: string }>();
  return {
    object: name,
    declare(wanted, type, value = "undefined") {
      let key = wanted;
      while (fields.has(key) || key in Object.prototype) key += "_";
      fields.set(key, { type, value });
      return `${name}.${key}`;
    },
    finish() {
      const members = [...fields].map(([key, { type }]) => `${key}: ${type};`).join("\n");
      const wanted = `${stemAt(span, variant.rule, emitter)}Fields`;
      const type = emitter.once(
        `fields ${members}`,
        "types",
        wanted,
        (declared) => `type ${declared} = {\n${members}\n};`,
      );
      const value = `{ ${[...fields].map(([key, field]) => `${key}: ${field.value}`).join(", ")} }`;
      context.out.push({ kind: "declare", name, type, value });
      return { name, type };
    },
  };
}
