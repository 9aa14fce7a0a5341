import type { Diagnostic } from "./text/diagnostic.js";

export type Target = "ts" | "js" | "cjs";

export type RuntimeMode = "shared" | "inline" | "package";

/** A grammar to compile, and where it stands. */
export interface GrammarSource {
  readonly text: string;
  /** The grammar's path: named in diagnostics, and the base of its imports. Default `grammar.gram`. */
  readonly file?: string | undefined;
  /** The path of the module to generate. Default: beside the grammar, with the target's extension. */
  readonly output?: string | undefined;
}

export interface CompileOptions {
  /** Default `ts`. */
  readonly target?: Target | undefined;
  /** Default `shared`. */
  readonly runtime?: RuntimeMode | undefined;
  /** `false` emits the plain translation, which has the same results and errors. */
  readonly optimize?: boolean | undefined;
  /** Adds a `.map` file, which leads from the parser module back to the grammar. */
  readonly sourceMap?: boolean | undefined;
}

export interface OutputFile {
  readonly path: string;
  readonly text: string;
  /** Parsers in one folder share their `runtime` files. */
  readonly role: "parser" | "runtime";
}

export interface CompileResult {
  /** False if any diagnostic is an error; `files` is then empty. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** What to write; the parser module comes first. Compiling writes nothing. */
  readonly files: readonly OutputFile[];
  /** The paths of the grammar and of all that it imports or tried to. */
  readonly dependencies: readonly string[];
}
