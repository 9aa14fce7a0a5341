import { dumpValue, pythonRepr } from "./dump.js";
import { Layout, listLayout, listValues } from "../cells/layout.js";
import { tokensInCells, unpackCells, valueInCells, type ResultsCells } from "../cells/packing.js";
import { prepareResultsClass, type NamedResults } from "./properties.js";
import { type ListedToken, type MatchedValue, type MergedNames } from "./types.js";
import { type PlainResult, type ResultsToken, type TypedResults } from "./types.js";
import { isParseResults, type ResultsFields } from "../cells/objects.js";
import { nestedTokenLists, plainResultOf, rebuildDeeply } from "./walk.js";

/** The names of a list: none. */
export type NoNames = Record<never, never>;

/** The names that cannot be properties, and are read with `get(name)`. */
export type ResultsMember = keyof ParseResults | keyof ResultsCells | "constructor" | "_tokens" | "_read";

/** A ParseResults with its names as typed properties. */
export type Results<Tokens extends unknown[], Names> = ParseResults<ResultsToken<Tokens>, Names> & {
  [Name in keyof Names as Exclude<Name, ResultsMember>]: Names[Name];
};

/**
 * A record, list or dict under `%results full`: the tokens in order, and the names beside them.
 * Tokens and names are edited apart, as in pyparsing: removing a token leaves its name, and the reverse.
 * Names are not own properties: use `has` in place of `in`, and `asDict` in place of a spread.
 */
export class ParseResults<Token = unknown, Names = Record<string, unknown>> {
  // Done on first use: a static block would keep bundlers from dropping the class.
  static #prepared = false;

  /** Only a type: it has no value. */
  declare readonly "~types": { token: Token; names: Names };
  declare private _layout: Layout;
  #heldAs: string | undefined;

