import { resultBuildersOf, descendants } from "../../model/walk.js";
import type { Plan } from "../../plan/plan.js";
import type { Writer } from "../../plan/printer/steps.js";
import { pascalCase } from "../../types/namer.js";
import { printBlock } from "../code/print.js";
import { freeNames, renumber } from "../code/renumber.js";
import { tidy } from "../code/tidy.js";
import { lineComments } from "../comments.js";
import type { Conventions } from "../conventions.js";
import { sourceLine, wordFor } from "../describe.js";
import type { Emitter } from "../emitter.js";
import { emitRules } from "../rules.js";
import type { Frame, PrinterModule } from "./frame.js";
import { entryKey, languageFields } from "./language.js";
import { object, strings } from "./notation.js";
import { emitSearch } from "./search/search.js";
import { emitStep } from "./steps.js";
import { PrinterTable } from "./table.js";

/** No table has this many levels, so it stands for no operator at all. */
const NO_OPERATOR = 9999;

/** Declares the printer's functions and tables. Returns the names of the constants for `print` and for `reprint`. */
export function emitPrinter(
  plan: NonNullable<Plan["printer"]>,
  emitter: Emitter,
  conventions: Conventions,
): { printer: string; outlines: string } {
  const { scope, input } = emitter;
  const table = new PrinterTable(emitter, conventions);
  const functions = new Map<Writer, string>();
  const functionFor = (writer: Writer): string => {
    const name = functions.get(writer) ?? scope.namer.topLevel(nameOf(writer, emitter));
    functions.set(writer, name);
    return name;
  };
  const entries = [...plan.entries].map(([id, writer]) => `${entryKey(id)}: ${functionFor(writer)}`);
  for (const [writer, name] of functions) declareFunction(writer, name, { emitter, plan, table, functionFor });

  const rules = [...input.analysis.grammar.rules.values()];
  const tags = rules
    .flatMap(({ body }) => descendants(body).flatMap(resultBuildersOf))
    .flatMap(({ result }) => (result.kind === "record" ? (result.tag?.field ?? []) : []));
  const fields = object({
    state: scope.state,
    entries: `{ ${entries.join(", ")} }`,
    skip: table.skip(),
    tokens: table.declare(),
    tagFields: strings(new Set(tags)),
    takesResults: rules.some(({ style }) => style.full),
    search: (plan.doubts.length > 0 || input.options.alwaysSearch) && emitSearch(emitter, conventions),
    ...languageFields(emitter),
  });
  const printer = emitter.once(
    "printer",
    "state",
    "PRINTER",
    (name) => `const ${name}: ${scope.local("CompiledPrinter")} = ${fields};`,
  );

  const { copy, copyConventions } = table;
  const starts = [...plan.outlines].map(
    ([id, rule]) => `${entryKey(id)}: ${copyConventions.functionFor({ rule, want: "value", quiet: true })}`,
  );
  const comment = copyConventions.functionFor({ rule: plan.comment, want: "nothing", quiet: true });
  const outliner = object({ entries: `{ ${starts.join(", ")} }`, comment });
  const outlines = emitter.once(
    "outlines",
    "state",
    "OUTLINER",
    (name) => `const ${name}: ${scope.local("Outliner")} = ${outliner};`,
  );
  emitRules(copy, copyConventions);
  return { printer, outlines };
}

function nameOf({ supply, rule, part, field }: Writer, emitter: Emitter): string {
  const stem = emitter.scope.stemOf(emitter.input.analysis.facts.rule(rule).source);
  const own = part ? pascalCase(field ?? wordFor(part, emitter) ?? "part") : "";
  const [prefix, suffix] = {
    value: ["", ""],
    items: ["", "Items"],
    characters: ["", "Characters"],
    any: ["Any", ""],
    none: ["Empty", ""],
  }[supply];
  return `print${prefix}${stem}${own === stem ? "Record" : own}${suffix}`;
}

function declareFunction(writer: Writer, name: string, module: PrinterModule): void {
  const { scope, declarations, input } = module.emitter;
  const { supply, part, rule } = writer;
  const names = scope.namer.forFunction();
  const [out, before, after] = ["out", "before", "after"].map(names.fresh) as [string, string, string];
  const value = supply === "value" ? names.fresh("value") : "undefined";
  const cursor =
    supply === "items" || supply === "characters"
      ? { of: names.fresh(supply === "items" ? "items" : "string"), at: names.fresh("at") }
      : undefined;
  const done = { kind: "return", value: cursor?.at ?? "true" } as const;
  const frame: Frame = {
    module,
    names,
    parameters: { out, before, after },
    value,
    supply: cursor,
    fields: new Map(),
    lists: new Map(),
    known: new Set(),
    fail: { kind: "return", value: cursor ? "-1" : "false" },
    done,
  };
  const body = tidy([...emitStep(writer.body, frame), done]);
  const used = freeNames(body);
  const hasLevels = writer.isOperator || used.has(before) || used.has(after);
  const parameters = [
    [out, `: ${scope.local("PrintOutput")}`],
    ...(supply === "value" ? [[value, ": unknown"]] : []),
    ...(cursor
      ? [
          [cursor.of, supply === "items" ? ": readonly unknown[]" : ": string"],
          [cursor.at, ": number"],
        ]
      : []),
    ...(hasLevels
      ? [
          [before, ` = ${NO_OPERATOR}`],
          [after, ` = ${NO_OPERATOR}`],
        ]
      : []),
  ].map(([parameter = "", rest]) => `${used.has(parameter) ? "" : "_"}${parameter}${rest}`);
  const comment = part ? sourceLine(part.span) : `The rule \`${input.analysis.facts.rule(rule).title}\`.`;
  const text = `${lineComments(comment)}\nfunction ${name}(${parameters.join(", ")}): ${cursor ? "number" : "boolean"} {\n${printBlock(renumber(body, names))}\n}`;
  declarations.add({ section: "printing", name, text });
}
