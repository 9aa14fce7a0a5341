import { dirname } from "pathe";
import type { Analysis } from "../analysis/analysis.js";
import type { RuleId } from "../model/expression.js";
import { textOf, type Span } from "../text/source.js";
import type { CodeKind, InferredTypes } from "./inferred.js";
import { Namer } from "./namer.js";
import { runtimeDeclarations } from "../embedded/runtime.js";
import { nameRules, type RuleNames } from "./rule-names.js";
import { TypePrinter } from "./type-printer.js";

/** The names that a generated module exports, whatever its grammar. */
const PUBLIC_NAMES = ["parse", "safeParse", "scan", "transform", "print", "parseStream", "Entries"];

/** The types that `%editor` exports. Where a rule's type has one of these names, it keeps it. */
const EDITOR_TYPES = [
  "RuleName",
  "Tag",
  "ResultName",
  "TreeNames",
  "SyntaxTree",
  "RuleNode",
  "Leaf",
  "Completion",
  "Highlight",
];

/** The top-level names of one generated module. The same grammar always gets the same, so the type checker and the emitter agree. */
export class ModuleScope {
  readonly namer: Namer;
  readonly types: TypePrinter;
  /** The parser's `ParserState`. */
  readonly state: string;
  /** The type parameter for the name of an entry rule. */
  readonly startParameter: string;
  readonly #folder: string;
  readonly #inferred: InferredTypes;
  readonly #rules: RuleNames;
  readonly #local = new Map<string, string>();

  constructor(analysis: Analysis, inferred: InferredTypes) {
    this.#folder = dirname(analysis.grammar.file.path);
    this.#inferred = inferred;
    this.namer = new Namer(analysis.types.userDeclarations);
    const reserve = (name: string): void => void this.#local.set(name, this.namer.topLevel(name));
    const exported = [...PUBLIC_NAMES, "ParseError", "ParseResults", "ParseOptions", "ParseResult"];
    if (analysis.grammar.printer) exported.push("reprint", "PrintError", "PrintOptions");
    if (analysis.grammar.editor) exported.push("parseTree", "complete", "highlight", "nodeAt", "walk");
    exported.forEach(reserve);
    // A rule's type keeps its own name where it can, and the runtime's declaration gives way.
    this.#rules = nameRules(analysis, this.namer);
    this.types = new TypePrinter(analysis, this.namer, this.#rules, this, inferred.results);
    if (analysis.grammar.editor)
      for (const name of EDITOR_TYPES)
        this.#local.set(name, this.namer.topLevel(this.namer.isTaken(name) ? `Editor${name}` : name));
    for (const name of runtimeDeclarations().keys()) if (!this.#local.has(name)) reserve(name);
    this.startParameter = this.namer.topLevel("Start");
    this.state = this.namer.topLevel("state");
    this.types.adoptNames(inferred.aliasNames);
  }

  /** The user's code, with relative imports that start from the main grammar's folder, as all in the module do. */
  userCode(span: Span, kind: CodeKind): string {
    return this.fromFile(span.file.path, textOf(span), kind);
  }

  /** The same for code that was made from that in the grammar at `path`. */
  fromFile(path: string, code: string, kind: CodeKind): string {
    return this.#inferred.moveImports(code, kind, dirname(path), this.#folder);
  }

  /** What the names of a rule's functions are made from, in PascalCase. */
  stemOf(rule: RuleId): string {
    return this.#rules.stems.get(rule) ?? "Skip";
  }

  /** What a declaration of the runtime, or a public function, is called in this module. */
  local(name: string): string {
    const local = this.#local.get(name);
    if (local === undefined) throw new Error(`internal error: the runtime has no ${name}`);
    return local;
  }
}
