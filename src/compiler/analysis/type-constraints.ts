import type { Code } from "../text/diagnostic.js";
import type { Analysis } from "./analysis.js";
import type { Type } from "./type.js";
import type { TypeConstraint } from "./types.js";

/** What a built-in needs of a value, and how to say that it is missing. */
export interface Requirement {
  /** As a TypeScript type, for the types that only TypeScript can check. */
  readonly typescript: string;
  readonly accepts: (type: Type, analysis: Analysis) => boolean;
  readonly code: Code;
  readonly message: string;
  readonly fix: string;
}

const isOpaque = ({ kind }: Type): boolean => kind === "action" || kind === "written" || kind === "part";

function is(type: Type, ...names: string[]): boolean {
  return names.includes(type.kind === "primitive" ? type.name : type.kind === "constant" ? typeof type.value : "");
}

const REQUIREMENTS: Record<TypeConstraint["node"]["kind"], Requirement> = {
  combine: {
    typescript: "string",
    accepts: (type) => is(type, "string"),
    code: "bad-combine",
    message: "`@combine` joins strings, but this can yield something else",
    fix: "drop that part with `~`, take its text with `@text(…)`, or turn it into a string with an action",
  },
  dict: {
    typescript: "{ key: string | number; value?: unknown }",
    accepts(type, { aliases }) {
      const field = (name: string): Type | undefined =>
        type.kind === "record" ? type.fields.find((each) => each.name === name)?.type : undefined;
      const key = field("key");
      return (
        !!key &&
        !!field("value") &&
        aliases.concrete(key).every((each) => isOpaque(each) || is(each, "string", "number"))
      );
    },
    code: "bad-dict",
    message: "each entry of `@dict` must be a record with a `key` that is always one string or number, and a `value`",
    fix: 'write `@dict(entry*)` with a rule such as `entry = key:name "=" value:item ;`, and drop the other items with `~`',
  },
  ungroup: {
    typescript: "Iterable<unknown> & object",
    accepts: (type) => type.kind === "array",
    code: "bad-ungroup",
    message: "`@ungroup` takes an array, but this can yield something else",
    fix: "remove `@ungroup`, or use `...rule` to take over a record's names",
  },
  same: {
    typescript: "string | undefined",
    accepts: (type) => is(type, "string", "undefined"),
    code: "bad-arguments",
    message: "`@same` takes a name that holds a string",
    fix: "name the text instead, as in `name:@text(…)`",
  },
  repeat: {
    typescript: "number | undefined",
    accepts: (type) => is(type, "number", "undefined"),
    code: "bad-arguments",
    message: "a count must be a name that holds a number",
    fix: "convert it, as in `n:([0-9]+ => Number)` or `n:std.integer`",
  },
};

export function requirementOf({ node }: TypeConstraint): Requirement {
  return REQUIREMENTS[node.kind];
}

/** Whether the constraint is met; "unknown" if that depends on the user's TypeScript. */
export function checkConstraint(constraint: TypeConstraint, analysis: Analysis): "met" | "unmet" | "unknown" {
  const members = analysis.aliases.concrete(constraint.type);
  if (!members.every((member) => isOpaque(member) || requirementOf(constraint).accepts(member, analysis)))
    return "unmet";
  const keys = members.flatMap((member) =>
    member.kind === "record" ? member.fields.filter(({ name }) => name === "key") : [],
  );
  return [...members, ...keys.flatMap(({ type }) => analysis.aliases.concrete(type))].some(isOpaque)
    ? "unknown"
    : "met";
}
