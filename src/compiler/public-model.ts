import { namedRules } from "./model/grammar.js";
import type { Checked } from "./pipeline.js";
import { locationOf, type Location } from "./text/source.js";
import { ModuleScope } from "./types/module-scope.js";

/** What `check` tells of a grammar. It is plain data, and unlike the compiler's own trees it stays as it is between releases. */
export interface GrammarModel {
  /** The names of the rules at which a parse can start. The first is the default. */
  readonly entries: readonly string[];
  /** The file's own rules in their order, then all that they reach. */
  readonly rules: readonly RuleModel[];
  /** Each type that the generated module would declare, as TypeScript, by its name. */
  readonly types: Readonly<Record<string, string>>;
}

export interface RuleModel {
  /** Unique in the grammar: `item`, `std.integer`, or `list<item>` for one use of a rule with parameters. */
  readonly name: string;
  /** Whether it is written in another file, or in the standard library. */
  readonly imported: boolean;
  /** The whole definition. */
  readonly location: Location;
  readonly nameLocation: Location;
  /** Its `///` comment. */
  readonly doc?: string;
  /** The name of its result's type, in `types`. */
  readonly type: string;
  /** The names of the rules that it calls. */
  readonly calls: readonly string[];
  /** Whether it can match without consuming anything. */
  readonly nullable: boolean;
  readonly leftRecursive: boolean;
}

export function modelOf({ analysis, inferred }: Checked): GrammarModel {
  const { grammar, facts } = analysis;
  const { types } = new ModuleScope(analysis, inferred);
  const rules = namedRules(grammar);
  return {
    entries: [...grammar.entries],
    rules: rules.map(({ id, origin, span, nameSpan, doc, body }) => ({
      name: id,
      imported: origin === "imported",
      location: locationOf(span),
      nameLocation: locationOf(nameSpan),
      ...(doc !== undefined && { doc }),
      type: types.nameOfRule(id),
      calls: [...new Set(facts.calls.callees(id).map((callee) => facts.rule(callee).source))],
      nullable: facts.nullable(body),
      leftRecursive: facts.leftCycle(id) !== undefined,
    })),
    types: Object.fromEntries(types.declarations().map(({ name, definition }) => [name, definition])),
  };
}
