import type { Analysis } from "../../analysis/analysis.js";
import { ts, type TypeScript } from "../../libraries/typescript.js";
import { findAll } from "../../model/walk.js";
import type { HostFiles } from "../../text/host-files.js";
import type { Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Problem } from "../../text/diagnostic.js";
import { mentionsIn } from "../../text/typescript.js";
import { NOTHING_INFERRED, type InferredTypes } from "../inferred.js";
import { ModuleScope } from "../module-scope.js";
import { probeName, writeProbe, type Probe, type Region } from "./probe.js";
import { scheduleActions } from "./schedule.js";
import { moveImports } from "./specifiers.js";
import { typeText } from "./type-text.js";
import { accidentalGlobals } from "./window-names.js";

export interface Inference {
  readonly inferred: InferredTypes;
  readonly problems: readonly Problem[];
}

/** What one check, under one set of options, came to. */
export interface Finding extends Inference {
  /** How many results hold `any`. */
  readonly vagueResults: number;
  readonly probePath: string;
  readonly probeText: string;
}

/** TypeScript's codes for a name that is not declared, where it has no suggestion. */
const UNDECLARED = new Set([2304, 18004]);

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
  readonly #files: HostFiles;
  readonly #vague = new Set<number>();
  readonly #rounds: number[][];
  readonly #cyclic: ReadonlySet<number>;
  readonly #problems: Problem[] = [];
  #probe: Probe = { text: "", regions: [] };

  constructor(analysis: Analysis, path: string, runtime: string, files: HostFiles) {
    const { rounds, cyclic } = scheduleActions(analysis);
    this.analysis = analysis;
    this.path = path;
    this.#scope = new ModuleScope(analysis, { ...NOTHING_INFERRED, results: this.#results, moveImports });
    this.#files = files;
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
    const results = new Map(round.map((id) => [id, this.#infer(id, byName.get(probeName(id)), program)]));
    for (const [id, { dependsOnAny }] of results) this.#vague[dependsOnAny ? "add" : "delete"](id);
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
    program: TypeScript.Program,
  ): { text: string; dependsOnAny: boolean } {
    const signature = declaration && program.getTypeChecker().getSignatureFromDeclaration(declaration);
    if (!signature) return { text: "unknown", dependsOnAny: false };
    const printed = typeText(signature.getReturnType(), declaration, program, this.#files);
    const isAny = /"(?:[^"\\]|\\.)*"|(?<![\w$.])any(?![\w$]|\??:)/g;
    const text = printed.replace(isAny, (found, at: number) => {
      if (found !== "any") return found;
      // TypeScript cuts a type that holds itself short with `any`, even where an array must stand.
      return /(?<!Parse)Results\d*<$/.test(printed.slice(Math.max(at - 20, 0), at)) ? "unknown[]" : "unknown";
    });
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

  finish(program: TypeScript.Program): Finding {
    const unusedParameters = new Map<number, Set<string>>();
    const file = program.getSourceFile(this.path);
    const syntactic = program.getSyntacticDiagnostics(file);
    const diagnostics = syntactic.length > 0 ? syntactic.slice(0, 1) : program.getSemanticDiagnostics(file);
    const mistyped = file && syntactic.length === 0 ? accidentalGlobals(file, program.getTypeChecker()) : [];
    const problems = [...this.#problems, ...mistyped.map((name) => this.#mistyped(name.text, name.end))];
    // Other errors in such an action may come of the global's type.
    const spoiled = new Set(mistyped.map(({ end }) => this.#regionAt(end)?.codeOf));
    for (const { code, start = 0, length = 0, messageText } of diagnostics) {
      const region = this.#regionAt(start);
      const text = this.#probe.text.slice(start, start + length);
      if (UNUSED.has(code)) {
        const id = region?.parametersOf;
        if (id !== undefined) unusedParameters.set(id, (unusedParameters.get(id) ?? new Set<string>()).add(text));
        continue;
      }
      if (region?.codeOf !== undefined && spoiled.has(region.codeOf) && !UNDECLARED.has(code)) continue;
      const said = ts
        .flattenDiagnosticMessageText(messageText, "\n")
        .split("\n")
        .slice(0, 3)
        .map((line) => line.trim())
        .join(" ");
      const message = region?.preface ? `${region.preface}: ${said}` : said;
      const fix = UNDECLARED.has(code) ? this.#suggestion(text, region) : undefined;
      problems.push({ span: this.#spanAt(start, length), ...(region?.problem ?? { code: "type", message, fix }) });
    }
    const aliasNames = this.#scope.types.madeUpNames();
    const { untypedFiles } = this.analysis.grammar;
    return {
      problems: syntactic.length > 0 ? problems : problems.filter(({ span }) => !untypedFiles.has(span.file)),
      inferred: { results: this.#results, aliasNames, unusedParameters, dependencies: [], moveImports },
      vagueResults: this.#vague.size,
      probePath: this.path,
      probeText: this.#probe.text,
    };
  }

  #regionAt(offset: number): Region | undefined {
    return this.#probe.regions.find(({ start, end }) => start <= offset && offset <= end);
  }

  /** What a stretch of the probe stands for in the grammar. */
  #spanAt(start: number, length: number): Span {
    const region = this.#regionAt(start);
    const span = region?.span ?? { file: this.analysis.grammar.file, start: 0, end: 0 };
    if (!region?.verbatim) return span;
    const at = Math.min(span.start + start - region.start, span.end);
    return { ...span, start: at, end: Math.min(at + length, span.end) };
  }

  #mistyped(name: string, end: number): Problem {
    const near = this.#suggestion(name, this.#regionAt(end));
    return {
      code: "type",
      span: this.#spanAt(end - name.length, name.length),
      message: `Cannot find name '${name}'.`,
      fix: near ?? `if you mean the browser's global, write \`window.${name}\``,
    };
  }

  /** A name of the rule that `name` misspells, or that holds it as `statusCode` holds `status`. */
  #suggestion(name: string, region: Region | undefined): string | undefined {
    const { types, facts } = this.analysis;
    const signature = types.signatures.get(region?.codeOf ?? -1);
    if (!signature) return undefined;
    const names = findAll(facts.rule(signature.rule).body, "bind").map((each) => each.name);
    if (names.includes(name)) return undefined;
    const holds = (whole: string, part: string): boolean =>
      part.length > 2 && whole.toLowerCase().includes(part.toLowerCase());
    const related = names.find((each) => holds(each, name) || holds(name, each));
    return didYouMean(name, names) ?? (related && `did you mean \`${related}\`?`);
  }
}
