import type { ResultStyle, RuleId, Skip, SourceExpression } from "../model/expression.js";
import type { Choice, Definition, Primary } from "../syntax/descant.js";
import { spanIn } from "../syntax/read.js";
import type { Report } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Lookup, Target } from "./lookup.js";
import type { Unit } from "./units.js";

/** An expression passed to a rule with parameters, with the site where it was written. */
export interface Argument {
  readonly expression: Choice;
  readonly site: Site;
  /** Equal for arguments that mean the same. */
  readonly key: number;
  /** The written arguments that this one is built from; meeting one of them again means endless expansion. */
  readonly ancestry: ReadonlySet<Choice>;
}

/** What lowering needs from the resolver of the whole grammar. */
export interface Resolver {
  readonly report: Report;
  readonly lookup: Lookup;
  /** The rule for `target` with these arguments; it is lowered later. */
  instantiate(target: Target, args: readonly Argument[], name: string): RuleId;
  skipOf(expression: Choice | undefined, site: Site): Skip;
  /** `node` with `skip` in place of the files' own, in the rules that it calls too. */
  withSkip(node: SourceExpression, skip: Skip): SourceExpression;
  /** Notes that the definition at `site` refers to `target`. */
  noteUse(site: Site, target: Target, spreadAt?: Span): void;
  /** Notes that it passes `argument`, which is lowered only once however many definitions do. */
  noteArgument(site: Site, argument: Argument): void;
  /** Whether `%code` may declare this name. */
  declaresInCode(name: string): boolean;
  /** Interns a text: equal texts get the same number. */
  keyFor(text: string): number;
  nextId(): number;
  countExpression(span: Span): void;
}

/** Where an expression is written: all the context that is needed to lower it (turn its syntax into the model). */
export interface Site {
  readonly resolver: Resolver;
  readonly unit: Unit;
  /** Undefined in a directive. */
  readonly definition: Definition | undefined;
  /** The key of the argument that this is in. */
  readonly argument?: number;
  readonly args: ReadonlyMap<string, Argument>;
  readonly skip: Skip;
  /** Whether `skip` is that of a `@skip`. */
  readonly isOwnSkip: boolean;
  /** The names bound so far. Lowering adds to it from left to right. */
  readonly names: Set<string>;
  /** Directly inside `@token`, where `~` would do nothing. */
  readonly inToken: boolean;
  /** The rules that are being spread here, outermost first. */
  readonly spreading: readonly Definition[];
  readonly depth: number;
}

export function spanAt(site: Site, node: { readonly span: { start: number; end: number } }): Span {
  return spanIn(site.unit.module.file, node);
}

export function styleAt({ unit }: Site): ResultStyle {
  return { full: unit.settings.full, spans: unit.settings.spans };
}

/** A site whose new names do not reach `site`. */
export function inner(site: Site): Site {
  return { ...site, names: new Set(site.names) };
}

/** The one primary that `choice` consists of, if it is no more than that. */
export function solePrimary(choice: Choice | undefined): Primary | undefined {
  const [alternative, ...others] = choice?.alternatives ?? [];
  const [element, ...rest] = alternative?.elements ?? [];
  const alone = others.length === 0 && rest.length === 0 && !alternative?.ending;
  return alone && element?.kind === "Suffixed" && element.suffixes.length === 0 ? element.body : undefined;
}

/** The word that `choice` consists of, as in `all` or `none`. */
export function soleWord(choice: Choice | undefined): string | undefined {
  const primary = solePrimary(choice);
  return primary?.kind === "Call" && primary.arguments.length === 0 ? primary.name.text : undefined;
}
