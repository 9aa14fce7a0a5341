/** What the type checker found out about a grammar's own TypeScript. */
export interface InferredTypes {
  /** The result of each action as TypeScript, by the id of its code. */
  readonly results: ReadonlyMap<number, string>;
  /** The names by which those texts may refer to aliases that no rule has, by the key of the alias. */
  readonly aliasNames: ReadonlyMap<string, string>;
  /** By the id of the code: the parameters that it mentions but never reads. */
  readonly unusedParameters: ReadonlyMap<number, ReadonlySet<string>>;
}

export const NOTHING_INFERRED: InferredTypes = {
  results: new Map(),
  aliasNames: new Map(),
  unusedParameters: new Map(),
};
