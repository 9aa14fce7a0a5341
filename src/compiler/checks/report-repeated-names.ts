import type { ResultKind, SourceExpression } from "../model/expression.js";
import { hasAlternatives } from "../model/kinds.js";
import { nameChildren } from "../model/walk.js";
import type { Check } from "./check.js";
import { ownBindings, scopesWithResults, type Binding } from "./scopes.js";

type Cause = "loop" | "again";

/** A name that the scope's action does not read is there for `@same`, a count or a condition, and loses nothing. */
export const reportRepeatedNames: Check = ({ grammar }, report) => {
  for (const scope of scopesWithResults(grammar)) {
    const repeats = new Map<string, { binding: Binding; cause: Cause }>();
    bindings(scope.body, false, (binding, cause) => {
      if (!repeats.has(binding.name) && reads(scope.result, binding.name))
        repeats.set(binding.name, { binding, cause });
    });
    for (const [name, { binding, cause }] of repeats) {
      const message = `\`${name}\` can match more than once in one record, and only its last match is kept`;
      report("repeated-name", binding.span, message, fixFor(binding, cause));
    }
  }
};

/** The single-valued names that a match of `node` may bind. */
function bindings(
  node: SourceExpression,
  inLoop: boolean,
  onRepeat: (binding: Binding, cause: Cause) => void,
): Binding[] {
  const loops = node.kind === "list" || node.kind === "indented" || (node.kind === "repeat" && node.max > 1);
  const own = ownBindings(node).filter(({ list }) => !list);
  if (inLoop) for (const binding of own) onRepeat(binding, "loop");
  const parts = [own, ...nameChildren(node).map((child) => bindings(child, inLoop || loops, onRepeat))];
  if (hasAlternatives(node)) return parts.flat();
  const earlier = new Set<string>();
  for (const part of parts) {
    for (const binding of part) if (earlier.has(binding.name)) onRepeat(binding, "again");
    for (const { name } of part) earlier.add(name);
  }
  return parts.flat();
}

function reads(result: ResultKind, name: string): boolean {
  if (result.kind === "code") return result.code.mentions.has(name) || result.code.mentions.has("$value");
  return result.kind === "record" || (result.kind === "name" && result.name === name);
}

function fixFor({ name, inRegex }: Binding, cause: Cause): string {
  const group = "put `@group(…)` around what repeats, for a record each";
  if (inRegex) return cause === "loop" ? group : "rename one";
  return cause === "loop"
    ? `write \`${name}[]:\` to collect them all, or ${group}`
    : `write \`${name}[]:\` in each place to collect them all, or rename one`;
}
