import { SYNTAX_ITEM } from "../../analysis/type.js";
import type { NodeLabels } from "../../model/expression.js";
import { quote } from "../../text/typescript.js";
import { constantCase } from "../../types/namer.js";
import { callRuntime, stateOf, type Context, type Part } from "./context.js";
import { arrayOf, soleItem } from "./items.js";

/** The code that makes a node of the tree that `reprint` reads. */
export function outlineNodeOf({ outline, name, reader }: NodeLabels, parts: readonly Part[], context: Context): string {
  const { emitter, conventions } = context.frame;
  const read = reader && conventions.functionFor({ rule: reader, want: "value", quiet: true });
  // The name of a loop or a unit only serves to give it a label of its own.
  const isPlace = outline === "unit" || outline === "loop";
  const fields = [
    `role: ${quote(String(outline))}`,
    ...(name === undefined || isPlace ? [] : [`name: ${quote(name)}`]),
    ...(read ? [`read: ${read}`] : []),
  ].join(", ");
  const label = emitter.once(
    `outline ${name} ${fields}`,
    "constants",
    constantCase(`${isPlace ? "" : (name ?? "")}_${outline}_label`),
    (own) => `const ${own}: ${emitter.scope.local("OutlineLabel")} = { id: ${emitter.labelCount++}, ${fields} };`,
  );
  const isSingle = parts.length === 1 && parts[0]?.count === "one";
  return isSingle
    ? callRuntime(context, "outlineAround", stateOf(context), label, soleItem(parts))
    : callRuntime(context, "outlineNode", stateOf(context), label, arrayOf(parts, SYNTAX_ITEM, context));
}
