import type { Span } from "../text/source.js";
import type { CharClass } from "./char-class.js";

/** Identifies a rule in `Grammar.rules`. */
export type RuleId = string;

/** The rule that matches all skippable text at a place, or undefined where nothing is skipped. */
export type Skip = RuleId | undefined;

/** TypeScript from the grammar: an action or a condition. */
export interface UserCode {
  /** Unique in the grammar; a rule with parameters has new code for each use. */
  readonly id: number;
  /** `function` is a path such as `Number`, called with `$value`. */
  readonly form: "expression" | "statements" | "function";
  /** The code itself, with its brackets. */
  readonly span: Span;
  /** The identifiers that the code may read, `$value` and its like included. */
  readonly mentions: ReadonlySet<string>;
  /** Set for an action of the standard library, whose result needs no inference. */
  readonly knownResult?: "string" | "number" | undefined;
}

export type Constant = string | number | boolean | null;

/** How a scope turns what it matched into its one token. */
export type ResultKind =
  | { readonly kind: "record"; readonly tag?: Tag | undefined }
  | { readonly kind: "constant"; readonly value: Constant }
  | { readonly kind: "name"; readonly name: string; readonly span: Span }
  | { readonly kind: "code"; readonly code: UserCode };

export interface Tag {
  readonly field: string;
  readonly value: string;
  readonly span: Span;
}

/** The directives that shape the values built by one file's rules. */
export interface ResultStyle {
  readonly full: boolean;
  readonly spans: boolean;
}

/** What a scope or an operator makes of its names. */
export interface ResultBuilder {
  /** Unique in the grammar. Passes keep it, so that the types found for it stay valid. */
  readonly id: number;
  readonly result: ResultKind;
  readonly style: ResultStyle;
}

export type Fixity = "prefix" | "postfix" | "left" | "right" | "none" | "chain";

/** One alternative of one level of `@infix`. Its body's names are its own. */
export interface Operator extends ResultBuilder {
  readonly span: Span;
  readonly fixity: Fixity;
  /** 0 binds tightest. */
  readonly level: number;
  readonly body: Expression;
}

/** Something to list in a parse error. */
export interface Expectation {
  readonly text: string;
  /** Listed only if nothing else is expected there. */
  readonly weak?: boolean;
  /** A whole message, which replaces the list. */
  readonly message?: boolean;
}

/** What is expected at a place once `skip` has run. */
export interface Expected {
  readonly skip: Skip;
  readonly items: readonly Expectation[];
}

type Variant =
  // Terminals. None of them skips: `lexeme` does.
  | { kind: "literal"; text: string; caseless: boolean; /** Set for keywords. */ wordChars?: CharClass | undefined }
  /** `min` to `max` code points of a class, as one token. */
  | { kind: "chars"; class: CharClass; min: number; max: number }
  | { kind: "regex"; source: string; flags: string; groups: readonly { name: string; optional: boolean }[] }
  | { kind: "same"; name: string }
  | { kind: "anchor"; at: "lineStart" | "lineEnd" | "end" }
  | { kind: "error"; message: string }

  /** Skips, then matches `body` with all skipping off: lexemes inside it, in called rules too, skip nothing. */
  | { kind: "lexeme"; skip: Skip; body: Expression }
  | { kind: "call"; rule: RuleId }
  /** With no items, it is `@empty`. */
  | { kind: "sequence"; elements: readonly Expression[] }
  | { kind: "choice"; alternatives: readonly Expression[] }
  | { kind: "longest"; alternatives: readonly Expression[] }
  /** Its items are written as in a sequence, and have the same names and number of tokens. */
  | { kind: "anyOrder"; elements: readonly Expression[] }
  | { kind: "optional"; body: Expression }
  /** `count` names an earlier number that replaces `min` and `max`. */
  | { kind: "repeat"; body: Expression; min: number; max: number; count?: string | undefined }
  | { kind: "list"; body: Expression; separator: Expression; trailing: boolean }
  | { kind: "indented"; skip: Skip; body: Expression }
  /** Follows an empty lexeme, which does its skipping. */
  | { kind: "skipTo"; target: Expression; over?: Expression | undefined }
  | {
      kind: "infix";
      id: number;
      operand: Expression;
      operators: readonly Operator[];
      style: ResultStyle;
      /** Set by src/plan: what to record where no operator follows. */
      expected?: readonly Expected[];
    }
  | { kind: "lookahead"; negative: boolean; body: Expression }
  | { kind: "condition"; negative: boolean; code: UserCode }
  /** `body` is the rest of the sequence after `@commit`. */
  | { kind: "commit"; body: Expression }
  | { kind: "recover"; body: Expression; sync: Expression }
  | { kind: "drop"; body: Expression }
  | { kind: "bind"; name: string; list: boolean; body: Expression; style: ResultStyle }
  /** An alternative that has names, a tag or an action: it keeps its names, and yields one token. */
  | ({ kind: "scope"; body: Expression } & ResultBuilder)
  /** One token: the array of `body`'s tokens. */
  | { kind: "group"; body: Expression; style: ResultStyle }
  | { kind: "ungroup"; body: Expression }
  | { kind: "dict"; body: Expression; all: boolean; style: ResultStyle }
  | { kind: "text"; body: Expression; /** Set by src/optimize: it becomes a dict's key. */ isKey?: true }
  | { kind: "combine"; body: Expression }
  | { kind: "located"; body: Expression; style: ResultStyle }

  // Added by src/plan and src/optimize; checks never see these.
  /** Records `expected` if `body` fails. `advanced`: input was consumed since the `expect` around this one. */
  | { kind: "expect"; expected: readonly Expected[]; advanced: boolean; body: Expression }
  /** `body` follows the literal `open`, and ends with `close`. */
  | { kind: "bracket"; open: string; close: string; body: Expression }
  /** `body` is one level of nesting deeper. */
  | { kind: "nested"; body: Expression }
  /** Matches `first` once; then each `shared` with this id in `body` stands for that match. */
  | { kind: "share"; id: number; first: Expression; body: Expression }
  /** Its `first` only tells the facts about it, and is no child. */
  | { kind: "shared"; id: number; first: Expression }
  /** Like `share`, again and again: each match of `body` becomes what `shared` stands for. */
  | { kind: "grow"; id: number; first: Expression; body: Expression; rule: RuleId };

export type Expression = Readonly<Variant & { span: Span }>;

export type Kind = Expression["kind"];

export type Node<K extends Kind> = Extract<Expression, { kind: K }>;
