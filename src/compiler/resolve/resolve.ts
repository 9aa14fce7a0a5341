import type { RuleId } from "../model/expression.js";
import { isAllowed, type SourceGrammar, type GrammarTest } from "../model/grammar.js";
import { reachable } from "../model/graph.js";
import type { Directive, Reference } from "../syntax/descant.js";
import { decodeLiteral } from "../syntax/literal.js";
import { standardLibrary, type Module } from "../syntax/load.js";
import { spanIn } from "../syntax/read.js";
import { wordsIn } from "../syntax/unread.js";
import { SEVERITIES, type Report } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { reportRecursiveSpread } from "./calls.js";
import type { Target } from "./lookup.js";
import { reportOtherNotation } from "./other-notation.js";
import { RuleTable, type User } from "./rule-table.js";
import { Units, type Unit } from "./units.js";

const WARNINGS = Object.entries(SEVERITIES).flatMap(([code, severity]) => (severity === "warning" ? [code] : []));

/** Turns files as they are written into one grammar of plain rules. */
export function resolveGrammar(module: Module, report: Report): SourceGrammar {
  const units = new Units(report);
  const root = units.of(module, []);
  const table = new RuleTable(root, units, report);
  const { file } = module;

  const own = [...root.definitions.values()];
  const plain = own.filter((definition) => definition.parameters.length === 0);
  for (const definition of plain) table.instantiate({ definition, unit: root }, [], definition.name.text);
  const entries = entriesOf(root, table, new Set());
  if (entries.length === 0 && own.length === 0 && units.all.every((each) => each.module.unread.length === 0)) {
    report("syntax", { file, start: 0, end: 0 }, "this grammar has no rule", "write one, such as `word = [a-z]+ ;`");
  }
  const entryIds = entries.map(({ target, name }) => table.instantiate(target, [], name));
  const tests = directives(module, "Test").flatMap((test) => lowerTest(test, root, table) ?? []);
  const rules = table.finish();

  const usesOf = (user: User): Iterable<User> => table.uses.get(user) ?? [];
  const unreadWords = wordsIn(units.all.flatMap((each) => each.module.unread));
  const mayBeUsed = own.filter(({ name }) => unreadWords.has(name.text.replace(/^.*\./, "")));
  const used = reachable(
    [...entries.map(({ target }) => target.definition), ...usesOf(undefined), ...mayBeUsed],
    usesOf,
  );
  for (const { definition, span } of table.spreads) {
    if (table.uses.get(definition)?.has(definition)) reportRecursiveSpread(definition, span, report);
  }

  const modules = [...new Set([...units.all.map((unit) => unit.module).filter((each) => each !== module), module])];
  const allowed = modules.flatMap((each) => allowedIn(each, report));
  for (const each of modules.filter((one) => one !== standardLibrary())) {
    reportOtherNotation(each, (code, span, message, fix) => {
      if (!isAllowed(allowed, code, span)) report(code, span, message, fix);
    });
  }
  const setting = (name: string, of = module): Span | undefined =>
    directives(of, "Setting").flatMap((each) => (each.name.text === name ? [spanIn(of.file, each)] : []))[0];
  return {
    file,
    rules,
    entries: [...new Set(entryIds)],
    code: modules.flatMap((each) =>
      directives(each, "Code").map(({ code: { span } }) => ({
        file: each.file,
        start: span.start + 1,
        end: span.end - 1,
      })),
    ),
    contextType: modules
      .flatMap((each) => directives(each, "Context").map(({ type }) => spanIn(each.file, type)))
      .at(-1),
    locals: localsOf(modules, report),
    untypedFiles: new Set(modules.filter((each) => setting("untyped", each)).map((each) => each.file)),
    codeUnits: modules.some((each) => setting("codeUnits", each)),
    precheckedFile: table.lookup.overridesStandard ? undefined : standardLibrary().file,
    printer: setting("printer"),
    stream: setting("stream"),
    editor: setting("editor"),
    tests,
    definitions: own.map((each) => ({ name: each.name.text, nameSpan: spanIn(file, each.name), used: used.has(each) })),
    allowed,
  };
}

