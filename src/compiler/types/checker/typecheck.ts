import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Project, ts, type SourceFile, type TypeScript } from "../../libraries/ts-morph.js";
import type { Analysis } from "../../analysis/analysis.js";
import type { ModuleScope } from "../module-scope.js";
import { runtimeClosure } from "../../embedded/runtime.js";
import type { Problem } from "../../text/diagnostic.js";
import { mentionsIn } from "../../text/typescript.js";
import { scheduleActions } from "./schedule.js";
import { probeName, visibleRuntime, writeProbe, type Probe } from "./probe.js";

export interface Job {
  readonly analysis: Analysis;
  /** The inferred results of actions are written into its type printer. */
  readonly scope: ModuleScope;
}

export interface Verdict {
  readonly problems: Problem[];
  readonly unusedParameters: Map<number, Set<string>>;
}

const COMMON: TypeScript.CompilerOptions = {
  strict: true,
  noUnusedParameters: true,
  noEmit: true,
  skipLibCheck: true,
  allowJs: true,
  allowImportingTsExtensions: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** Types inferred under these settings hold under any. */
const STRICTEST: TypeScript.CompilerOptions = {
  ...COMMON,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  lib: ["lib.es2022.d.ts"],
  types: [],
};

/** For code that fails those: plain `strict`, with what browsers and Node offer. */
const ORDINARY: TypeScript.CompilerOptions = { ...COMMON, lib: ["lib.esnext.d.ts", "lib.dom.d.ts"], types: ["node"] };

const UNUSED = new Set([6133, 6138, 6198]);

/** Infers the results of actions and checks the user's code. All grammars share one program. */
export function typecheck(jobs: readonly Job[]): Verdict[] {
  const verdicts = checkUnder(STRICTEST, jobs);
  const failed = jobs.filter((_job, index) => verdicts[index]?.problems.length);
  const retried = failed.length > 0 ? checkUnder(ORDINARY, failed) : [];
  return jobs.map(
    (job, index) => retried[failed.indexOf(job)] ?? verdicts[index] ?? { problems: [], unusedParameters: new Map() },
  );
}

function checkUnder(options: TypeScript.CompilerOptions, jobs: readonly Job[]): Verdict[] {
  const folders = jobs.map(({ analysis }) => resolve(dirname(analysis.grammar.file.path)));
  const typeRoots = [...new Set(folders.flatMap(ancestorsOf))].map((folder) => join(folder, "node_modules/@types"));
  const hasNodeTypes = options.types?.length && typeRoots.some((root) => existsSync(join(root, "node")));
  const project = new Project({
    compilerOptions: { ...options, typeRoots, types: hasNodeTypes ? options.types : [] },
    skipFileDependencyResolution: true,
  });
  // None of these files is ever saved.
  const runtimePath = resolve("descant-runtime.probe.ts");
  const runtime = runtimeClosure(new Set(jobs.flatMap(({ analysis }) => visibleRuntime(analysis))));
  project.createSourceFile(runtimePath, runtime.map(({ text }) => text).join("\n\n"), { overwrite: true });
  const checks = jobs.map(
    (job, index) =>
      new GrammarCheck(job, project, join(folders[index] ?? "", `grammar-${index}.probe.ts`), runtimePath),
  );

  // Changing a file discards the program, so all probes are written before any is read.
  for (let open = checks.filter((each) => each.hasWork); open.length > 0; open = open.filter((each) => each.hasWork)) {
    for (const check of open) check.writeRound();
    for (const check of open) check.readRound();
  }
  for (const check of checks) check.writeRound();
  return checks.map((check) => check.verdict());
}

function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}

class GrammarCheck {
  readonly #job: Job;
  readonly #project: Project;
  readonly #path: string;
  readonly #runtime: string;
  readonly #rounds: number[][];
  readonly #cyclic: ReadonlySet<number>;
  readonly #problems: Problem[] = [];
  #probe: Probe = { text: "", regions: [] };
  #file: SourceFile | undefined;

