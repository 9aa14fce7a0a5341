export type CodeKind = "statements" | "expression" | "type";

/** Gives `code` with its relative imports meaning the same in the folder `to` as they did in `from`. */
export type MoveImports = (code: string, kind: CodeKind, from: string, to: string) => string;

/** What the type checker found out about a grammar's own TypeScript. */
export interface InferredTypes {
  /** The result of each action as TypeScript, by the id of its code. */
  readonly results: ReadonlyMap<number, string>;
  /** The names by which those texts may refer to aliases that no rule has, by the key of the alias. */
  readonly aliasNames: ReadonlyMap<string, string>;
  /** By the id of the code: the parameters that it mentions but never reads. */
  readonly unusedParameters: ReadonlyMap<number, ReadonlySet<string>>;
  /** The paths of the other files that all this rests on. */
  readonly dependencies: readonly string[];
  /** It needs TypeScript's parser, which later stages do not load. */
  readonly moveImports: MoveImports;
}

export const NOTHING_INFERRED: InferredTypes = {
  results: new Map(),
  aliasNames: new Map(),
  unusedParameters: new Map(),
  dependencies: [],
  moveImports: (code) => code,
};
