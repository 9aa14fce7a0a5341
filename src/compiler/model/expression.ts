import type { OutlineRole } from "../../../runtime/reprint/cells.js";
import type { Span } from "../text/source.js";
import type { CharBits } from "./char-bits.js";
import type { CharClass } from "./char-class.js";

/** Identifies a rule in `Grammar.rules`. */
export type RuleId = string;

/** The rule that matches all skippable text at a position, or undefined where nothing is skipped. */
export type Skip = RuleId | undefined;

/** What an expression skips first. */
export interface Skipping {
  readonly skip: Skip;
  /** The skip is not the file's, so a `@skipping` further out leaves it as it is. */
  readonly isOwnSkip?: boolean | undefined;
}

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
  /** Those of them that are parameters of the rule, with the text of the literal that was passed for each. */
  readonly literals: ReadonlyMap<string, string>;
  /** It is in a rule with `@effects`, and so counts as mentioning `$context`. */
  readonly hasEffects: boolean;
  /** It mentions `$fail`, or is in a rule with `@throws`. */
  readonly mayThrow: boolean;
  /** Set for an action of the standard library, whose result needs no inference. `items`: an array of its own items. */
  readonly knownResult?: "string" | "number" | "items" | undefined;
}

export type Constant = string | number | boolean | null;

/** What a scope makes of its match: a record of its names, or the result of an action. */
export type ResultKind =
  | { readonly kind: "record"; readonly tag?: Tag | undefined }
  | { readonly kind: "constant"; readonly value: Constant }
  | { readonly kind: "name"; readonly name: string; readonly span: Span }
  | {
      readonly kind: "code";
      readonly code: UserCode;
      /** It runs only if its value is needed, whatever its effects. */
      readonly isInert?: true;
    }
  /** Made by the planner for `%editor`: a node of `rule` from the items, or without a rule the one item under a name. */
  | ({ readonly kind: "node" } & NodeLabels);

/** What a node or a leaf of a syntax tree is called. */
export interface NodeLabels {
  readonly rule?: string | undefined;
  readonly tag?: string | undefined;
  readonly name?: string | undefined;
  /** Set in an outline, the tree that `reprint` reads: what a node stands for, or the traits of a token. */
  readonly outline?: OutlineRole | number | undefined;
  /** The entry that gives the value of a dict's key. */
  readonly reader?: RuleId | undefined;
}

/** What a `mark` does around its body. `distance` is the fewest tokens that must follow it in its rule. */
export type Mark<E = Expression> =
  /** It tells a probe that these tokens are tried. */
  | {
      readonly role: "token";
      readonly tokens: readonly number[];
      readonly distance: number;
      readonly name: string | undefined;
      /** They are what `body` searches for, and are noted where the search gives up. */
      readonly isSought?: true;
    }
  | { readonly role: "rule"; readonly rule: string; readonly distance: number; readonly name: string | undefined }
  | { readonly role: "loop" | "round" }
  | { readonly role: "recovery"; readonly sync: number }
  /** `body` builds a tree, so `from` matches the same text again, for the names that a test reads or for its effect. */
  | {
      readonly role: "values";
      readonly from: E;
      readonly hasEffect: boolean;
      /** A left-recursive match so far is a node here. The entry `reader` gives its value, for the `shared` with this id. */
      readonly seed?: { readonly id: number; readonly reader: RuleId };
    };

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

/** A scope or an operator: it keeps the names in its body, and builds one item from them. */
export interface ResultBuilder {
  /** Unique in the grammar. Passes keep it, so that the types found for it stay valid. */
  readonly id: number;
  readonly result: ResultKind;
  readonly style: ResultStyle;
}

export type Fixity = "prefix" | "postfix" | "left" | "right" | "none" | "chain";

/** One alternative of one level of `@infix`. Its body's names are its own. The operators of a `chain` level share one result: that of the level's action, if it has one. */
export interface Operator<E = Expression> extends ResultBuilder {
  readonly span: Span;
  readonly fixity: Fixity;
  /** 0 binds tightest. */
  readonly level: number;
  readonly body: E;
}