  constructor(job: Job, project: Project, path: string, runtime: string) {
    const { rounds, cyclic } = scheduleActions(job.analysis);
    this.#job = job;
    this.#project = project;
    this.#path = path;
    this.#runtime = runtime;
    this.#rounds = rounds.map((round) => [...round]);
    this.#cyclic = cyclic;
    for (const id of rounds.flat()) job.scope.types.actionTypes.set(id, "any");
  }

  get hasWork(): boolean {
    return this.#rounds.length > 0;
  }

  /** An action in a cycle stands for `any` meanwhile: if its result then shows no `any`, it does not depend on itself. */
  writeRound(): void {
    const { analysis, scope } = this.#job;
    const inferring = new Set(this.#rounds[0]);
    for (const id of inferring)
      if (!this.#cyclic.has(id)) scope.types.actionTypes.set(id, `ReturnType<typeof ${probeName(id)}>`);
    this.#probe = writeProbe(analysis, scope, this.#runtime, inferring);
    this.#file?.forget();
    this.#file = this.#project.createSourceFile(this.#path, this.#probe.text, { overwrite: true });
  }

  readRound(): void {
    const round = this.#rounds.shift() ?? [];
    const results = new Map(round.map((id) => [id, this.#infer(id)]));
    const stuck = round.filter((id) => this.#cyclic.has(id) && results.get(id)?.dependsOnAny);
    // TypeScript may copy a parameter's annotation, in which another action of this round is still a placeholder.
    const resolved = (text: string): string =>
      text.replace(
        /ReturnType<typeof \$code(\d+)>/g,
        (_all, id) => `(${resolved(results.get(Number(id))?.text ?? "unknown")})`,
      );
    for (const [id, { text }] of results)
      if (!stuck.includes(id)) this.#job.scope.types.actionTypes.set(id, resolved(text));
    if (stuck.length === 0) return;
    if (stuck.length < round.length) this.#rounds.unshift(stuck);
    else for (const id of stuck) this.#reportCycle(id);
  }

  #infer(id: number): { text: string; dependsOnAny: boolean } {
    const declaration = this.#file?.getFunctionOrThrow(probeName(id)).compilerNode;
    const checker = this.#project.getTypeChecker().compilerObject;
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
    const tainted = this.#cyclic.has(id) ? this.#namesHoldingAny(this.#job.scope) : new Set<string>();
    return { text, dependsOnAny: text !== printed || [...mentionsIn(printed)].some((name) => tainted.has(name)) };
  }

  #namesHoldingAny(scope: ModuleScope): Set<string> {
    const declarations = scope.types
      .declarations()
      .map(({ name, definition }) => ({ name, mentions: mentionsIn(definition) }));
    const tainted = new Set(["any"]);
    for (const found of tainted)
      for (const { name, mentions } of declarations) if (mentions.has(found)) tainted.add(name);
    return tainted;
  }

  #reportCycle(id: number): void {
    const { types, facts } = this.#job.analysis;
    const signature = types.signatures.get(id);
    if (!signature) return;
    const { name, nameSpan, type } = facts.rule(signature.rule);
    const message = `the type of \`${name}\` cannot be inferred, because the result of an action in it depends on itself`;
    const fix = type
      ? "move that part into a rule of its own, and declare its type"
      : `declare it, as in \`${name}: MyType = …\``;
    this.#problems.push({ code: "type", span: nameSpan, message, fix });
  }

  verdict(): Verdict {
    const unusedParameters = new Map<number, Set<string>>();
    const program = this.#project.getProgram().compilerObject;
    const file = this.#file?.compilerNode;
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
      const span = region?.span ?? { file: this.#job.analysis.grammar.file, start: 0, end: 0 };
      const at = region?.verbatim ? Math.min(span.start + start - region.start, span.end) : span.start;
      const said = ts
        .flattenDiagnosticMessageText(messageText, "\n")
        .split("\n")
        .slice(0, 3)
        .map((line) => line.trim())
        .join(" ");
      const message = region?.preface ? `${region.preface}: ${said}` : said;
      problems.push({ span: { ...span, start: at }, ...(region?.problem ?? { code: "type", message }) });
    }
    return { problems, unusedParameters };
  }
}
