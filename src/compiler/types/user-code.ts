import type { Analysis } from "../analysis/analysis.js";
import type { Signature } from "../analysis/types.js";
import { textOf } from "../text/source.js";
import { RESERVED_WORDS } from "../text/typescript.js";
import type { ModuleScope } from "./module-scope.js";

export interface Parameter {
  /** A name of the grammar, or one of `$value`, `$text`, `$start`, `$end`, `$context`, `$locals` and `$fail`. */
  readonly name: string;
  readonly type: string;
}

/** What the code of an action or a condition is given: only what it mentions. */
export function parametersOf(
  { code, role, parameters }: Signature,
  { grammar }: Analysis,
  scope: ModuleScope,
): Parameter[] {
  const $context = grammar.contextType ? scope.userCode(grammar.contextType, "type").trim() : "unknown";
  const ofActions = { $text: "string", $start: "number", $end: "number", $fail: "(message: string) => never" };
  const locals = grammar.locals ? { $locals: `ReturnType<typeof ${textOf(grammar.locals)}>` } : {};
  const builtIn = Object.entries({ ...(role === "action" ? ofActions : {}), $context, ...locals });
  const names = parameters.filter(({ name }) => !RESERVED_WORDS.has(name));
  return [
    ...names.map(({ name, type }) => ({ name, type: scope.types.print(type) })),
    ...builtIn
      .filter(([name]) => code.mentions.has(name) && !names.some((each) => each.name === name))
      .map(([name, type]) => ({ name, type })),
  ];
}

/** The user's code as a function's body, and where that code is within it. */
export function bodyOf(
  { code, role }: Signature,
  scope: ModuleScope,
): { text: string; offset: number; length: number } {
  const written = scope.userCode(code.span, code.form === "statements" ? "statements" : "expression");
  const { length } = written;
  if (code.form === "statements") return { text: written, offset: 0, length };
  const [before, after] =
    code.form === "function"
      ? ["{\nreturn ", "($value);\n}"]
      : role === "condition"
        ? ["{\nreturn (", "\n);\n}"]
        : ["{\nreturn ", ";\n}"];
  return { text: `${before}${written}${after}`, offset: before.length, length };
}
