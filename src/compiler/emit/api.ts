import type { PlannedFacts } from "../analysis/facts.js";
import { INDENTED_SKIP } from "../analysis/first-sets.js";
import { RECOVERS } from "../analysis/traits.js";
import type { RuleId } from "../model/expression.js";
import { descendants } from "../model/walk.js";
import { idInRole } from "../plan/lexical.js";
import type { Plan } from "../plan/plan.js";
import { editorTypes } from "../types/editor-api.js";
import type { EditorFields } from "./editor.js";
import { quote } from "../text/typescript.js";
import { entriesType, exported, publicFunctions } from "../types/public-api.js";
import type { Conventions } from "./conventions.js";
import type { Emitter } from "./emitter.js";
import { optionsWithLocals } from "./locals.js";
import { emitPrinter } from "./printer/printer.js";
import { searchFields } from "./search.js";

/** The field of an `ItemRule` that tells an empty item from one that consumed something. */
function firstTokenField(item: RuleId, emitter: Emitter, conventions: Conventions): string[] {
  const { facts, scope } = emitter;
  const { body } = facts.rule(item);
  const skips = facts.skipsBeforeFirstToken(body);
  const [skip] = skips;
  if (!facts.nullable(body)) return [];
  if (skips.length > 1) {
    return [
      `firstToken: (p: number): number => ${emitter.runtime("markedToken")}(${scope.state}, p, ${scope.state}.pos)`,
    ];
  }
  if (skip === undefined || skip === INDENTED_SKIP) return [];
  return [`firstToken: ${conventions.skipFunction(skip)}`];
}

/** Whether a loop can nest values, which `maxDepth` does not limit. */
function nestsWithoutLimit(facts: PlannedFacts): boolean {
  return [...facts.grammar.rules.values()].some(
    ({ id, body }) => facts.leftCycle(id) || descendants(body).some(({ kind }) => kind === "infix" || kind === "grow"),
  );
}

/** Declares the functions that the module exports, and the tables of entry rules behind them. */
export function emitApi(
  emitter: Emitter,
  conventions: Conventions,
  editor: EditorFields | undefined,
  printerPlan: Plan["printer"],
): void {
  const { facts, scope, input, declarations } = emitter;
  const { entries } = input.analysis.grammar;
  const { state } = scope;
  const call = (name: string, ...args: string[]): string => `${scope.local(name)}(${args.join(", ")})`;
  const matchField = (id: RuleId): string => `match: ${conventions.functionFor(conventions.entryVariant(id))}`;
  const skipField = (id: RuleId): string[] => {
    const { skip } = facts.rule(id);
    return skip === undefined ? [] : [`skip: ${conventions.skipFunction(skip)}`];
  };

  /** The expression for the entry that `options` asks for. */
  const table = (wanted: string, type: string, fields: (id: RuleId) => string[]): string => {
    const key = scope.startParameter;
    const all = scope.local("Entries");
    const annotation =
      type === "EditorRule"
        ? `: { [${key} in ${entries.map(quote).join(" | ")}]: ${scope.local(type)} }`
        : entries.length > 1
          ? `: { [${key} in keyof ${all}]: ${scope.local(type)}<${all}[${key}]> }`
          : "";
    const rows = entries.map((id) =>
      `[${quote(id)}]: { ${fields(idInRole(id, "entry")).join(", ")} }`.replace(/^\[("(?!__proto__")[^"]*")\]/, "$1"),
    );
    const name = emitter.once(
      wanted,
      "state",
      wanted,
      (each) => `const ${each}${annotation} = {\n${rows.join(",\n")} };`,
    );
    return call("chooseEntry", name, quote(entries[0] ?? ""), "options");
  };
  const recovers = entries.some((id) => facts.traits(facts.rule(idInRole(id, "entry")).body) & RECOVERS);
  const entry = table("ENTRIES", "EntryRule", (id) => [matchField(id), ...skipField(id)]);
  const search = table("SEARCHES", "SearchRule", (id) => searchFields(id, emitter, conventions));
  const editing = (): string => table("EDITORS", "EditorRule", (id) => editor?.of(id) ?? []);
  let tables: ReturnType<typeof emitPrinter> | undefined;
  const printing = (): ReturnType<typeof emitPrinter> =>
    (tables ??= printerPlan ? emitPrinter(printerPlan, emitter, conventions) : { printer: "", outlines: "" });
  const first = input.analysis.facts.rule(entries[0] ?? "").body;
  const options = (text = "text"): string => optionsWithLocals("options", text, emitter);
  const bodies: Record<string, () => string> = {
    parse: () => call("valueOrThrow", call("safeParse", "text", "options")),
    safeParse: () => call(recovers ? "runRecovering" : "runParser", state, entry, "text", options()),
    scan: () => call("scanText", state, search, "text", options()),
    transform: () => {
      const matches = call("scanText", state, search, "text", `{ ...${options()}, overlap: false }`);
      return call(
        "replaceMatches",
        "text",
        matches,
        "replace",
        ...(nestsWithoutLimit(facts) ? [scope.local("deepValueAsText")] : []),
      );
    },
    parseTree: () => call("parseSyntax", state, editing(), "text", "options"),
    complete: () => call("completeSyntax", state, editing(), "text", "offset", "options"),
    highlight: () => call("highlightSyntax", call("parseTree", "text", "options"), "text", editing()),
    nodeAt: () => call("syntaxPathTo", "tree", "offset"),
    walk: () => call("walkSyntax", "tree", "visitor"),
    print: () => call("printValue", printing().printer, "value", "options"),
    reprint: () => call("reprintValue", printing().printer, printing().outlines, "text", "value", "options"),
    parseStream: () => {
      const item = idInRole(entries[0] ?? "", "streamItem");
      const fields = [
        matchField(item),
        ...skipField(item),
        ...firstTokenField(item, emitter, conventions),
        `atLeastOne: ${first.kind === "repeat" && first.min > 0}`,
      ];
      return call("streamItems", state, `{ ${fields.join(", ")} }`, "chunks", options('""'));
    },
  };

  const entriesText = entriesType(input.analysis, scope);
  if (entriesText) {
    const text = `/** The result of each entry rule, by the name that the option \`start\` takes. */\n${entriesText}`;
    declarations.add({ section: "types", name: scope.local("Entries"), text, root: true });
  }
  for (const { name, text } of editorTypes(input.analysis, scope))
    declarations.add({ section: "types", name, text, root: true });
  for (const { name, doc, signature } of publicFunctions(input.analysis, scope)) {
    const text = `/** ${doc} */\n${exported(name, (local) => `function ${local}${signature} {\nreturn ${bodies[name]?.()};\n}`, scope)}`;
    declarations.add({ section: "api", name: scope.local(name), text, root: true });
  }
}
