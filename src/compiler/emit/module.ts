import { basename, dirname } from "pathe";
import { RUNTIME_FORMAT } from "../../../runtime/core/state.js";
import type { Expectation, UserCode } from "../model/expression.js";
import { reachable } from "../model/graph.js";
import { referencesIn } from "./code/references.js";
import { editorFields } from "./editor.js";
import { parserHeader } from "./marker.js";
import type { Plan } from "../plan/plan.js";
import type { Span } from "../text/source.js";
import { mentionsIn, quote } from "../text/typescript.js";
import type { CodeKind } from "../types/inferred.js";
import { emitApi } from "./api.js";
import { Conventions } from "./conventions.js";
import { SECTIONS, type Declaration, type Section } from "./declarations.js";
import { Emitter, type EmitInput } from "./emitter.js";
import { exported, publicFunctions } from "../types/public-api.js";
import { moduleText, type ModuleParts } from "./module-text.js";
import { importsOf } from "./runtime-imports.js";
import { emitRules } from "./rules.js";
import { runtimeDeclaration, runtimeDeclarations, type RuntimeFeature } from "../embedded/runtime.js";
import { typeDeclarationText } from "./type-declarations.js";
import { hintFields } from "./hints.js";

export interface ModuleLocation {
  /** The path of the module, to which the imports in the user's code are made relative. */
  readonly output: string;
  /** What to import the runtime from, or each feature of it. Undefined puts it inside the module. */
  readonly runtime: string | ((feature: RuntimeFeature) => string) | undefined;
}

export interface EmittedModule {
  /** TypeScript, not yet formatted. */
  readonly text: string;
  /** The same before it is joined, from which the other targets are written. */
  readonly parts: ModuleParts;
  /** The actions and conditions, by the names of their functions. */
  readonly userCode: ReadonlyMap<string, UserCode>;
  /** A piece of the user's code as it stands in `text`. */
  readonly copyOf: (span: Span, kind: CodeKind) => string;
  /** Where each rule is named, by the names of its functions. */
  readonly ruleSpans: ReadonlyMap<string, Span>;
}

export function emitModule(input: EmitInput, plan: Plan, { output, runtime }: ModuleLocation): EmittedModule {
  const emitter = new Emitter(input);
  const conventions = new Conventions(emitter);
  const { scope, declarations } = emitter;
  const { grammar } = input.analysis;
  const editor = plan.editor && editorFields(plan.editor, emitter);
  emitApi(emitter, conventions, editor, plan.printer);
  emitRules(emitter, conventions);
  editor?.finish();
  emitState(emitter, plan);
  for (const each of scope.types.declarations()) {
    declarations.add({ section: "types", name: each.name, text: typeDeclarationText(each), root: each.exported });
  }

  const moved = (text: string, kind: CodeKind): string =>
    input.inferred.moveImports(text, kind, dirname(grammar.file.path), dirname(output));
  const copyOf = (span: Span, kind: CodeKind): string => moved(scope.userCode(span, kind), kind);
  const inOutput = (each: Declaration): Declaration => ({ ...each, text: moved(each.text, "statements") });
  const code = grammar.code.map((span) => copyOf(span, "statements").trim());
  const hasFullResults = [...grammar.rules.values()].some(({ style }) => style.full);
  const reexported = ["ParseError", ...(hasFullResults ? ["ParseResults"] : []), "ParseOptions", "ParseResult"];
  // The user's own code may export that name.
  if (scope.local("createLocator") === "createLocator") reexported.push("createLocator");
  if (grammar.printer) reexported.push("PrintError", "PrintOptions");
  const mentionedByUser = [...code.flatMap((text) => [...mentionsIn(text)])].filter((name) => /^\p{Lu}/u.test(name));
  const needed = declarations.needed([
    ...mentionedByUser.filter((name) => !runtimeDeclarations().has(name)),
    ...reexported.map((name) => scope.local(name)),
  ]);
  const imported = [...runtimeDeclarations().values()].filter(({ name }) => needed.names.has(scope.local(name)));

  const inSections = (sections: readonly Section[]): Declaration[] =>
    sections.flatMap((section) => needed.declarations.filter((each) => each.section === section)).map(inOutput);
  const local = (name: string): string => scope.local(name);
  const sourceOf = typeof runtime === "string" ? () => runtime : runtime;
  const parts: ModuleParts = {
    header: parserHeader(basename(grammar.file.path), grammar.untypedFiles.size > 0),
    uses: imported,
    imports: sourceOf && importsOf(imported, sourceOf, scope),
    reexported: reexported.map(runtimeDeclaration),
    code,
    types: inSections(["types"]),
    functions: inSections(SECTIONS.slice(1, -2)),
    constants: stateEarly(inSections(SECTIONS.slice(-2)), scope.state),
    signatures: publicFunctions(input.analysis, scope).map(({ name, doc, signature }) =>
      inOutput({
        section: "api",
        name: local(name),
        text: `/** ${doc} */\n${exported(name, (each) => `declare function ${each}${signature};`, scope)}`,
        root: true,
      }),
    ),
    local,
  };
  return { text: moduleText(parts, "ts"), parts, copyOf, userCode: emitter.userCode, ruleSpans: emitter.ruleSpans };
}

/** The state is made as soon as it can be, since that checks the runtime's format, and other constants call the runtime. */
function stateEarly(constants: readonly Declaration[], state: string): Declaration[] {
  const byName = new Map(constants.map((each) => [each.name, each]));
  const early = reachable([state], (name) => {
    const constant = byName.get(name);
    return constant ? (constant.uses ?? referencesIn(constant.text)) : [];
  });
  return constants.toSorted((a, b) => Number(early.has(b.name)) - Number(early.has(a.name)));
}

function emitState({ scope, declarations, expectations }: Emitter, { hidden, silentPairs, hints }: Plan): void {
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
    ...hintFields(hints, scope),
  ];
  const text = `const ${scope.state} = /* @__PURE__ */ ${scope.local("createState")}({\n${fields.join(",\n")} });`;
  declarations.add({ section: "state", name: scope.state, text });
}
