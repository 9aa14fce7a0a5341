// A pyparsing grammar as python/descant_graph.py writes it. An element refers to another by its index.

import type { Place } from "../conversion.js";

export type Constant = string | number | boolean | null | readonly Constant[];

/** Whether an action returns one value, a list of one value, or a list with a value for each token. */
export type Returns = "value" | "list" | "each";

export type Action = {
  readonly name?: string;
  readonly isCondition: boolean;
  readonly place?: Place;
  readonly quoted?: string;
} & (
  | { readonly kind: "integer"; readonly base: number; readonly returns: Returns }
  | { readonly kind: "float" | "unquote" | "lower" | "upper" | "trim"; readonly returns: Returns }
  | { readonly kind: "constant"; readonly value: Constant }
  | { readonly kind: "nameResults"; readonly resultsName: string }
  | { readonly kind: "count"; readonly item: number }
  | { readonly kind: "originalText" | "ungroup" | "position" | "isSlash" | "quotient" | "sum" | "shortIpv6" }
  /** Part of its element's conversion. */
  | { readonly kind: "implied" }
  | { readonly kind: "other" }
);

export type Kind =
  | ("Empty" | "NoMatch" | "Literal" | "Keyword" | "Word" | "Regex" | "CharsNotIn" | "White" | "Tag")
  | ("LineStart" | "LineEnd" | "StringStart" | "StringEnd" | "WordStart" | "WordEnd" | "AtLineStart" | "AtStringStart")
  | ("And" | "ErrorStop" | "Or" | "MatchFirst" | "Each" | "Opt" | "OneOrMore" | "ZeroOrMore" | "SkipTo")
  | ("FollowedBy" | "OperatorLookahead" | "PrecededBy" | "NotAny")
  | ("IndentedBlock" | "Located" | "Combine" | "Group" | "Dict" | "Suppress" | "Forward");

/** How a QuotedString turns its match into its token. */
export interface Unquoting {
  readonly open: string;
  readonly close: string;
  readonly escape: string;
  readonly escapedQuote: string;
  /** `\t`, `\n`, `\f` and `\r` are decoded. */
  readonly hasBlanks: boolean;
  /** Older versions decode one kind of escape after another. */
  readonly isOnePass: boolean;
  /** A Python regex for the escapes that give a character's code. */
  readonly codes?: string;
}

export interface Element {
  readonly kind: Kind;
  readonly children: readonly number[];
  /** The white space that it skips first, if it is asked to. */
  readonly white: string;
  readonly ignores: readonly number[];
  readonly callsPreParse: boolean;
  readonly resultsName?: string;
  readonly listsAll: boolean;
  /** Its results name stands for all of its tokens, not for the first. */
  readonly savesList: boolean;
  readonly actions: readonly Action[];
  /** How many of the actions are the named rule's. The others belong to this copy of it. */
  readonly ownActions: number;
  readonly name?: string;
  readonly isLibraryName?: boolean;
  /** pyparsing's name for the element that it was copied from. */
  readonly libraryName?: string;
  /** The function of pyparsing that made it. */
  readonly helper?: string;
  readonly place?: Place;
  readonly customClass?: string;
  readonly hasFailAction?: boolean;
  /** Some children of its parent, which were an element until pyparsing flattened them. */
  readonly isRun?: boolean;

  /** A literal's or a keyword's text, a Tag's name, or a Combine's separator. */
  readonly text?: string;
  readonly isCaseless?: boolean;
  readonly characters?: string;
  readonly min?: number;
  readonly max?: number;
  /** A Word's characters, and whether more of `rest` may not come before it, or after it. */
  readonly first?: string;
  readonly rest?: string;
  readonly startsWord?: boolean;
  readonly endsWord?: boolean;
  readonly pattern?: string;
  readonly flags?: string;
  readonly option?: string;
  readonly oneOf?: { readonly symbols: readonly string[]; readonly caseless: boolean; readonly asKeyword: boolean };
  readonly unquoting?: Unquoting;
  readonly hasDefault?: boolean;
  readonly constant?: { readonly value: Constant };
  /** `stop_on` or `fail_on`. */
  readonly stop?: number;
  /** What a SkipTo steps over. */
  readonly over?: readonly number[];
  readonly includesTarget?: boolean;
  readonly isAdjacent?: boolean;
  /** `aslist` or `asdict`. */
  readonly isPlain?: boolean;
  readonly isGrouped?: boolean;
  readonly isExact?: boolean;
}

export interface Graph {
  readonly version: string;
  /** pyparsing's default white space, which may end the input. */
  readonly white: string;
  readonly keepsTabs: boolean;
  /** The first is the grammar. */
  readonly elements: readonly Element[];
}
