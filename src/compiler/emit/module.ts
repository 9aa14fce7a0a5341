import { basename } from "pathe";
import { RUNTIME_FORMAT } from "../../../runtime/core/state.js";
import type { Expectation, UserCode } from "../model/expression.js";
import { parserHeader } from "./marker.js";
import type { Plan } from "../plan/plan.js";
import { withImportsFrom } from "../text/relative-imports.js";
import type { Span } from "../text/source.js";
import { mentionsIn, quote, renameIn } from "../text/typescript.js";
import { emitApi } from "./api.js";
import { Conventions } from "./conventions.js";
import { SECTIONS } from "./declarations.js";
import { Emitter, type EmitInput } from "./emitter.js";
import type { ModuleScope } from "../types/module-scope.js";
import { emitRules } from "./rules.js";
import { runtimeClosure, runtimeDeclarations, type RuntimeDeclaration } from "../embedded/runtime.js";
import { typeDeclarationText } from "./type-declarations.js";

export interface ModuleLocation {
  /** The path of the module, to which the imports in `%code` are made relative. */
  readonly output: string;
  /** What to import the runtime from; undefined puts it inside the module. */
  readonly runtime: string | undefined;
  /** What to import the runtime of `print` from, if not from there too. */
  readonly printing?: string | undefined;
}

export interface EmittedModule {
  /** TypeScript, not yet formatted. */
  readonly text: string;
  /** The actions and conditions, by the names of their functions. */
  readonly userCode: ReadonlyMap<string, UserCode>;
  /** Where each rule is named, by the names of its functions. */
  readonly ruleSpans: ReadonlyMap<string, Span>;
}

export function emitModule(input: EmitInput, plan: Plan, { output, runtime, printing }: ModuleLocation): EmittedModule {
  const emitter = new Emitter(input);
  const conventions = new Conventions(emitter);
  const { scope, declarations } = emitter;
  const { grammar } = input.analysis;
  emitApi(emitter, conventions);
  emitRules(emitter, conventions);
  emitState(emitter, plan);
  for (const each of scope.types.declarations()) {
    declarations.add({ section: "types", name: each.name, text: typeDeclarationText(each), root: each.exported });
  }

  const code = grammar.code.map((span) => withImportsFrom(span, output).trim());
  const hasFullResults = [...grammar.rules.values()].some(({ style }) => style.full);
  const reexported = ["ParseError", ...(hasFullResults ? ["ParseResults"] : []), "ParseOptions", "ParseResult"];
  if (grammar.printer) reexported.push("PrintError", "PrintOptions");
  const mentionedByUser = [...code.flatMap((text) => [...mentionsIn(text)])].filter((name) => /^\p{Lu}/u.test(name));
  const needed = declarations.needed([
    ...mentionedByUser.filter((name) => !runtimeDeclarations().has(name)),
    ...reexported.map((name) => scope.local(name)),
  ]);
  const imported = [...runtimeDeclarations().values()].filter(({ name }) => needed.names.has(scope.local(name)));

  const parts = [parserHeader(basename(grammar.file.path))];
  if (runtime !== undefined) parts.push(...importsOf(imported, runtime, printing ?? runtime, scope));
  parts.push(...code, `export { ${reexported.map((name) => specifier(name, scope.local(name), name)).join(", ")} };`);
  const textsOf = (sections: readonly string[]): string[] =>
    sections.flatMap((section) =>
      needed.declarations.filter((each) => each.section === section).map(({ text }) => text),
    );
  parts.push(...textsOf(SECTIONS.slice(0, -2)));
  if (runtime === undefined) {
    const rename = (name: string): string => (runtimeDeclarations().has(name) ? scope.local(name) : name);
    const inlined = runtimeClosure(imported.map(({ name }) => name)).map(({ text }) =>
      renameIn(text.replace(/^export /m, ""), rename),
    );
    parts.push("// The parts of Descant's runtime that this parser uses.", ...inlined);
  }
  parts.push(...textsOf(SECTIONS.slice(-2)));
  return { text: `${parts.join("\n\n")}\n`, userCode: emitter.userCode, ruleSpans: emitter.ruleSpans };
}

/** What a parser calls for every token. Engines inline a constant of the module itself more cheaply than an import. */
const HOT = new Set([
  "FAIL",
  "fail",
  "peekStream",
  "noteReach",
  "detach",
  "matchRegex",
  "startsWithFolded",
  "numberIn",
  "putEntry",
  "keyIn",
  "makeRecord",
  "packRecord",
  "makeList",
  "operatorBase",
  "pushOperator",
  "afterCodePoint",
  "afterLineEnd",
]);

function specifier(name: string, from: string, to: string): string {
  return `${runtimeDeclarations().get(name)?.isType ? "type " : ""}${from === to ? from : `${from} as ${to}`}`;
}

function importsOf(
  used: readonly RuntimeDeclaration[],
  runtime: string,
  printing: string,
  scope: ModuleScope,
): string[] {
  const sorted = used.toSorted((a, b) => Number(a.isType) - Number(b.isType) || (a.name < b.name ? -1 : 1));
  const namespace = scope.namer.topLevel("runtime");
  const importFrom = (source: string): string[] => {
    const named = sorted.filter(({ name, prints }) => !HOT.has(name) && (prints ? printing : runtime) === source);
    const specifiers = named.map(({ name }) => specifier(name, name, scope.local(name)));
    return named.length > 0 ? [`import { ${specifiers.join(", ")} } from ${quote(source)};`] : [];
  };
  const hot = sorted
    .filter(({ name }) => HOT.has(name))
    .map(
      ({ name }) =>
        `const ${scope.local(name)}${name === "FAIL" ? `: typeof ${namespace}.FAIL` : ""} = ${namespace}.${name};`,
    );
  const imports = [...new Set([runtime, printing])].flatMap(importFrom).join("\n");
  if (hot.length === 0) return [imports];
  return [
    `${imports}\nimport * as ${namespace} from ${quote(runtime)};`,
    `// Engines inline these more cheaply than imports.\n${hot.join("\n")}`,
  ];
}

function emitState({ scope, declarations, expectations }: Emitter, { hidden, silentPairs }: Plan): void {
  const item = ({ text, weak, message }: Expectation): string =>
    weak || message ? `{ ${weak ? "weak" : "message"}: ${quote(text)} }` : quote(text);
  const list = (texts: readonly string[]): string => `[${texts.map(quote).join(", ")}]`;
  const expected = [...expectations.values()].map(
    ({ id, items }) => `/* ${id} */ [${items.map(item).sort().join(", ")}]`,
  );
  const recorded = new Set([...expectations.values()].flatMap(({ items }) => items.map(({ text }) => text)));
  const labels = [...hidden].filter(([label]) => recorded.has(label)).map(([label, parts]) => list([label, ...parts]));
  const fields = [
    `format: ${RUNTIME_FORMAT}`,
    `expected: [\n${expected.join(",\n")}]`,
    ...(labels.length > 0 ? [`labels: [${labels.join(", ")}]`] : []),
    ...(silentPairs.length > 0
      ? [`pairs: [${silentPairs.map(({ open, close }) => list([open, close])).join(", ")}]`]
      : []),
  ];
  const text = `const ${scope.state} = /* @__PURE__ */ ${scope.local("createState")}({\n${fields.join(",\n")} });`;
  declarations.add({ section: "state", name: scope.state, text });
}