/** Something to list in a parse error. */
export interface Expectation {
  readonly text: string;
  /** Listed only if nothing else is expected there. */
  readonly weak?: boolean;
  /** A whole message, which replaces the list. */
  readonly message?: boolean;
  /** The texts of the expectations that it is listed instead of. */
  readonly hides?: readonly string[];
}

/** What is expected at a position once `skip` has run. */
export interface Expected {
  readonly skip: Skip;
  readonly items: readonly Expectation[];
}

/** The expressions that a user can write. The children of each are of the tree `T`. */
type Written<T extends keyof Trees> =
  // Terminals. None of them skips: `lexeme` does.
  | { kind: "literal"; text: string; caseless: boolean; /** Set for keywords. */ wordChars?: CharClass | undefined }
  /** `min` to `max` code points of a class, as one item. */
  | { kind: "chars"; class: CharClass; min: number; max: number }
  | { kind: "regex"; source: string; flags: string; groups: readonly { name: string; optional: boolean }[] }
  | { kind: "same"; name: string }
  | { kind: "anchor"; at: "lineStart" | "lineEnd" | "end" }
  | { kind: "error"; message: string }
  /** Steps to the next line of the innermost block. The planner sets `wanted`: what errors say should be there. */
  | ({ kind: "aligned"; wanted?: string } & Skipping)

  /** One token: skips, then matches `body` with all skipping off, in the rules that it calls too. */
  | ({ kind: "lexeme"; body: Trees[T] } & Skipping)
  | { kind: "call"; rule: RuleId }
  /** With no elements, it is `@empty`. */
  | { kind: "sequence"; elements: readonly Trees[T][] }
  | { kind: "choice"; alternatives: readonly Trees[T][] }
  | { kind: "longest"; alternatives: readonly Trees[T][] }
  /** Its elements are written as in a sequence, and have the same names and number of items. */
  | { kind: "anyOrder"; elements: readonly Trees[T][] }
  | { kind: "optional"; body: Trees[T] }
  /** `count` names an earlier number that replaces `min` and `max`. */
  | { kind: "repeat"; body: Trees[T]; min: number; max: number; count?: string | undefined }
  | { kind: "list"; body: Trees[T]; separator: Trees[T]; trailing: boolean }
  | ({ kind: "indented"; body: Trees[T] } & Skipping)
  /** Follows an empty lexeme, which does its skipping. */
  | { kind: "skipTo"; target: Trees[T]; over?: Trees[T] | undefined }
  | {
      kind: "infix";
      id: number;
      operand: Trees[T];
      operators: readonly Operator<Trees[T]>[];
      style: ResultStyle;
      /** Set by the planner: what is expected where no operator follows. */
      expected?: readonly Expected[];
    }
  | { kind: "lookahead"; negative: boolean; body: Trees[T] }
  | { kind: "condition"; negative: boolean; code: UserCode }
  /** `body` is the rest of the sequence after `@commit`. */
  | { kind: "commit"; body: Trees[T] }
  | {
      kind: "recover";
      body: Trees[T];
      sync: Trees[T];
      /** Set by the planner: it may resume where it began. */
      mayBeMissing?: true;
    }
  | { kind: "drop"; body: Trees[T]; /** Added by `%literals drop`, not written as `~`. */ implicit?: true }
  | { kind: "bind"; name: string; list: boolean; body: Trees[T]; style: ResultStyle }
  /** An alternative that has names, a tag or an action. */
  | ({ kind: "scope"; body: Trees[T] } & ResultBuilder)
  /** One item: the array of `body`'s items. */
  | { kind: "group"; body: Trees[T]; style: ResultStyle }
  | { kind: "ungroup"; body: Trees[T] }
  | { kind: "dict"; body: Trees[T]; all: boolean; style: ResultStyle }
  | {
      kind: "text";
      body: Trees[T];
      /** Written as `@token` before a rule. */
      isAnnotation?: true;
      /** It is that of `@token`, and so begins where the token does, even with the line break before a block. */
      isToken?: boolean;
      /** Set by the optimiser: it becomes a dict's key. */
      isKey?: true;
      /** Set by the planner: it yields a leaf of a syntax tree. */
      leaf?: NodeLabels & { readonly isLiteral: boolean };
    }
  | { kind: "combine"; body: Trees[T] }
  | { kind: "located"; body: Trees[T]; style: ResultStyle };

