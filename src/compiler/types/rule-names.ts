import type { Analysis } from "../analysis/analysis.js";
import type { RuleId } from "../model/expression.js";
import { namedRules, type SourceRule } from "../model/grammar.js";
import { firstOfSameType, instanceFamilies, instanceNames } from "./instances.js";
import { pascalCase, type Namer } from "./namer.js";

/** A type that only stands for those of some rules. */
export interface Synonym {
  readonly name: string;
  readonly of: readonly string[];
  readonly exported: boolean;
}

export interface RuleNames {
  /** What the names of a rule's functions are made from. */
  readonly stems: ReadonlyMap<RuleId, string>;
  /** The name of the type of each rule's value. Instances with the same type share one. */
  readonly types: ReadonlyMap<RuleId, string>;
  /** The rules that declare those types, with whether each is exported. */
  readonly declaring: ReadonlyMap<SourceRule, boolean>;
  readonly synonyms: readonly Synonym[];
}

/**
 * A rule's type is exported under the rule's own name. For a rule with parameters, that is the union of its instances.
 * A grammar's own code may also call the second instance of `block` `Block2`.
 */
export function nameRules(analysis: Analysis, namer: Namer): RuleNames {
  const rules = namedRules(analysis.grammar);
  const families = instanceFamilies(analysis.grammar);
  const familyOf = new Map(families.flatMap((family) => family.map((rule) => [rule, family] as const)));
  const stems = new Map([
    ...rules.map(({ id }) => [id, pascalCase(id)] as const),
    ...families.flatMap((family) => [...instanceNames(family)]),
  ]);
  const types = new Map<RuleId, string>();
  const declaring = new Map<SourceRule, boolean>();

  // Exported names come first, so that none depends on the names that are made up below.
  const exported = new Map<SourceRule, string>();
  const numbered = new Map<SourceRule, string>();
  for (const rule of rules) {
    const family = familyOf.get(rule) ?? [rule];
    if (family[0] === rule) exported.set(rule, namer.type(pascalCase(rule.instance ? rule.name : rule.id)));
    if (family.length > 1) numbered.set(rule, namer.type(`${pascalCase(rule.name)}${family.indexOf(rule) + 1}`));
  }

  const sameAs = firstOfSameType(families, analysis);
  const isUniform = (family: readonly SourceRule[]): boolean =>
    family.every(({ id }) => (sameAs.get(id) ?? id) === family[0]?.id);
  for (const rule of rules) {
    const known = types.get(sameAs.get(rule.id) ?? rule.id);
    const own = isUniform(familyOf.get(rule) ?? [rule]) ? exported.get(rule) : undefined;
    const stem = stems.get(rule.id) ?? "";
    const madeUp = (): string => (stem === pascalCase(rule.name) ? (numbered.get(rule) ?? stem) : namer.topLevel(stem));
    types.set(rule.id, known ?? own ?? madeUp());
    if (known === undefined) declaring.set(rule, own !== undefined);
  }

  const typesOf = (some: readonly SourceRule[]): string[] => [
    ...new Set(some.map(({ id }) => types.get(id) ?? "unknown")),
  ];
  const synonyms = [
    ...[...exported].map(([rule, name]) => ({ name, of: typesOf(familyOf.get(rule) ?? [rule]), exported: true })),
    ...[...numbered].map(([rule, name]) => ({ name, of: typesOf([rule]), exported: false })),
  ];
  return { stems, types, declaring, synonyms: synonyms.filter(({ name, of }) => !of.includes(name)) };
}
