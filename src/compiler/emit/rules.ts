import { CHANGES_CONTEXT } from "../analysis/traits.js";
import type { PlannedExpression, RuleId } from "../model/expression.js";
import type { PlannedRule } from "../model/grammar.js";
import { findAll } from "../model/walk.js";
import { textOf } from "../text/source.js";
import { quote } from "../text/typescript.js";
import { referencesIn } from "./code/references.js";
import { assign, compare, when } from "./code/statements.js";
import { lineComments } from "./comments.js";
import type { Conventions } from "./conventions.js";
import type { Emitter, Variant } from "./emitter.js";
import { contextFor, functionBody } from "./functions.js";
import { resultCount } from "./match/calls.js";
import { cursor, positionOf, type Context, type Outcome } from "./match/context.js";
import { matchThen } from "./match/match.js";
import { arrayOf, soleItem } from "./match/items.js";
import { constantCase, pascalCase } from "../types/namer.js";
import { declareCycle } from "./cycles.js";
import { wordFor, sourceLine } from "./describe.js";
import { pastOneSpace } from "./match/skipping.js";

type Named = Variant & { readonly name: string };

/** Emits every function that has been asked for, and those that they ask for in turn. */
export function emitRules(emitter: Emitter, conventions: Conventions): void {
  for (const variant of emitter.functions.values()) new RuleWriter(variant, emitter, conventions).write();
}

function sourceOf({ origin, span, title, instance, print }: PlannedRule): string {
  if (origin === "skip") return `%skip ${span.end > 0 ? textOf(span) : "[ \\t\\r\\n]"} ;`;
  const text = print ? textOf(span).replace(textOf(print), "(…)") : textOf(span);
  return instance ? `${title}, from ${text}` : text;
}

class RuleWriter {
  readonly #variant: Named;
  readonly #emitter: Emitter;
  readonly #conventions: Conventions;
  readonly #rule: PlannedRule;
  readonly #isEntry: boolean;

  constructor(variant: Named, emitter: Emitter, conventions: Conventions) {
    this.#variant = variant;
    this.#emitter = emitter;
    this.#conventions = conventions;
    this.#rule = emitter.facts.rule(variant.rule);
    this.#isEntry = emitter.facts.grammar.entries.includes(variant.rule);
  }

  /** A function for the rule's body, inside one for each of tracing, memoising and growing that it needs. */
  write(): void {
    const { namer } = this.#emitter.scope;
    const cycle = this.#emitter.facts.mutualCycle(this.#rule.id);
    let name = this.#variant.name;
    let comment = this.#comment();
    for (const wrap of this.#wrappers()) {
      const inner = namer.topLevel(`${this.#variant.name}Body`);
      this.#declare(name, comment, wrap(inner));
      [name, comment] = [inner, ""];
    }
    // This keeps its place before the functions for its parts.
    this.#declare(name, comment, "");
    this.#declare(name, comment, cycle ? this.#bodyInCycle(cycle) : this.#body(this.#rule.body));
  }