/** Stands for an expression that the resolver has reported, so that the rest can still be checked. It counts as any one character. */
type Invalid = { kind: "invalid" };

/** The expressions that the planner and the optimiser add. */
type Planned<T extends keyof Trees> =
  /** Records `expected` if `body` fails. `advanced`: input was consumed since the `expect` around this one. */
  | {
      kind: "expect";
      expected: readonly Expected[];
      advanced: boolean;
      /** If set, it records only where the next character is one of these. */
      onlyAt?: CharBits;
      /** `body` is a list's separator and may be empty, so the item after it records at the same position. */
      isEmptySeparator?: true;
      body: Trees[T];
    }
  /** `body` follows the literal `open`, and ends with `close`. */
  | { kind: "bracket"; open: string; close: string; body: Trees[T] }
  /** Bookkeeping for `%editor`. */
  | { kind: "mark"; mark: Mark<Trees[T]>; body: Trees[T] }
  /** `body` is one level of nesting deeper. */
  | { kind: "nested"; body: Trees[T] }
  /** Matches `first` once; then each `shared` with this id in `body` stands for that match. */
  | { kind: "share"; id: number; first: Trees[T]; body: Trees[T] }
  /** The match made by the `share` or `grow` with this id. `first` is there for the analyses, and is not a child. */
  | { kind: "shared"; id: number; first: Trees[T] }
  /** Like `share`, but in a loop (for left recursion): each match of `body` becomes what `shared` stands for. */
  | { kind: "grow"; id: number; first: Trees[T]; body: Trees[T]; rule: RuleId };

/** What a grammar asks its printer to put between two tokens. */
export type GapHint = "glue" | "space" | "softLine" | "newLine";

/** The hints that were written beside an expression. They mean nothing to a parser. */
export interface LayoutHints {
  readonly before?: GapHint | undefined;
  readonly after?: GapHint | undefined;
  /** It begins the alternative, or the optional part, that the printer should choose where it is free to. */
  readonly isPreferred?: boolean | undefined;
}

/** `tree` is never set. It lets TypeScript tell the trees apart at their roots, without comparing them in depth. */
type In<Tree, Variant> = Variant extends unknown
  ? Readonly<Variant & { span: Span; hints?: LayoutHints; tree?: Tree }>
  : never;

/** An interface, since type aliases cannot be passed to themselves as arguments. */
interface Trees {
  source: SourceExpression;
  planned: PlannedExpression;
  any: Expression;
}

/** What the resolver makes, and what checks and tools see. */
export type SourceExpression = In<"source", Written<"source"> | Invalid>;

/** What the planner makes, and what the optimiser and the emitter see. */
export type PlannedExpression = In<"planned", Written<"planned"> | Planned<"planned">>;

/** Either, for the analyses that serve both. */
export type Expression = In<"source" | "planned", Written<"any"> | Invalid | Planned<"any">>;

/** Of those three, the tree that a node of type `E` belongs to. */
export type TreeOf<E extends Expression> = E["tree"] extends "source" | undefined
  ? SourceExpression
  : E["tree"] extends "planned" | undefined
    ? PlannedExpression
    : Expression;

export type Kind = Expression["kind"];

export type Node<K extends Kind, E = Expression> = Extract<E, { kind: K }>;

export type SourceNode<K extends SourceExpression["kind"]> = Node<K, SourceExpression>;

export type PlannedNode<K extends PlannedExpression["kind"]> = Node<K, PlannedExpression>;
