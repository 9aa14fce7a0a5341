import type { Analysis } from "../../analysis/analysis.js";
import { ts, type TypeScript } from "../../libraries/typescript.js";
import type { Problem } from "../../text/diagnostic.js";
import { mentionsIn } from "../../text/typescript.js";
import { NOTHING_INFERRED, type InferredTypes } from "../inferred.js";
import { ModuleScope } from "../module-scope.js";
import { probeName, writeProbe, type Probe } from "./probe.js";
import { scheduleActions } from "./schedule.js";

export interface Inference {
  readonly inferred: InferredTypes;
  readonly problems: readonly Problem[];
}

/** TypeScript's codes for something that is never read. */
const UNUSED = new Set([6133, 6138, 6198]);

/** Checks one grammar in rounds. Each writes a probe with the results known so far, and reads more from it. */
export class GrammarCheck {
  readonly analysis: Analysis;
  /** Where the probe pretends to be. */
  readonly path: string;
  readonly #results = new Map<number, string>();
  readonly #scope: ModuleScope;
  readonly #runtime: string;
  readonly #rounds: number[][];
  readonly #cyclic: ReadonlySet<number>;
  readonly #problems: Problem[] = [];
  #probe: Probe = { text: "", regions: [] };

  constructor(analysis: Analysis, path: string, runtime: string) {
    const { rounds, cyclic } = scheduleActions(analysis);
    this.analysis = analysis;
    this.path = path;
    this.#scope = new ModuleScope(analysis, { ...NOTHING_INFERRED, results: this.#results });
    this.#runtime = runtime;
    this.#rounds = rounds.map((round) => [...round]);
    this.#cyclic = cyclic;
    for (const id of rounds.flat()) this.#results.set(id, "any");
  }

  get hasWork(): boolean {
    return this.#rounds.length > 0;
  }

  /** An action in a cycle stands for `any` meanwhile: if its result then shows no `any`, it does not depend on itself. */
  writeRound(): string {
    const inferring = new Set(this.#rounds[0]);
    for (const id of inferring) if (!this.#cyclic.has(id)) this.#results.set(id, `ReturnType<typeof ${probeName(id)}>`);
    this.#probe = writeProbe(this.analysis, this.#scope, this.#runtime, inferring);
    return this.#probe.text;
  }

  readRound(program: TypeScript.Program): void {
    const round = this.#rounds.shift() ?? [];
    const functions = program.getSourceFile(this.path)?.statements.filter(ts.isFunctionDeclaration) ?? [];
    const byName = new Map(functions.map((each) => [each.name?.text, each]));
    const checker = program.getTypeChecker();
    const results = new Map(round.map((id) => [id, this.#infer(id, byName.get(probeName(id)), checker)]));
    const stuck = round.filter((id) => this.#cyclic.has(id) && results.get(id)?.dependsOnAny);
    // TypeScript may copy a parameter's annotation, in which another action of this round is still a placeholder.
    const resolved = (text: string): string =>
      text.replace(
        /ReturnType<typeof \$code(\d+)>/g,
        (_all, id) => `(${resolved(results.get(Number(id))?.text ?? "unknown")})`,
      );
    for (const [id, { text }] of results) if (!stuck.includes(id)) this.#results.set(id, resolved(text));
    if (stuck.length === 0) return;
    if (stuck.length < round.length) this.#rounds.unshift(stuck);
    else for (const id of stuck) this.#reportCycle(id);
  }

  #infer(
    id: number,
    declaration: TypeScript.FunctionDeclaration | undefined,
    checker: TypeScript.TypeChecker,
  ): { text: string; dependsOnAny: boolean } {
    const signature = declaration && checker.getSignatureFromDeclaration(declaration);
    if (!signature) return { text: "unknown", dependsOnAny: false };
    const type = signature.getReturnType();
    const flags =
      ts.TypeFormatFlags.NoTruncation |
      ts.TypeFormatFlags.UseFullyQualifiedType |
      ts.TypeFormatFlags.UseStructuralFallback |
      ts.TypeFormatFlags.WriteClassExpressionAsTypeLiteral;
    const printed = type.flags & ts.TypeFlags.Void ? "void" : checker.typeToString(type, declaration, flags);
    const isAny = /"(?:[^"\\]|\\.)*"|(?<![\w$.])any(?![\w$]|\??:)/g;
    const text = printed.replace(isAny, (found) => (found === "any" ? "unknown" : found));
    // An alias that holds `any` is printed by its name, which hides it.
    const tainted = this.#cyclic.has(id) ? this.#namesHoldingAny() : new Set<string>();
    return { text, dependsOnAny: text !== printed || [...mentionsIn(printed)].some((name) => tainted.has(name)) };
  }

  #namesHoldingAny(): Set<string> {
    const declarations = this.#scope.types
      .declarations()
      .map(({ name, definition }) => ({ name, mentions: mentionsIn(definition) }));
    const tainted = new Set(["any"]);
    for (const found of tainted)
      for (const { name, mentions } of declarations) if (mentions.has(found)) tainted.add(name);
    return tainted;
  }

  #reportCycle(id: number): void {
    const { types, facts } = this.analysis;
    const signature = types.signatures.get(id);
    if (!signature) return;
    const { name, nameSpan, type } = facts.rule(signature.rule);
    const message = `the type of \`${name}\` cannot be inferred, because the result of an action in it depends on itself`;
    const fix = type
      ? "move that part into a rule of its own, and declare its type"
      : `declare it, as in \`${name}: MyType = …\``;
    this.#problems.push({ code: "type", span: nameSpan, message, fix });
  }

  finish(program: TypeScript.Program): Inference {
    const unusedParameters = new Map<number, Set<string>>();
    const file = program.getSourceFile(this.path);
    const syntactic = program.getSyntacticDiagnostics(file);
    const problems = [...this.#problems];
    for (const { code, start = 0, length = 0, messageText } of syntactic.length > 0
      ? syntactic.slice(0, 1)
      : program.getSemanticDiagnostics(file)) {
      const region = this.#probe.regions.find((each) => each.start <= start && start <= each.end);
      if (UNUSED.has(code)) {
        const id = region?.parametersOf;
        if (id !== undefined)
          unusedParameters.set(
            id,
            (unusedParameters.get(id) ?? new Set<string>()).add(this.#probe.text.slice(start, start + length)),
          );
        continue;
      }
      const span = region?.span ?? { file: this.analysis.grammar.file, start: 0, end: 0 };
      const at = region?.verbatim ? Math.min(span.start + start - region.start, span.end) : span.start;
      const end = region?.verbatim ? Math.min(at + length, span.end) : span.end;
      const said = ts
        .flattenDiagnosticMessageText(messageText, "\n")
        .split("\n")
        .slice(0, 3)
        .map((line) => line.trim())
        .join(" ");
      const message = region?.preface ? `${region.preface}: ${said}` : said;
      problems.push({ span: { ...span, start: at, end }, ...(region?.problem ?? { code: "type", message }) });
    }
    return {
      problems,
      inferred: { results: this.#results, aliasNames: this.#scope.types.madeUpNames(), unusedParameters },
    };
  }
}
