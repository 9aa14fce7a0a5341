import { contains, type SourceFile, type Span } from "../text/source.js";
import type { Expression, PlannedExpression, ResultStyle, RuleId, Skip, SourceExpression } from "./expression.js";

/**
 * Why a rule exists. `skipping` is a copy with the skip of a `@skipping`. The planner and the optimiser add the rest:
 * `lexical` is a copy that skips nothing, for use inside tokens; `key` is a copy that reads a dict's key;
 * `entry` only calls a rule at which a parse can start; `streamItem` is one round of the start rule, under `%stream`.
 * Under `%editor`, `tree` builds a syntax tree, and `probe` tells what it tries.
 * Under `%printer`, a `reader` matches one expression, for the printer to try on what it writes.
 */
export type Role = "plain" | "skipping" | "lexical" | "key" | "entry" | "streamItem" | "tree" | "probe" | "reader";

export interface Rule<E = Expression> {
  /** Unique in the grammar. It may be shown to people, but is never parsed. */
  readonly id: RuleId;
  readonly role: Role;
  /** The plain rule that this one was made from, and whose types it has. For a plain rule, itself. */
  readonly source: RuleId;
  /** As the user wrote it, without arguments or an import's prefix. */
  readonly name: string;
  /** As a call names it: `std.integer`, or `block` for each use of `block<item>`. */
  readonly qualifiedName: string;
  /** The qualified name with its arguments. Unlike the id, it need not be unique. */
  readonly title: string;
  /**
   * `own`: written in the compiled file. `imported`: in another, or in the standard library.
   * `skip`: made by the compiler from a skip expression.
   */
  readonly origin: "own" | "imported" | "skip";
  /** One use of a rule with parameters. */
  readonly instance: boolean;
  /** The whole definition, annotations included. */
  readonly span: Span;
  readonly nameSpan: Span;
  readonly doc?: string | undefined;
  /** The declared TypeScript type. */
  readonly type?: Span | undefined;
  /** What parse errors call it. */
  readonly label?: string | undefined;
  /** The function of `@print(…)`. */
  readonly print?: Span | undefined;
  /** The type of its `@highlight`. */
  readonly highlight?: string | undefined;
  /** Written with `@token` or `@combine`. */
  readonly isToken?: boolean;
  readonly memo: boolean;
  readonly skip: Skip;
  readonly style: ResultStyle;
  readonly body: E;
  /** Set by the optimiser: the rules that have been inlined into this one. */
  readonly inlined?: readonly RuleId[];
}

/** A `%test` line. */
export interface GrammarTest {
  readonly span: Span;
  readonly rule: RuleId;
  readonly input: string;
  readonly expected: { kind: "accepted" } | { kind: "rejected" } | { kind: "value"; value: unknown };
}

/** A grammar with its imports read, its names resolved and its parameters replaced. */
export interface Grammar<E = Expression> {
  readonly file: SourceFile;
  /** The file's own rules in their order, and all that they reach. */
  readonly rules: ReadonlyMap<RuleId, Rule<E>>;
  /** The first is the default. */
  readonly entries: readonly RuleId[];
  /** The contents of each `%code { … }`, imported files first. */
  readonly code: readonly Span[];
  readonly contextType?: Span | undefined;
  /** The name of the function that makes `$locals`. */
  readonly locals?: Span | undefined;
  /** The files with `%untyped`. */
  readonly untypedFiles: ReadonlySet<SourceFile>;
  /** `%codeUnits`: a class matches one UTF-16 unit. */
  readonly codeUnits: boolean;
  /** The standard library, whose TypeScript is known to be right, unless one of its rules is overridden. */
  readonly precheckedFile?: SourceFile | undefined;
  readonly printer?: Span | undefined;
  readonly stream?: Span | undefined;
  readonly editor?: Span | undefined;
  readonly tests: readonly GrammarTest[];
  /** The file's own definitions, with whether anything reached from an entry rule uses each. */
  readonly definitions: readonly { readonly name: string; readonly nameSpan: Span; readonly used: boolean }[];
  /** Warnings silenced by `@allow`, each within a rule's definition. */
  readonly allowed: readonly { readonly code: string; readonly span: Span }[];
}

export type SourceRule = Rule<SourceExpression>;
export type SourceGrammar = Grammar<SourceExpression>;
export type PlannedRule = Rule<PlannedExpression>;
export type PlannedGrammar = Grammar<PlannedExpression>;

export function ruleOf<E>(grammar: Pick<Grammar<E>, "rules">, id: RuleId): Rule<E> {
  const rule = grammar.rules.get(id);
  if (!rule) throw new Error(`internal error: no rule ${id}`);
  return rule;
}

/** Whether `@allow` silences the warning `code` at `span`. */
export function isAllowed(allowed: Grammar["allowed"], code: string, span: Span): boolean {
  return allowed.some((each) => each.code === code && contains(each.span, span));
}

export function mapRules<E>(grammar: Grammar<E>, change: (rule: Rule<E>) => NoInfer<E>): Grammar<E> {
  const rules = new Map([...grammar.rules].map(([id, rule]) => [id, { ...rule, body: change(rule) }]));
  return { ...grammar, rules };
}

/** What the start rule repeats, if the grammar has `%stream` and that rule is `item*` or `item+`. */
export function streamedItem(grammar: SourceGrammar): SourceExpression | undefined {
  const body = grammar.stream && grammar.rules.get(grammar.entries[0] ?? "")?.body;
  return body?.kind === "repeat" && body.min <= 1 && body.max === Infinity ? body.body : undefined;
}

/** The rules that someone wrote, without those that the compiler has made. */
export function namedRules<E>({ rules }: Pick<Grammar<E>, "rules">): Rule<E>[] {
  return [...rules.values()].filter(({ origin, role }) => origin !== "skip" && role === "plain");
}

/** The rules that a parse can start from. */
export function possibleEntries(grammar: Grammar): string[] {
  const { entries, tests } = grammar;
  const own = namedRules(grammar).filter(({ origin, instance }) => origin === "own" && !instance);
  return [...new Set([...entries, ...own.map(({ id }) => id), ...tests.map(({ rule }) => rule)])];
}

/** What trees and completions call a rule. */
export function nameInTree({ qualifiedName }: Pick<Rule, "qualifiedName">): string {
  return qualifiedName.replace(/^base\./, "");
}