function directives<K extends Directive["kind"]>(module: Module, kind: K): Extract<Directive, { kind: K }>[] {
  return module.declarations.filter(
    (declaration): declaration is Extract<Directive, { kind: K }> => declaration.kind === kind,
  );
}

function localsOf(modules: readonly Module[], report: Report): Span | undefined {
  const [first, ...others] = modules.flatMap((each) =>
    directives(each, "Setting").flatMap(({ name, argument }) =>
      name.text === "locals" && argument ? [spanIn(each.file, argument)] : [],
    ),
  );
  for (const span of others.filter(({ file }) => file !== first?.file))
    report("bad-directive", span, "an imported file has `%locals` too", "make one function return all of them");
  return first;
}

function findPlainRule(reference: Reference, unit: Unit, table: RuleTable): Target | undefined {
  const span = spanIn(unit.module.file, reference);
  const target = table.lookup.find(reference.text, unit, span);
  if (!target?.definition.parameters.length) return target;
  const fix = `define a rule that uses it, such as \`main = ${reference.text}<…> ;\``;
  table.report("bad-directive", span, `\`${reference.text}\` has parameters, so a parse cannot start at it`, fix);
  return undefined;
}

function entriesOf(unit: Unit, table: RuleTable, visited: Set<Unit>): { target: Target; name: string }[] {
  if (visited.has(unit)) return [];
  visited.add(unit);
  const all = [...unit.definitions.values()];
  const plain = all.filter((each) => each.parameters.length === 0).map((each) => each.name);
  const stated = directives(unit.module, "Start").flatMap(({ rules }) => (rules.length > 0 ? rules : plain));
  const references = stated.length > 0 ? stated : (plain.length > 0 ? plain : all.map((each) => each.name)).slice(0, 1);
  // A file of imports alone starts where they do.
  if (references.length === 0) return unit.imports.flatMap((each) => entriesOf(each.unit, table, visited));
  return references.flatMap((reference) => {
    const target = findPlainRule(reference, unit, table);
    return target ? [{ target, name: reference.text }] : [];
  });
}

function lowerTest(test: Extract<Directive, { kind: "Test" }>, root: Unit, table: RuleTable): GrammarTest | undefined {
  const { file } = root.module;
  const target = findPlainRule(test.rule, root, table);
  if (!target) return undefined;
  const rule: RuleId = table.instantiate(target, [], test.rule.text);
  const base = {
    span: spanIn(file, test),
    rule,
    input: decodeLiteral(test.input.text, spanIn(file, test.input), table.report),
  };
  if (!test.value) return { ...base, expected: { kind: test.fails ? "rejected" : "accepted" } };
  const span = spanIn(file, test.value);
  try {
    return { ...base, expected: { kind: "value", value: JSON.parse(textOf(span)) } };
  } catch {
    table.report("bad-directive", span, "this is not JSON", "put keys and strings in double quotes");
    return undefined;
  }
}

function allowedIn({ file, declarations }: Module, report: Report): { code: string; span: Span }[] {
  return declarations.flatMap((declaration) => {
    if (declaration.kind !== "Definition") return [];
    const codes = declaration.annotations.flatMap((annotation) =>
      annotation.kind === "Allow" ? annotation.codes : [],
    );
    for (const { value, start, end } of codes.filter(({ value }) => !WARNINGS.includes(value))) {
      const fix = didYouMean(value, WARNINGS) ?? `the warnings are ${WARNINGS.join(", ")}`;
      report("bad-arguments", { file, start, end }, `\`${value}\` is not a warning that can be silenced`, fix);
    }
    return codes.map(({ value }) => ({ code: value, span: spanIn(file, declaration) }));
  });
}
