/** The largest grammars that the compiler accepts. docs/limits.md lists them. */
export const LIMITS = {
  /** UTF-16 units in one grammar file. */
  fileSize: 2_000_000,
  /** Rules, counting each use of a rule with parameters. */
  rules: 10_000,
  /** Brackets and prefixes inside one another. */
  nesting: 100,
  /** Elements of one sequence. */
  sequenceLength: 1_000,
  /** Expressions, once every `...rule` and argument is expanded. */
  expressions: 500_000,
  /** The bounds of `{m,n}`. */
  repetition: 1_000_000_000,
} as const;
