import type { Shape } from "../../analysis/counts.js";
import type { Type } from "../../analysis/type.js";
import type { PlannedExpression } from "../../model/expression.js";
import { assign, compare, run, when, type Statement } from "../code/statements.js";
import type { Want } from "../emitter.js";
import { callRuntime, constant, typeText, type Context, type Part, type Sink } from "./context.js";

/** Whether `code` is a variable or a constant, which costs nothing to repeat. */
export function isSimple(code: string): boolean {
  return /^(?:[\p{ID_Continue}$]+|"(?:[^"\\]|\\.)*"|-?[\d.e+-]+)$/u.test(code);
}

export function arrayType(item: Type, context: Context): string {
  return typeText({ kind: "array", item, full: false }, context);
}

/** What to ask of `node` in order to build its value. */
export function wantForValue(node: PlannedExpression, { frame }: Context): Want {
  const shape = frame.emitter.facts.shape(node);
  return shape === "none" ? "nothing" : shape === "many" ? "items" : "value";
}

export function arraySink(name: string, context: Context): Sink {
  return {
    add({ count, code }: Part): Statement[] {
      if (count === "many") return [run(callRuntime(context, "pushAll", name, code))];
      const push = [run(`${name}.push(${code})`)];
      return count === "one" ? push : when(compare(code, "!==", "undefined"), push);
    },
  };
}

/** Like `arraySink`, for a variable. Most arrays in a result are short, and it leaves no spare room in those. */
export function compactSink(name: string, context: Context): Sink {
  return {
    add(part: Part): Statement[] {
      const { count, code, owned } = part;
      if (count === "many" && !owned) return arraySink(name, context).add(part);
      const add = [assign(name, callRuntime(context, count === "many" ? "appendAll" : "append", name, code))];
      return count === "maybe" ? when(compare(code, "!==", "undefined"), add) : add;
    },
  };
}

/** An array of the items that nothing else refers to. With `keep`, `parts` stay as they are for later use. */
export function arrayOf(parts: readonly Part[], item: Type, context: Context, keep = false): string {
  const [first, ...rest] = parts;
  const adopted = first?.count === "many" && first.owned && !keep;
  if (adopted && rest.length === 0) return first.code;
  if (!adopted && parts.every(({ count }) => count !== "maybe")) {
    return `[${parts.map(({ count, code }) => (count === "many" ? `...${code}` : code)).join(", ")}]`;
  }
  const name = constant("items", adopted ? first.code : "[]", context, { type: arrayType(item, context) });
  const sink = arraySink(name, context);
  for (const part of adopted ? rest : parts) context.out.push(...sink.add(part));
  return name;
}

export function listOf(parts: readonly Part[], item: Type, full: boolean, context: Context, keep = false): string {
  const array = arrayOf(parts, item, context, keep);
  return full ? `${context.frame.emitter.runtime("makeList")}<${typeText(item, context)}>(${array})` : array;
}

/** The one item among `parts`, or undefined if there is none. */
export function soleItem(parts: readonly Part[]): string {
  const [part] = parts;
  return part === undefined ? "undefined" : part.count === "many" ? `${part.code}[0]!` : part.code;
}

/** The value of `node`, which yielded `parts`. */
export function valueOf(
  node: PlannedExpression,
  parts: readonly Part[],
  full: boolean,
  context: Context,
  keep = false,
): string {
  const { facts, typer } = context.frame.emitter;
  const shape: Shape = facts.shape(node);
  return shape === "one" || shape === "optional"
    ? soleItem(parts)
    : listOf(parts, typer.item(node), full, context, keep);
}

/** `code` in a form that may be used more than once. */
export function reusable(code: string, wanted: string, type: Type, context: Context): string {
  if (isSimple(code)) return code;
  const isLiteral = /^[[{]/.test(code);
  return constant(wanted, code, context, isLiteral ? { type: typeText(type, context) } : {});
}

/** `parts` in a form that may be used more than once. */
export function reusableParts(parts: readonly Part[], item: Type, context: Context): Part[] {
  return parts.map((part) => {
    const type: Type = part.count === "many" ? { kind: "array", item, full: false } : item;
    const code = reusable(part.code, context.hint ?? "item", type, context);
    return { count: part.count, code, ...(part.range && { range: part.range }) };
  });
}
