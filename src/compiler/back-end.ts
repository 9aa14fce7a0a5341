import type { Facts } from "./analysis/facts.js";
import { rulesToMemoise } from "./analysis/memo.js";
import { firstCharsOfFallbacks } from "./analysis/fallbacks.js";
import type { EmitOptions } from "./emit/emitter.js";
import { emitModule, type EmittedModule, type ModuleLocation } from "./emit/module.js";
import type { Checked } from "./front-end.js";
import type { RuleId } from "./model/expression.js";
import { optimize, PASSES } from "./optimize/index.js";
import { planMatching, type Plan } from "./plan/plan.js";
import { withPrintReaders } from "./analysis/print-functions.js";

export interface BackEndOptions extends EmitOptions {
  /** The names of passes to leave out. */
  readonly withoutPasses?: readonly string[] | undefined;
  /** Replaces the compiler's choice of rules to memoise, which must change no result and no error. */
  readonly memoise?: "all" | "none" | undefined;
}

export interface Planned {
  readonly plan: Plan;
  /** Of the optimised grammar. */
  readonly facts: Facts;
  readonly memoised: ReadonlySet<RuleId>;
}

export function planParser({ analysis }: Checked, options: BackEndOptions): Planned {
  const plan = planMatching(withPrintReaders(analysis.facts));
  const passes = [...PASSES].filter(([name]) => options.optimize && !options.withoutPasses?.includes(name));
  const facts = optimize(
    plan.grammar,
    passes.map(([, pass]) => pass),
  );
  const forced = [...facts.grammar.rules.values()].filter(
    ({ id, origin }) => origin !== "skip" && !facts.grammar.entries.includes(id),
  );
  const memoised = options.memoise
    ? new Set(options.memoise === "all" ? forced.map(({ id }) => id) : [])
    : rulesToMemoise(facts);
  return { plan, facts, memoised };
}

/** A checked grammar as a TypeScript module. Each `Checked` can be emitted once, as its scope gives out the names. */
export function generate(checked: Checked, place: ModuleLocation, options: BackEndOptions): EmittedModule {
  const { plan, facts, memoised } = planParser(checked, options);
  return emitModule({ ...checked, facts, memoised, fallbackChars: firstCharsOfFallbacks(facts), options }, plan, place);
}
