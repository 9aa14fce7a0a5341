import { PACKED_VALUES } from "../../../../runtime/cells/packing.js";
import type { Type } from "../../analysis/type.js";
import { propertyKey, quote, RESERVED_WORDS } from "../../text/typescript.js";
import { referencesIn } from "../code/references.js";
import { constantCase } from "../../types/namer.js";
import { callRuntime, one, typeText, type Context, type Part } from "./context.js";
import { arrayOf, isSimple } from "./items.js";

/** The code of each name's value. */
type Fields = ReadonlyMap<string, string>;

/** A plain record, or a `ParseResults` of this type whose items are `parts` and whose list names are `lists`. */
export function recordOf(
  fields: Fields,
  type: Type,
  parts: readonly Part[],
  context: Context,
  lists: readonly string[] = [],
): Part {
  if (type.kind === "record" && type.items) return one(resultsOf(fields, type, type.items, { parts, lists }, context));
  const pinned = (name: string, code: string): string => {
    const field = type.kind === "record" ? type.fields.find((each) => each.name === name) : undefined;
    if (!context.frame.emitter.hasInheritedName) return code;
    if (isFixedText(code)) return `${code} as const`;
    return field && /^[[{]/.test(code) ? `${code} satisfies ${typeText(field.type, context)}` : code;
  };
  // In a literal, only a computed `__proto__` is a property like any other.
  const entries = [...fields].map(([name, code]) =>
    name === "__proto__"
      ? `["__proto__"]: ${pinned(name, code)}`
      : name === code && !RESERVED_WORDS.has(name) && !context.frame.names.isNumbered(code)
        ? name
        : `${propertyKey(name)}: ${pinned(name, code)}`,
  );
  return { count: "one", code: `{ ${entries.join(", ")} }`, fields };
}

function resultsOf(
  fields: Fields,
  type: Type,
  item: Type,
  { parts, lists }: { parts: readonly Part[]; lists: readonly string[] },
  context: Context,
): string {
  const { emitter } = context.frame;
  const values = [...fields.values()];
  const template = templateOf(parts, values);
  const args = [[...fields.keys()].map(quote), ...(template ? [template] : [])].map(arrayLiteral);
  if (lists.length > 0) args.push(...(template ? [] : ["undefined"]), arrayLiteral(lists.map(quote)));
  const definition = `${emitter.runtime("defineLayout")}<${typeText(type, context)}>(${args.join(", ")})`;
  const layout = emitter.once(definition, "constants", `${constantCase(context.topic)}_LAYOUT`, (declared) => ({
    text: `const ${declared} = /* @__PURE__ */ ${definition};`,
    uses: referencesIn(definition),
  }));
  if (!template) return callRuntime(context, "makeRecord", layout, arrayOf(parts, item, context), arrayLiteral(values));
  return callRuntime(
    context,
    "packRecord",
    layout,
    ...(values.length > PACKED_VALUES ? [arrayLiteral(values)] : values),
  );
}

function isFixedText(code: string): boolean {
  return isSimple(code) && code.startsWith('"');
}

function arrayLiteral(items: readonly string[]): string {
  return `[${items.join(", ")}]`;
}

/** The runtime's `TokenTemplate`, if each item is a fixed text or the value of a name. */
function templateOf(parts: readonly Part[], values: readonly string[]): string[] | undefined {
  const items = parts.map(({ count, code }) => {
    if (count === "one" && isFixedText(code)) return code;
    const slot = values.indexOf(code);
    return slot < 0 || count === "many" ? undefined : `${count === "maybe" ? "~" : ""}${slot}`;
  });
  return items.every((item) => item !== undefined) ? items : undefined;
}
