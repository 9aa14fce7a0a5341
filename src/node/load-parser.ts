import type { SyntaxCompletion } from "../../runtime/editor/complete.js";
import type { HighlightRange } from "../../runtime/editor/highlight.js";
import type { SyntaxVisitor, TolerantTree } from "../../runtime/editor/tree.js";
import { compileForLoading, type LoadingOptions, type LoadingResult } from "./compile-for-loading.js";
import { importModule } from "./loader/import-module.js";
import type { GrammarSource } from "../compiler/options.js";

export { LoadError } from "./loader/load-error.js";

export interface ParseOptions {
  readonly start?: string | undefined;
  readonly partial?: boolean | undefined;
  readonly context?: unknown;
  readonly source?: string | undefined;
  readonly maxDepth?: number | undefined;
}

export interface Match {
  readonly value: unknown;
  readonly start: number;
  readonly end: number;
}

/** Each loaded module has a ParseError class of its own, so only the shape is known here. */
export interface LoadedParseError extends Error {
  readonly code: string;
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  readonly errors: readonly LoadedParseError[];
  frame(): string;
}

/** A generated module, whatever its grammar. */
export interface LoadedParser {
  parse(text: string, options?: ParseOptions): unknown;
  safeParse(
    text: string,
    options?: ParseOptions,
  ): { ok: true; value: unknown; end: number } | { ok: false; error: LoadedParseError };
  scan(text: string, options?: ParseOptions): Iterable<Match>;
  transform(text: string, replace?: (value: unknown, match: Match) => string, options?: ParseOptions): string;
  readonly ParseError: abstract new (...parts: never[]) => LoadedParseError;
  /** The type after `%context`. Only a module that is compiled for loading has it. */
  readonly $contextType?: string;
}

/** The same under `%editor`. */
export interface LoadedEditor extends LoadedParser {
  parseTree(text: string, options?: ParseOptions): TolerantTree;
  complete(text: string, offset: number, options?: ParseOptions): SyntaxCompletion[];
  highlight(text: string, options?: ParseOptions): HighlightRange<string>[];
  walk(tree: TolerantTree, visitor: SyntaxVisitor): void;
}

export interface LoadResult extends LoadingResult {
  /** Undefined unless `ok`. */
  readonly parser: LoadedParser | undefined;
}

/** Compiles a grammar in memory and runs its module. Throws a LoadError if its `%code` cannot be run. */
export async function loadParser(source: GrammarSource, options: LoadingOptions = {}): Promise<LoadResult> {
  const compiled = await compileForLoading(source, options);
  const [module] = compiled.files;
  const parser = module && ((await importModule(module.text, source.file ?? "grammar.gram")) as LoadedParser);
  return { ...compiled, parser };
}
