import type { Analysis } from "../analysis/analysis.js";
import type { Type } from "../analysis/type.js";
import type { RuleId } from "../model/expression.js";
import type { SourceGrammar, SourceRule } from "../model/grammar.js";
import { pascalCase } from "./namer.js";

// An instance is one use of a rule with parameters, such as `block<item>`.

/** The instances of each rule that has any, in order. */
export function instanceFamilies({ rules }: SourceGrammar): SourceRule[][] {
  const families = new Map<string, SourceRule[]>();
  for (const rule of rules.values()) {
    if (!rule.instance || rule.role !== "plain") continue;
    const key = `${rule.span.start} ${rule.span.file.path}`;
    const family = families.get(key) ?? [];
    family.push(rule);
    families.set(key, family);
  }
  return [...families.values()];
}

const SIGNS = new Map(
  Object.entries({
    "->": "arrow",
    "=>": "arrow",
    ",": "comma",
    ";": "semicolon",
    ":": "colon",
    ".": "dot",
    "-": "dash",
    "+": "plus",
    "*": "star",
    "/": "slash",
    "=": "equals",
    "|": "bar",
    "(": "parenthesis",
    "[": "bracket",
    "{": "brace",
    "'": "apostrophe",
    '"': "quote",
  }),
);

/** The words in an instance's arguments. A literal of signs alone is spelt out. */
function wordsOf({ title, qualifiedName }: SourceRule): string[] {
  const words = title
    .slice(qualifiedName.length)
    .matchAll(/(["'`])([^\p{L}\d]+?)\1|(?<![`"'\p{L}\d]|\[[^\]]*)\p{L}[\p{L}\d]*|(?<=[`"'])(?!i\b)\p{L}[\p{L}\d]*/gu);
  return [...words].flatMap(([word, , signs]) =>
    signs === undefined
      ? word === "std"
        ? []
        : word
      : (signs.match(/[-=]>|./g) ?? []).flatMap((sign) => SIGNS.get(sign) ?? []),
  );
}

/** A name for each instance, such as `BlockOfItem`, with as few words as tell it from the others of its rule. */
export function instanceNames(family: readonly SourceRule[]): Map<RuleId, string> {
  const MOST_WORDS = 3;
  const words = family.map(wordsOf);
  const stem = (index: number, length: number): string => words[index]?.slice(0, length).map(pascalCase).join("") ?? "";
  const counts = new Map<string, number>();
  for (const index of family.keys()) {
    for (let length = 1; length <= MOST_WORDS; length++)
      counts.set(`${length} ${stem(index, length)}`, (counts.get(`${length} ${stem(index, length)}`) ?? 0) + 1);
  }
  return new Map(
    family.map(({ id, name }, index) => {
      let length = 1;
      while (length < MOST_WORDS && counts.get(`${length} ${stem(index, length)}`) !== 1) length++;
      const suffix = family.length > 1 && stem(index, length);
      return [id, `${pascalCase(name)}${suffix ? `Of${suffix}` : ""}`];
    }),
  );
}

/** For each instance, the first of its rule's that has the same type. Types recur, so all are taken to be equal until they differ. */
export function firstOfSameType(
  families: readonly (readonly SourceRule[])[],
  { types, facts }: Analysis,
): Map<RuleId, RuleId> {
  let first = new Map(families.flatMap((family) => family.map(({ id }) => [id, family[0]?.id ?? id] as const)));

  function describe(type: Type | undefined): unknown {
    if (!type) return null;
    switch (type.kind) {
      case "alias": {
        const alias = types.aliases.get(type.key);
        return alias?.role === "item" ? ["rule", first.get(alias.rule) ?? alias.rule] : type;
      }
      case "union":
        return [...new Set(type.members.map((member) => JSON.stringify(describe(member))))];
      case "array":
        return { ...type, item: describe(type.item) };
      case "record":
        return {
          fields: type.fields.map((field) => ({ ...field, type: describe(field.type) })),
          items: describe(type.items),
        };
      case "dict":
        return { value: describe(type.value), items: describe(type.items) };
      case "primitive":
      case "constant":
      case "action":
      case "written":
      case "part":
        return type;
    }
  }

  for (let classes = 0; ;) {
    const byDescription = new Map<string, RuleId>();
    first = new Map(
      families.flat().map(({ id, body, style }) => {
        const description = JSON.stringify([
          first.get(id),
          facts.shape(body),
          style.full,
          describe(types.definitionOfRule(id)),
        ]);
        if (!byDescription.has(description)) byDescription.set(description, id);
        return [id, byDescription.get(description) ?? id];
      }),
    );
    if (byDescription.size === classes) return first;
    classes = byDescription.size;
  }
}