  #bodyInCycle(cycle: readonly RuleId[]): string {
    const emitter = this.#emitter;
    const { quiet } = this.#variant;
    const writeAlternative = (rule: RuleId, alternative: PlannedExpression): string => {
      const variant = this.#conventions.variant(rule, "items", quiet);
      const writer = new RuleWriter(
        { ...variant, name: this.#conventions.functionFor(variant) },
        emitter,
        this.#conventions,
      );
      return writer.#writeAlternative(alternative);
    };
    const { name, members } = declareCycle(cycle, quiet, emitter, this.#conventions, writeAlternative);
    const args = [emitter.scope.state, name, members.indexOf(this.#rule.id), this.#arguments()];
    return `return ${emitter.runtime("matchInCycle")}<${this.#returnType()}>(${args.join(", ")});`;
  }

  /** Declares a function for one alternative of a rule that grows with others, and returns its call. */
  #writeAlternative(alternative: PlannedExpression): string {
    const { body } = this.#rule;
    const emitter = this.#emitter;
    const word = pascalCase(wordFor(alternative, emitter) ?? "part");
    const name = emitter.scope.namer.topLevel(`${this.#variant.name}${word}`);
    const comment = `${lineComments(sourceLine(alternative.span))}\n`;
    this.#declare(name, comment, this.#body(body.kind === "nested" ? { ...body, body: alternative } : alternative));
    return `${name}(${this.#arguments()})`;
  }

  /** What one of the rule's functions passes on to another. */
  #arguments(): string {
    const { takesDepth, takesIndent } = this.#conventions.of(this.#rule.id);
    return ["p", ...(takesDepth ? ["depth"] : takesIndent ? ["0"] : []), ...(takesIndent ? ["indent"] : [])].join(", ");
  }

  /** The rule as it was written, then those that the optimiser put in place in it. */
  #comment(): string {
    if (this.#rule.role === "reader") return `${lineComments(sourceLine(this.#rule.span))}\n`;
    if (this.#isEntry) return "";
    // The parser proper has the rule's text.
    if (this.#emitter.suffix === "ForPrinter") return "";
    const rules = [this.#rule, ...(this.#rule.inlined ?? []).map((id) => this.#emitter.facts.rule(id))];
    return `${lineComments([...new Set(rules.map(sourceOf))].join("\n"))}\n`;
  }

  #declare(name: string, comment: string, body: string): void {
    const { takesDepth, takesIndent } = this.#conventions.of(this.#rule.id);
    const used = new Set(referencesIn(body));
    const isWrapped = name !== this.#variant.name;
    // Skips and entries are called with a position alone.
    const startsAfresh = (this.#isEntry || this.#rule.origin === "skip") && !isWrapped;
    const parameters = [
      ["p", ": number"],
      ...(takesDepth || (isWrapped && takesIndent) ? [["depth", startsAfresh ? " = 0" : ": number"]] : []),
      ...(takesIndent ? [["indent", startsAfresh ? " = -1" : ": number"]] : []),
    ].map(([parameter = "", rest]) => `${used.has(parameter) ? "" : "_"}${parameter}${rest}`);
    const head = `(${parameters.join(", ")}): ${this.#returnType()}`;
    // Skipping runs before every token, and engines call a constant more cheaply than a declared function.
    const isHot = this.#rule.origin === "skip";
    const text = `${comment}${isHot ? `const ${name} = ${head} => {\n${body}\n};` : `function ${name}${head} {\n${body}\n}`}`;
    this.#emitter.declarations.add({ section: "rules", name, text });
    this.#emitter.ruleSpans.set(name, this.#rule.nameSpan);
  }

  #returnType(): string {
    const { scope, input, typer, facts } = this.#emitter;
    const { id, role, source, body } = this.#rule;
    const count = resultCount(this.#variant, { emitter: this.#emitter });
    if (count === undefined) return "number";
    const item = this.#isEntry ? typer.item(body) : input.analysis.types.itemOfCopy(this.#rule);
    const isOwnValue = this.#isEntry
      ? role === "entry"
      : count === "many" && facts.shape(body) === "many" && !this.#rule.style.full && !this.#rule.type;
    const text = scope.types.print(count === "many" ? { kind: "array", item, full: false } : item);
    const value = isOwnValue ? scope.types.nameOfRule(source) : count === "maybe" ? `${text} | undefined` : text;
    return this.#conventions.of(id).canFail ? `${value} | ${this.#emitter.runtime("Fail")}` : value;
  }

  #wrappers(): ((inner: string) => string)[] {
    const emitter = this.#emitter;
    const { state } = emitter.scope;
    const { id, source, origin } = this.#rule;
    const { name, quiet } = this.#variant;
    const args = this.#arguments();
    const call = (helper: string, ...first: (string | number)[]): string =>
      `${emitter.runtime(helper)}(${state}, ${first.join(", ")}, ${args})`;
    const wrappers: ((inner: string) => string)[] = [];
    if (emitter.input.options.trace && !this.#isEntry && origin !== "skip") {
      wrappers.push(
        (inner) => `return ${call("traced", quote(source), String(this.#variant.want === "nothing"), inner)};`,
      );
    }
    if (emitter.facts.mutualCycle(id)) return wrappers;
    const cycle: readonly RuleId[] | undefined = emitter.facts.leftCycle(id);
    if (cycle) {
      const many = resultCount(this.#variant, { emitter }) === "many";
      const numbers = `seeds: ${emitter.table(`seeds ${cycle[0]} ${quiet}`)}, member: ${cycle.indexOf(id)}, outcomes: ${emitter.table(name)}`;
      const rule = emitter.once(
        `recursion ${name}`,
        "constants",
        constantCase(`${name} recursion`),
        (each) => `const ${each} = { ${numbers}, many: ${many} };`,
      );
      wrappers.push((inner) => `return ${call("leftRecursive", rule, inner)};`);
    } else if (this.#rule.memo) wrappers.push((inner) => `return ${call("memoised", emitter.table(name), inner)};`);
    else if (emitter.input.memoised.has(id)) {
      const indent = this.#conventions.of(id).takesIndent ? ", indent" : "";
      // How often an action on the context runs must not depend on where in the text it is.
      const mayForget = !(emitter.facts.traits(this.#rule.body) & CHANGES_CONTEXT);
      wrappers.push((inner) =>
        [
          `const last = ${emitter.runtime("lastOutcome")}(${state}, ${emitter.table(name, 2)});`,
          ...(mayForget ? [`if (${emitter.runtime("isFirstVisit")}(last, p)) return ${inner}(${args});`] : []),
          `if (!${emitter.runtime("isNewOutcome")}(last, p)) return ${call("recallOutcome", "last", inner)};`,
          `return ${emitter.runtime("keepOutcome")}(${state}, last, last.frontier, p, ${inner}(${args})${indent});`,
        ].join("\n"),
      );
    }
    return wrappers;
  }

  #body(body: PlannedExpression): string {
    const emitter = this.#emitter;
    const variant = this.#variant;
    const { id, origin } = this.#rule;
    const { state } = emitter.scope;
    const count = resultCount(variant, { emitter });
    const context = contextFor(variant, emitter, this.#conventions);
    const { out } = context;
    const remembers = origin === "skip" && this.#remembersSkip(body);
    if (remembers) {
      out.push(...pastOneSpace(body, context));
      out.push(...when(compare("p", "===", `${state}.skipFrom`), [{ kind: "return", value: `${state}.skipTo` }]));
    }
    const finish = (outcome: Outcome, inner: Context): void => {
      if (count === undefined) {
        if (remembers)
          inner.out.push(assign(`${state}.skipFrom`, "p"), assign(`${state}.skipTo`, positionOf(outcome.at)));
        return void inner.out.push({ kind: "return", value: positionOf(outcome.at) });
      }
      const isList = count === "many" || (this.#isEntry && emitter.facts.shape(body) === "none");
      const parts = outcome.parts.map((part) => (part.isSeed ? { ...part, owned: true } : part));
      const items = isList ? arrayOf(parts, emitter.typer.item(body), inner) : soleItem(outcome.parts);
      const value =
        isList && this.#isEntry && this.#rule.style.full
          ? `${emitter.runtime("makeList")}<${emitter.scope.types.print(emitter.typer.item(body))}>(${items})`
          : items;
      inner.out.push(assign(`${state}.pos`, positionOf(outcome.at)), { kind: "return", value });
    };
    const itemType =
      this.#isEntry || count !== "one"
        ? undefined
        : emitter.scope.types.print(emitter.input.analysis.types.itemOfCopy(this.#rule));
    matchThen(
      body,
      { at: { ...cursor("p"), justSkipped: this.#conventions.of(id).skipped }, names: new Map() },
      context,
      Object.assign(finish, { itemType }),
    );
    return functionBody(context).text;
  }

  /** Only one skip can use the state's memory, and it pays only where skipping is more than a run of one class. */
  #remembersSkip(body: PlannedExpression): boolean {
    const { facts, input } = this.#emitter;
    const isCostly = (rule: PlannedRule): boolean =>
      rule.origin === "skip" && findAll(rule.body, "repeat").length > 0 && this.#conventions.isPureSkip(rule.id);
    return (
      input.options.optimize && !facts.grammar.stream && [...facts.grammar.rules.values()].find(isCostly)?.body === body
    );
  }
}
