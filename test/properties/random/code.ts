import { namesOf, node } from "../tree.js";
import { RESERVED } from "./words.js";

// All code here is both JavaScript and TypeScript, and is well typed whatever the names hold.

/** What every parse is given as `$context`. */
export const CONTEXT = { mark: "m" };

const isReadable = (name) => !RESERVED.includes(name);
const STRING_ACTIONS = ['"x"', '""', "($text)", "{ return `<${$text}>`; }", "(`${$start}-${$end}`)"];

export function stringAction(dice, body) {
  return node("action", [body], { code: dice.pick(STRING_ACTIONS) });
}

/** `outer` are the names from around the alternative; `given` those that an operator gets. */
export function randomAction({ dice, grammar }, body, outer, given = []) {
  const own = [...given, ...namesOf(body).map(({ name }) => name)];
  const names = [...own, ...outer].filter(isReadable);
  const readings = [...names, ...names, ...own.filter((name) => !isReadable(name)).map((name) => `$value.${name}`)];
  const reading = () =>
    dice.pick([
      ...readings,
      ...(grammar.hasContext ? ["$context.mark", "$context.mark"] : []),
      "$text",
      "$start",
      "$end",
      "$value",
    ]);
  const code = dice.weighted([
    [2, () => dice.pick(["0", "-1", '"x"', "true", "false", "null"])],
    [names.length > 0 ? 3 : 0, () => dice.pick(names)],
    [1, () => dice.pick(["Array.of", "Boolean"])],
    [4, () => `([${dice.times(1, 3, reading).join(", ")}])`],
    [1, () => `(${reading()})`],
    [1, () => `({ made: ${reading()} })`],
    [1, () => `{ return $text.length > 1 ? ${reading()} : undefined; }`],
    [0.5, () => "(undefined)"],
    [1, () => dice.pick(STRING_ACTIONS)],
  ]);
  return node("action", [body], { code });
}

export function randomCondition({ dice, grammar }, visible) {
  if (grammar.hasContext && dice.chance(0.4)) return node("condition", [], { code: '$context.mark === "m"' });
  const name = dice.pick([...visible.filter(isReadable), undefined]);
  const code = name
    ? dice.pick([`${name} !== undefined`, `JSON.stringify([${name}]).length % 3 > 0`])
    : "Math.abs(1) > 0";
  return node("condition", [], { code, negative: dice.chance(0.15) });
}
