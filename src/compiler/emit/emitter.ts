import type { Analysis } from "../analysis/analysis.js";
import type { PlannedFacts } from "../analysis/facts.js";
import { firstCharsOfFallbacks } from "../analysis/fallbacks.js";
import type { Typer } from "../analysis/names.js";
import { Rereading } from "../analysis/rereading.js";
import type { CharBits } from "../model/char-bits.js";
import type { Expectation, PlannedExpression, PlannedNode, RuleId, UserCode } from "../model/expression.js";
import { findAll } from "../model/walk.js";
import type { Optimized } from "../optimize/index.js";
import type { Span } from "../text/source.js";
import { Declarations, type Section } from "./declarations.js";
import type { InferredTypes } from "../types/inferred.js";
import { ModuleScope } from "../types/module-scope.js";
import { wordContacts } from "../analysis/word-contact.js";
import type { CharClass } from "../model/char-class.js";

/** How much of its result the code around an expression uses. `items` tells an item that is `undefined` from no item; `value` need not. */
export type Want = "nothing" | "value" | "items";

/** One of the functions that a rule becomes. */
export interface Variant {
  readonly rule: RuleId;
  readonly want: Want;
  /** Records no failures: it runs in skipped text or a negative lookahead. */
  readonly quiet: boolean;
  /** It is part of a recogniser, so its loops remember how far they ran. */
  readonly recognises?: boolean | undefined;
}

export interface EmitOptions {
  readonly optimize: boolean;
  /** Every rule reports to the parse option `tracer`, and none is passed over on sight of one character. */
  readonly trace: boolean;
  /** A printer carries the search even where the compiler finds no need, which must let it write nothing more. */
  readonly alwaysSearch?: boolean | undefined;
}

/** `facts` are those of the grammar as planned and optimised. */
export interface EmitInput extends Optimized {
  /** Of the grammar as written. */
  readonly analysis: Analysis;
  readonly inferred: InferredTypes;
  readonly options: EmitOptions;
  /** The same for the plan's `editor` and `printer`. */
  readonly editor?: Optimized | undefined;
  readonly printer?: Optimized | undefined;
}

/** The state of emitting one module. */
export class Emitter {
  /** How many labels of syntax trees have been declared. */
  labelCount = 0;
  readonly input: EmitInput;
  readonly facts: PlannedFacts;
  readonly typer: Typer;
  readonly scope: ModuleScope;
  /** The characters at which something else could be tried if this `@recover` fails. */
  readonly fallbackChars: (node: PlannedNode<"recover">) => CharBits;
  /** Whether a keyword with these word characters may be tried directly after one of them. */
  readonly keywordMayTouchWord: (wordChars: CharClass) => boolean;
  /** Undefined where each attempt must be seen: in a parser with a trace, and in a probe. */
  readonly rereading: Rereading | undefined;
  /** What tells its functions from those of the parser proper. */
  readonly suffix: "" | "ForEditor" | "ForPrinter";
  readonly declarations: Declarations;
  /** The functions asked for so far; emitting one may add more. */
  readonly functions = new Map<string, Variant & { readonly name: string }>();
  /** The lists of expectations, by their numbers. */
  readonly expectations: Map<string, { id: number; items: readonly Expectation[] }>;
  /** The user's code, by the name of the function that it became. */
  readonly userCode: Map<string, UserCode>;
  /** The name of the rule that each function matches, by the name of the function. */
  readonly ruleSpans: Map<string, Span>;
  /** A name such as `toString` leads TypeScript to the wrong member of a union, where it widens a record's literals. */
  readonly hasInheritedName: boolean;
  /** The rules that other rules call, not only entries. */
  readonly innerRules: ReadonlySet<RuleId>;
  readonly #shared: Map<string, string>;
  #loops = 0;
  readonly #tables: Map<string, number>;
  readonly #nodeNumbers = new Map<PlannedExpression, number>();

  /** With `parser`, it emits the editor's or the printer's copy of the grammar into the same module. */
  constructor(input: EmitInput, parser?: Emitter, suffix: Emitter["suffix"] = "") {
    this.suffix = suffix;
    this.declarations = parser?.declarations ?? new Declarations();
    this.expectations = parser?.expectations ?? new Map();
    this.userCode = parser?.userCode ?? new Map();
    this.ruleSpans = parser?.ruleSpans ?? new Map();
    this.#shared = parser ? parser.#shared : new Map();
    this.#tables = parser ? parser.#tables : new Map();
    this.input = input;
    this.facts = input.facts;
    this.scope = parser?.scope ?? new ModuleScope(input.analysis, input.inferred);
    this.fallbackChars = firstCharsOfFallbacks(input.facts);
    this.keywordMayTouchWord = wordContacts(input.facts);
    this.rereading = input.options.trace || parser ? undefined : new Rereading(input.facts);
    this.typer = input.analysis.types.typerFor(input.facts);
    this.hasInheritedName = [...input.facts.grammar.rules.values()].some(({ body }) =>
      findAll(body, "bind").some(({ name }) => name in Object.prototype),
    );
    const { rules, entries } = input.facts.grammar;
    this.innerRules = new Set(
      [...rules.keys()].filter((id) => !entries.includes(id)).flatMap(input.facts.calls.callees),
    );
    this.expectationId([{ text: "end of input" }]);
  }

  /** The local name of a declaration of the runtime. */
  runtime(name: string): string {
    return this.scope.local(name);
  }

  expectationId(
    items: readonly Expectation[],
    key = JSON.stringify(items.map(({ text, weak }) => (weak ? `?${text}` : text)).sort()),
  ): number {
    const known = this.expectations.get(key) ?? { id: this.expectations.size, items };
    this.expectations.set(key, known);
    return known.id;
  }

  /** An index into the state's `tables`, the first of `count`. The runtime keeps 0 for itself. */
  table(key: string, count = 1): number {
    const index = this.#tables.get(key) ?? this.#tables.size + 1;
    this.#tables.set(key, index);
    for (let next = 1; next < count; next++) this.#tables.set(`${key} ${next}`, index + next);
    return index;
  }

  /** The table of one expression. What it finds while `quiet` is kept apart, as its failures were not recorded. */
  tableOfNode(node: PlannedExpression, quiet: boolean): number {
    const number = this.#nodeNumbers.get(node) ?? this.#nodeNumbers.size;
    this.#nodeNumbers.set(node, number);
    return this.table(`expression ${number} ${quiet}`);
  }

  /** A new number for a loop that keeps something of its own. */
  loopId(): number {
    return this.#loops++;
  }

  /** Declares something once for each `key`, and returns its name. */
  once(
    key: string,
    section: Section,
    wanted: string,
    write: (name: string) => string | { text: string; uses: string[] },
  ): string {
    const known = this.#shared.get(key);
    if (known !== undefined) return known;
    const name = this.scope.namer.topLevel(wanted);
    this.#shared.set(key, name);
    const written = write(name);
    this.declarations.add({ section, name, ...(typeof written === "string" ? { text: written } : written) });
    return name;
  }
}
