import { RECOVERS, usesContext } from "../../analysis/traits.js";
import type { UserCode } from "../../model/expression.js";
import { quote } from "../../text/typescript.js";
import { bodyOf, parametersOf, type Parameter } from "../../types/user-code.js";
import { referencesIn } from "../code/references.js";
import { assign } from "../code/statements.js";
import type { Emitter } from "../emitter.js";
import { currentLocals } from "../locals.js";
import { callRuntime, stateOf, type Context, type MatchState } from "./context.js";
import { lookUp } from "./names.js";
import { detached, inWholeInput } from "./stream.js";

/** What an action is told about its match. */
export interface MatchedText {
  readonly start: string;
  readonly end?: string;
  readonly value?: () => string;
}

/** Declares the function for an action or a condition. */
function functionOf(code: UserCode, emitter: Emitter): { name: string; parameters: Parameter[] } {
  const { scope } = emitter;
  const { analysis } = emitter.input;
  const signature = analysis.types.signatures.get(code.id);
  if (!signature) throw new Error("internal error: code without a signature");
  const unused = emitter.input.inferred.unusedParameters.get(code.id);
  const parameters = parametersOf(signature, analysis, scope).filter(({ name }) => !unused?.has(name));
  const wanted = `${signature.role === "action" ? "build" : "check"}${scope.stemOf(signature.rule)}`;
  const name = emitter.once(`code ${code.id}`, "actions", wanted, (declared) => {
    const returns =
      signature.role === "condition"
        ? "unknown"
        : scope.types.print(signature.returns ?? { kind: "action", id: code.id });
    const head = `(${parameters.map((each) => `${each.name}: ${each.type}`).join(", ")}): ${returns}`;
    // Of the module's own names, the user's code can only mean types and the public functions.
    const uses = [
      ...referencesIn(head),
      ...[...code.mentions].filter((each) => /^\p{Lu}.*\p{Ll}/u.test(each) || each.length === 1),
    ];
    return { text: `function ${declared}${head} ${bodyOf(signature, scope).text}`, uses };
  });
  emitter.userCode.set(name, code);
  return { name, parameters };
}

/** The call of an action or a condition. It must be evaluated at once. */
export function callUserCode(code: UserCode, state: MatchState, context: Context, match: MatchedText): string {
  const { emitter } = context.frame;
  const { grammar } = emitter.facts;
  const { name, parameters } = functionOf(code, emitter);
  const builtIn = new Map<string, () => string>([
    ["$value", () => match.value?.() ?? "undefined"],
    ["$text", () => detached(`text.slice(${match.start}, ${match.end})`, context)],
    ["$start", () => inWholeInput(match.start, context)],
    ["$end", () => inWholeInput(match.end ?? "", context)],
    ["$fail", () => callRuntime(context, "failFrom", match.start)],
    ["$locals", () => `${currentLocals(emitter)}()`],
    [
      "$context",
      () =>
        `${stateOf(context)}.options?.context${grammar.contextType ? ` as ${emitter.scope.userCode(grammar.contextType, "type").trim()}` : ""}`,
    ],
  ]);
  const isName = (each: string): boolean => state.names.has(each) || context.outer.has(each) || !builtIn.has(each);
  const literals = emitter.input.analysis.types.signatures.get(code.id)?.literals;
  const args = parameters.map((each) => {
    const literal = literals?.get(each.name);
    if (literal !== undefined) return quote(literal);
    return isName(each.name) ? lookUp(each.name, state, context) : (builtIn.get(each.name)?.() ?? "");
  });
  context.out.push(assign(`${stateOf(context)}.actionAt`, match.start));
  const recovers = grammar.entries.some((entry) => emitter.facts.traits(emitter.facts.rule(entry).body) & RECOVERS);
  const mayRunAgain = (recovers || grammar.stream) && usesContext(code);
  return mayRunAgain
    ? callRuntime(context, "runOnce", stateOf(context), code.id, match.start, name, ...args)
    : `${name}(${args.join(", ")})`;
}
