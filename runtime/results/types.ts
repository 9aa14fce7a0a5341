/** How a ParseResults shows its type arguments to the types below. */
export interface TypedResults<Token, Names> {
  readonly "~types": { token: Token; names: Names };
}

/** `Tokens[number]`. Behind an alias TypeScript resolves it late, which lets a result type refer to itself. */
export type ResultsToken<Tokens extends unknown[]> = Tokens[number];

/** The type of `Value` with every ParseResults in it replaced by its plain result. */
export type PlainResult<Value> =
  Value extends TypedResults<infer Token, infer Names>
    ? unknown extends Token
      ? unknown
      : [keyof Names] extends [never]
        ? PlainResult<Token>[]
        : { [Name in keyof Names]: PlainResult<Names[Name]> }
    : Value extends (infer Item)[]
      ? Item[] extends Value
        ? PlainResult<Item>[]
        : { [Index in keyof Value]: PlainResult<Value[Index]> }
      : Value extends Record<string, unknown>
        ? { [Key in keyof Value]: PlainResult<Value[Key]> }
        : Value;

/** The type of a token in `asList()`: a ParseResults becomes an array of its tokens. */
export type ListedToken<Value> = Value extends TypedResults<infer Token, unknown> ? ListedToken<Token>[] : Value;

/** The type of the value of any name that matched. */
export type MatchedValue<Names> = Exclude<Names[keyof Names], undefined>;

/** The names of `First` and `Second`. Where both have a name, `Second` wins if it matched there. */
export type MergedNames<First, Second> = Omit<First, keyof Second> & {
  [Name in keyof Second]: undefined extends Second[Name] ? Second[Name] | First[Name & keyof First] : Second[Name];
};
