import type { Diagnostic } from "./text/diagnostic.js";
import type { Host } from "./text/host.js";

export type Target = "ts" | "js" | "cjs";

export type RuntimeMode = "shared" | "inline" | "package";

/** How the imports of runtime files end. */
export type ImportExtension = "js" | "ts" | "none";

/** A grammar to compile, and its paths. */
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
  /** Default `ts` where tsconfig.json allows that or there is a deno.json, else `js`. */
  readonly importExtension?: ImportExtension | undefined;
  /** `false` emits the plain translation, which has the same results and errors. */
  readonly optimize?: boolean | undefined;
  /** Adds a `.map` file, which leads from the parser module back to the grammar. */
  readonly sourceMap?: boolean | undefined;
}

/** Lays out a generated file, which is TypeScript or JavaScript as its path says. */
export type Format = (text: string, path: string) => string | Promise<string>;

export interface HostOptions {
  /** Where imported files come from. Without it, only the grammars that ship with Descant can be imported. */
  readonly host?: Host | undefined;
}

/** The options of `descant/core`, which has no disk and no Prettier of its own. */
export interface CoreOptions extends CompileOptions, HostOptions {
  /** Without it, the files are right but not laid out for reading. */
  readonly format?: Format | undefined;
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
  /** The paths of the grammar and of all that it or its code imports or tried to, with the tsconfig.json that this rests on. */
  readonly dependencies: readonly string[];
}
