import { charClass } from "../model/char-class.js";
import type { SourceExpression, RuleId, Skip } from "../model/expression.js";
import type { SourceRule } from "../model/grammar.js";
import type { Choice, Definition } from "../syntax/descant.js";
import { spellingOf } from "../syntax/spelling.js";
import { LimitExceeded, type Report } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { abridge, type Span } from "../text/source.js";
import { declarationsIn } from "../text/typescript.js";
import { lowerRule, type RuleIdentity } from "./definitions.js";
import { lowerChoice } from "./expressions.js";
import { withoutHints } from "./layout-hints.js";
import { Lookup, nameSpanOf, type Target } from "./lookup.js";
import { soleWord, spanAt, styleAt, type Argument, type Resolver, type Site } from "./site.js";
import { withoutNeedlessCopies, withSkip } from "./skipping.js";
import type { Unit, Units } from "./units.js";

/** A definition, the key of an argument, or undefined for the directives. */
export type User = Definition | number | undefined;

/** Lowers each rule once for each list of arguments that it is used with, and keeps track of who uses whom. */
export class RuleTable implements Resolver {
  readonly report: Report;
  readonly lookup: Lookup;
  /** The definitions that each one refers to; those of directives are under `undefined`. */
  readonly uses = new Map<User, Set<User>>();
  readonly spreads: { readonly definition: Definition; readonly span: Span }[] = [];
  readonly #root: Unit;
  readonly #rules = new Map<RuleId, SourceRule | undefined>();
  readonly #idsByKey = new Map<string, RuleId>();
  readonly #keys = new Map<string, number>();
  readonly #copies = new Set<RuleId>();
  readonly #pending: (() => SourceRule)[] = [];
  readonly #declaredInCode: ReadonlySet<string>;
  #lastId = 0;
  #expressions = 0;

  constructor(root: Unit, units: Units, report: Report) {
    this.report = report;
    this.lookup = new Lookup(units, report);
    this.#root = root;
    const code = units.all.flatMap(({ module: { file, declarations } }) =>
      declarations.flatMap((each) =>
        each.kind === "Code" ? file.text.slice(each.code.span.start + 1, each.code.span.end - 1) : [],
      ),
    );
    this.#declaredInCode = declarationsIn(code.join("\n"));
  }

  /** Lowers all that has been asked for so far, and returns every rule. */
  finish(): Map<RuleId, SourceRule> {
    for (const lower of this.#pending) {
      const rule = lower();
      this.#rules.set(rule.id, rule);
    }
    this.#pending.length = 0;
    return withoutNeedlessCopies(new Map([...this.#rules].flatMap(([id, rule]) => (rule ? [[id, rule]] : []))));
  }

  instantiate(target: Target, args: readonly Argument[], name: string): RuleId {
    const { definition, unit } = target;
    const key = `${unit.id} ${definition.span.start} ${args.map((argument) => argument.key).join()}`;
    const own = unit === this.#root;
    const written = args
      .map(({ expression, site }) => abridge(withoutHints(spellingOf(spanAt(site, expression))), 20))
      .join(", ");
    const qualifiedName = own ? definition.name.text : name;
    const title = args.length > 0 ? `${qualifiedName}<${written}>` : qualifiedName;
    return this.#add(key, { qualifiedName, title }, nameSpanOf(target), (identity) =>
      lowerRule(identity, target, args, own, this),
    );
  }

  skipOf(expression: Choice | undefined, site: Site): Skip {
    if (soleWord(expression) === "none" && !site.args.has("none")) return undefined;
    const span = expression ? spanAt(site, expression) : { file: site.unit.module.file, start: 0, end: 0 };
    const keys = [...site.args.values()].map((argument) => argument.key).join();
    const key = expression ? `skip ${site.unit.id} ${keys} ${spellingOf(span)}` : "skip";
    // A skip that is shared is still a use by each rule that states it.
    if (expression && site.definition && this.#idsByKey.has(key)) lowerChoice(expression, site);
    return this.#add(key, { qualifiedName: "%skip", title: "%skip" }, span, (identity) => {
      const one: SourceExpression = expression
        ? lowerChoice(expression, site, { scopes: true })
        : { kind: "chars", span, class: charClass("[ \\t\\r\\n]"), min: 1, max: 1 };
      const body: SourceExpression = { kind: "repeat", span, body: one, min: 0, max: Infinity };
      const plain = { instance: false, memo: false, skip: undefined, style: styleAt(site) };
      return { ...plain, ...identity, name: "skip", origin: "skip", span, nameSpan: span, body };
    });
  }

  withSkip(node: SourceExpression, skip: Skip): SourceExpression {
    return withSkip(node, skip, (source) => {
      // The innermost `@skipping` counts.
      if (this.#copies.has(source)) return source;
      const title = `${source} skipping ${skip ?? "none"}`;
      // The source was asked for first, so it is lowered first.
      const id = this.#add(title, { qualifiedName: source, title }, node.span, ({ id }) => {
        const rule = this.#rules.get(source);
        if (!rule) throw new Error(`internal error: ${source} is not lowered`);
        return { ...rule, id, role: "skipping", body: this.withSkip(rule.body, skip) };
      });
      this.#copies.add(id);
      return id;
    });
  }

  noteUse(site: Site, { definition }: Target, spreadAt?: Span): void {
    this.#addUse(site, definition);
    if (spreadAt) this.spreads.push({ definition, span: spreadAt });
  }

  noteArgument(site: Site, { key }: Argument): void {
    this.#addUse(site, key);
  }

  #addUse({ definition, argument }: Site, used: User): void {
    for (const user of [definition, argument ?? definition])
      this.uses.set(user, (this.uses.get(user) ?? new Set<User>()).add(used));
  }

  declaresInCode(name: string): boolean {
    return this.#declaredInCode.has(name);
  }

  keyFor(text: string): number {
    const key = this.#keys.get(text) ?? this.#keys.size;
    this.#keys.set(text, key);
    return key;
  }

  nextId(): number {
    return ++this.#lastId;
  }

  countExpression(span: Span): void {
    if (++this.#expressions <= LIMITS.expressions) return;
    const message = `the grammar grows past ${LIMITS.expressions} expressions here`;
    throw new LimitExceeded({ code: "limit", span, message, fix: "call rules instead of spreading or passing them" });
  }

  #add(
    key: string,
    names: Pick<RuleIdentity, "qualifiedName" | "title">,
    span: Span,
    lower: (identity: RuleIdentity) => SourceRule,
  ): RuleId {
    const known = this.#idsByKey.get(key);
    if (known !== undefined) return known;
    if (this.#rules.size >= LIMITS.rules) {
      const message = `the grammar has more than ${LIMITS.rules} rules`;
      throw new LimitExceeded({ code: "limit", span, message, fix: "split it into several parsers" });
    }
    let id = names.title;
    for (let count = 2; this.#rules.has(id); count++) id = `${names.title}~${count}`;
    this.#idsByKey.set(key, id);
    this.#rules.set(id, undefined);
    this.#pending.push(() => lower({ ...names, id, role: "plain", source: id }));
    return id;
  }
}