  /** For generated parsers. Use {@link ParseResults.from}. */
  constructor(layout: Layout, first: unknown, second: unknown, third?: unknown) {
    if (!ParseResults.#prepared) ParseResults.#prepared = prepareResultsClass(ParseResults);
    const cells = fieldsOf(this);
    cells._layout = layout;
    cells._0 = first;
    cells._1 = second;
    cells._2 = third;
  }

  /** A list of these tokens. */
  static from<Token>(tokens: Iterable<Token>): Results<Token[], NoNames>;
  /** A record with these tokens and these names. */
  static from<Token, Names extends object>(tokens: Iterable<Token>, names: Names): Results<Token[], Names>;
  /** A record with these names, whose tokens are their values. Nested arrays and objects stay as they are. */
  static from<Names extends object>(names: Names): Results<MatchedValue<Names>[], Names>;
  static from(source: Iterable<unknown> | object, names?: object): unknown {
    const tokens = Symbol.iterator in Object(source) ? [...(source as Iterable<unknown>)] : undefined;
    if (tokens && !names) return makeList(tokens);
    const values = Object.values(names ?? source);
    const layout = new Layout(Object.keys(names ?? source), false);
    return new ParseResults(layout, tokens ?? values.filter((value) => value !== undefined), values);
  }

  /** The number of tokens. */
  get length(): number {
    return this._tokens.length;
  }

  /** The tokens, in order. */
  [Symbol.iterator](): IterableIterator<Token> {
    nameTokens(this);
    return this._tokens.values();
  }

  /** The token at `index`; a negative index counts from the end. */
  at(index: number): Token | undefined {
    nameTokens(this);
    return this._tokens.at(index);
  }

  /** An array of the tokens from `start` up to `end`, as `Array.prototype.slice` counts them. */
  slice(start?: number, end?: number): Token[] {
    nameTokens(this);
    return this._tokens.slice(start, end);
  }

  /** The value of `name`. This also reads a name that collides with a member, such as `length`. */
  get<Name extends keyof Names>(name: Name): string extends keyof Names ? Names[Name] | undefined : Names[Name];
  /** The value of `name`, or `fallback` if it did not match. */
  get<Name extends keyof Names, Fallback>(name: Name, fallback: Fallback): Exclude<Names[Name], undefined> | Fallback;
  /** The value of a name that the type does not know, or `fallback`. */
  get(name: string, fallback?: unknown): unknown;
  get(name: PropertyKey, fallback?: unknown): unknown {
    const key = String(name);
    const value = this._read(this._layout.slots.get(key), key);
    return value === undefined ? fallback : value;
  }

  /** Whether `name` matched: whether it has a value other than `undefined`. */
  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** The names that matched. */
  keys(): (keyof Names & string)[] {
    return this.entries().map(([name]) => name);
  }

  /** The values of the names that matched. */
  values(): MatchedValue<Names>[] {
    return this.entries().map(([, value]) => value);
  }

  /** The names that matched, each with its value. */
  entries(): [name: keyof Names & string, value: MatchedValue<Names>][] {
    const all = Array.from(this._layout.slots, ([name, slot]) => [name, this._read(slot, name)]);
    return all.filter(([, value]) => value !== undefined) as [keyof Names & string, MatchedValue<Names>][];
  }

  /** The name that this result has in the one it was read from; failing that, the name of its only token. */
  getName(): string | undefined {
    if (this.#heldAs !== undefined || this.length !== 1) return this.#heldAs;
    const [only, other] = this.entries();
    return only && !other && only[1] === this._tokens[0] ? only[0] : undefined;
  }

  /** The tokens as nested arrays, without names. */
  asList(): ListedToken<Token>[] {
    return nestedTokenLists(fieldsOf(this)) as ListedToken<Token>[];
  }

  /** The names that matched as a plain object, with nested results made plain in the same way. */
  asDict(): { [Name in keyof Names]: PlainResult<Names[Name]> } {
    return (this._layout.isList ? {} : plainResultOf(this, false)) as never;
  }

  /** What the parser would return without `%results full`. A list that was given a name counts as a record. */
  toJSON(): PlainResult<TypedResults<Token, Names>> {
    return plainResultOf(this, true) as never;
  }

  /** An outline of the tokens, names and nested results, as pyparsing prints it. */
  dump(): string {
    return dumpValue(this);
  }

  /** The tokens on one line, as pyparsing prints them. */
  toString(): string {
    return pythonRepr(this);
  }

  /** Replaces the token at `index`, and throws a RangeError if there is none. */
  set(index: number, token: Token): this;
  /** Changes the value of a name. */
  set<Name extends keyof Names & string>(name: Name, value: Names[Name]): this;
  /** Adds a name, or gives it a value of another type. Returns this same result, with its new type. */
  set<Name extends string, Value>(name: Name, value: Value): Results<Token[], Omit<Names, Name> & Record<Name, Value>>;
  set(key: string | number, value: unknown): unknown {
    if (typeof key === "number") {
      if (!isTokenIndex(this, key)) throw new RangeError(`no token at index ${key}: the length is ${this.length}`);
      editableTokens(this).splice(key, 1, value as Token);
    } else {
      const slot = this._layout.slots.get(key);
      if (slot === undefined) editableSlots(this).set(key, unpackCells(fieldsOf(this)).values.push(value) - 1);
      else unpackCells(fieldsOf(this)).values[slot] = value;
    }
    return this;
  }

  /** Removes a name, or the token at an index. Returns whether there was one. */
  delete(key: string | number): boolean {
    const found = typeof key === "number" ? isTokenIndex(this, key) : this.has(key);
    this.pop(key as string);
    return found;
  }

  /** Removes and returns the token at `index`, by default the last. */
  pop(index?: number): Token | undefined;
  /** Removes a name and returns its value. */
  pop<Name extends keyof Names & string>(name: Name): Names[Name] | undefined;
  /** Removes a name and returns its value, or `fallback` if it did not match. */
  pop<Name extends keyof Names & string, Fallback>(
    name: Name,
    fallback: Fallback,
  ): Exclude<Names[Name], undefined> | Fallback;
  /** Removes a name that the type does not know, and returns its value or `fallback`. */
  pop(name: string, fallback?: unknown): unknown;
  pop(key: string | number = -1, fallback?: unknown): unknown {
    if (typeof key === "number") {
      const token = this.at(key);
      if (isTokenIndex(this, key)) editableTokens(this).splice(key, 1);
      return token;
    }
    const value = this.get(key, fallback);
    if (this._layout.slots.has(key)) {
      this.set(key, undefined);
      editableSlots(this).delete(key);
    }
    return value;
  }

  /** Puts `token` before the token at `index`. */
  insert(index: number, token: Token): this {
    editableTokens(this).splice(index, 0, token);
    return this;
  }

  /** Adds `token` at the end. */
  append(token: Token): this {
    editableTokens(this).push(token);
    return this;
  }

  /** Adds these tokens at the end. A ParseResults also brings the names that matched in it, and adds to list names. */
  extend(tokens: Iterable<Token>): this {
    for (const token of [...tokens]) editableTokens(this).push(token);
    if (isParseResults(tokens)) joinNames(this as ParseResults, tokens);
    return this;
  }

  /** A new result with the tokens and names of both. A name that matched in `other` wins, but a list name keeps all. */
  concat<Own, OwnNames, Other, OtherNames>(
    this: TypedResults<Own, OwnNames>,
    other: TypedResults<Other, OtherNames>,
  ): Results<(Own | Other)[], MergedNames<OwnNames, OtherNames>>;
  /** A new result with these tokens added at the end. */
  concat<Own, OwnNames, Other>(
    this: TypedResults<Own, OwnNames>,
    tokens: Iterable<Other>,
  ): Results<(Own | Other)[], OwnNames>;
  concat(other: unknown): unknown {
    return this.copy().extend(other as Iterable<Token>);
  }

  /** Removes every token and name. */
  clear(): this {
    const layout = this._layout.isList ? listLayout : new Layout([], false);
    return Object.assign(this, { _layout: layout, _0: [], _1: [], _2: undefined });
  }

  /** A copy that can be edited apart from this result. Nested results are shared. */
  copy(): this {
    nameTokens(this);
    const { _layout, _0, _1, _2 } = fieldsOf(this);
    const own = (cell: unknown): unknown => (_layout.template ? cell : (cell as unknown[]).slice());
    const copy = new ParseResults(_layout.share(), own(_0), own(_1), _2);
    copy.#heldAs = this.#heldAs;
    return copy as this;
  }

  /** A copy in which nested results, arrays and plain objects are copies too. */
  deepCopy(): this {
    return rebuildDeeply(this, (results) => {
      const copy = (results as unknown as ParseResults).copy();
      return [copy, copy];
    }) as this;
  }

  private get _tokens(): readonly Token[] {
    return tokensInCells(fieldsOf(this)) as Token[];
  }

  /** The value in `slot`. A result learns its name on being read, so a parse neither pays for that nor has to undo it. */
  private _read(slot: number | undefined, name: string): unknown {
    if (slot === undefined) return undefined;
    const value = valueInCells(fieldsOf(this), slot);
    if (typeof value === "object" && value !== null && #heldAs in value) value.#heldAs = name;
    return value;
  }
}

/** The larger results whose nested ones know their names. */
const tokensNamed: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** Tells nested results their names before any is handed out as a token. A private method would enlarge every result. */
function nameTokens(results: object): void {
  const { slots } = fieldsOf(results)._layout;
  if (slots.size > 8) {
    if (tokensNamed.has(results)) return;
    tokensNamed.add(results);
  }
  for (const [name, slot] of slots) (results as NamedResults)._read(slot, name);
}

/** Gives `results` the names of `other`. One that is a list name in either gathers the items of both, as in pyparsing. */
function joinNames(results: ParseResults, other: ResultsFields): void {
  const [ownLists, otherLists] = [new Set(fieldsOf(results)._layout.lists), new Set(other._layout.lists)];
  const itemsOf = (value: unknown, isList: boolean): unknown[] =>
    isList && (isParseResults(value) || Array.isArray(value)) ? [...(value as Iterable<unknown>)] : [value];
  for (const [name, value] of other.entries()) {
    const own = results.get(name);
    if (!ownLists.has(name) && !otherLists.has(name)) results.set(name, value);
    else {
      const earlier = own === undefined ? [] : itemsOf(own, ownLists.has(name));
      results.set(name, makeList([...earlier, ...itemsOf(value, otherLists.has(name))]));
    }
  }
  if ([...otherLists].every((name) => ownLists.has(name))) return;
  editableSlots(results);
  fieldsOf(results)._layout.lists = [...new Set([...ownLists, ...otherLists])];
}

function isTokenIndex({ length }: { length: number }, index: number): boolean {
  return Number.isInteger(index) && index >= -length && index < length;
}

function editableTokens(results: object): unknown[] {
  nameTokens(results);
  return unpackCells(fieldsOf(results)).tokens;
}

/** The slots, made the result's own. */
function editableSlots(results: object): Map<string, number> {
  const cells = fieldsOf(results);
  const { values } = unpackCells(cells);
  if (cells._layout.shared) Object.assign(cells, { _layout: cells._layout.unshare(), _1: values.slice() });
  return cells._layout.slots;
}

/** The cells are left out of the class's type, where they would show among the names. */
export function fieldsOf(results: object): ResultsFields {
  return results as ResultsFields;
}

/** A list, which keeps the array. */
export function makeList<Token>(tokens: Token[]): Results<Token[], NoNames> {
  return new ParseResults<Token, NoNames>(listLayout, tokens, listValues);
}
