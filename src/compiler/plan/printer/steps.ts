import type { PrintMark } from "../../../../runtime/print/forms.js";
import type { RuleId, Skip, SourceExpression } from "../../model/expression.js";
import type { RegexText } from "../../model/regex.js";
import type { Span } from "../../text/source.js";
import type { Spacing } from "./layout.js";
import type { RecordKind, ValueKind } from "./value-kinds.js";

/**
 * Where the items that an expression has to yield come from: one value, an array, or the characters of a `@combine`.
 * With `any`, they do not matter; with `none`, there must be none.
 */
export type Supply = "value" | "items" | "characters" | "any" | "none";

/** A row of the printer's table, as the runtime's `PrintToken`. Readers are entries of the printer's own parser. */
export interface TokenRow extends Spacing {
  readonly text?: string | undefined;
  readonly skip?: Skip;
  readonly wordChars?: string | undefined;
  readonly reader?: RuleId | undefined;
  /** Set by the emitter where nothing else is tried in its place. */
  readonly isSole?: boolean;
  /** The rule whose `@print` gives the text. */
  readonly custom?: RuleId;
  /** Its reader tests the next token. */
  readonly test?: "forbids" | "requires";
  readonly spare?: TokenRow;
  /** What it stands for, for comments. */
  readonly span: Span;
}

/** Why the value alone does not tell how to write something in `rule`. */
export interface Doubt {
  readonly rule: RuleId;
  readonly span: Span;
  /** It completes a sentence that begins with the grammar's text at `span`. */
  readonly reason: string;
}

/** One function of the printer. */
export interface Writer {
  readonly supply: Supply;
  readonly rule: RuleId;
  /** Undefined if it is the whole rule. */
  readonly part: SourceExpression | undefined;
  /** The name of the field that it writes. */
  readonly field: string | undefined;
  /** It is told the levels of the operators beside its value. */
  readonly isOperator?: true;
  body: Step;
  readonly doubts: Doubt[];
  /** The functions whose doubts count as its own. */
  readonly callees: Set<Writer>;
}

/** The levels of the operators beside an operand. `outer` is the one that the operation itself has there. */
export type Levels = readonly [before: number | "outer", after: number | "outer" | { readonly unlessLast: number }];

/** `name` is that of a list of the current record. Without one, the current supply is meant. */
export type Condition =
  | { readonly kind: "is"; readonly of: "value" | "item"; readonly kinds: readonly ValueKind[] }
  | { readonly kind: "present"; readonly name: string }
  | { readonly kind: "left"; readonly name?: string | undefined; readonly beyond?: number }
  | { readonly kind: "level"; readonly side: "before" | "after"; readonly least: number }
  | { readonly kind: "not"; readonly condition: Condition }
  | { readonly kind: "all" | "any"; readonly conditions: readonly Condition[] };

export interface Branch {
  readonly condition: Condition;
  readonly body: Step;
  /** Once its condition holds, no later branch could do. */
  readonly isFinal: boolean;
}

export interface Loop {
  readonly kind: "loop";
  /** Whether there is something for another round. */
  readonly condition: Condition;
  readonly min: number;
  readonly max: number;
  readonly first: Step;
  readonly between: Step;
  readonly body: Step;
  readonly last: Step;
  /** Nothing after it could take what a round refuses. */
  readonly isLast: boolean;
  /** A round may succeed without taking anything. */
  readonly mayStall: boolean;
}

/** What a function of the printer does. A step writes, and takes from its supply, or fails. */
export type Step =
  | { readonly kind: "fail" }
  | { readonly kind: "sequence"; readonly steps: readonly Step[] }
  | { readonly kind: "choice"; readonly branches: readonly Branch[] }
  | Loop
  | { readonly kind: "require"; readonly condition: Condition }
  | { readonly kind: "mark"; readonly mark: PrintMark }
  /** A fixed text, a test or a spare token. `node` is the token, where a test before it may have a say. */
  | { readonly kind: "put"; readonly token: TokenRow; readonly node?: SourceExpression }
  /** The value as the token's text, or the field `name` again. */
  | { readonly kind: "text"; readonly token: TokenRow; readonly name?: string }
  | { readonly kind: "convert"; readonly code: string; readonly writer: Writer }
  | { readonly kind: "custom"; readonly token: TokenRow }
  /** What `body` writes becomes one token. */
  | { readonly kind: "join"; readonly token: TokenRow; readonly body: Step }
  /** `parentheses` numbers a call that can lead back here with the same value. */
  | {
      readonly kind: "call";
      readonly writer: Writer;
      readonly parentheses?: number | undefined;
    }
  /** These make a supply of the value, which `body` has to use up. */
  | { readonly kind: "array" | "characters"; readonly body: Step }
  | { readonly kind: "dict"; readonly all: boolean; readonly keysAreNumbers: boolean; readonly body: Step }
  | { readonly kind: "record"; readonly record: RecordKind; readonly body: Step }
  /** The value is that of the name `result`, and its length that of `counter`. */
  | {
      readonly kind: "result";
      readonly result: string;
      readonly isList: boolean;
      readonly counter: string | undefined;
      readonly body: Step;
    }
  | { readonly kind: "field"; readonly name: string; readonly writer: Writer; readonly levels?: Levels }
  /** `body` with a name as its value, or a list as its supply. */
  | { readonly kind: "name" | "list"; readonly name: string; readonly body: Step }
  | { readonly kind: "item"; readonly writer: Writer; readonly levels?: Levels }
  /** `body` with one character, all that is left of the supply, or an empty array as its value. */
  | { readonly kind: "take"; readonly amount: "character" | "rest" | "nothing"; readonly body: Step }
  /** These take characters: a fixed text, which they do not write, or what a regex or the token's reader matches. */
  | { readonly kind: "prefix"; readonly text: string }
  | { readonly kind: "piece"; readonly token: TokenRow; readonly regex: RegexText | undefined };

export const FAIL: Step = { kind: "fail" };
export const NOTHING: Step = { kind: "sequence", steps: [] };
export const ALWAYS: Condition = { kind: "all", conditions: [] };

export function inOrder(...steps: (Step | undefined)[]): Step {
  const flat = steps.flatMap((step) => (step?.kind === "sequence" ? step.steps : (step ?? [])));
  return flat.length === 1 && flat[0] ? flat[0] : { kind: "sequence", steps: flat };
}

export function marks(...names: (PrintMark | undefined)[]): Step {
  return inOrder(...names.map((mark) => mark && ({ kind: "mark", mark } as const)));
}

/** The first of `steps` that succeeds. */
export function firstOf(...steps: Step[]): Step {
  return { kind: "choice", branches: steps.map((body) => ({ condition: ALWAYS, body, isFinal: false })) };
}

export function either(condition: Condition, body: Step, otherwise: Step, isFinal = true): Step {
  return {
    kind: "choice",
    branches: [
      { condition, body, isFinal },
      { condition: ALWAYS, body: otherwise, isFinal },
    ],
  };
}

export function negation(condition: Condition): Condition {
  return { kind: "not", condition };
}

export function stepsIn(step: Step): readonly Step[] {
  if (step.kind === "sequence") return step.steps;
  if (step.kind === "choice") return step.branches.map(({ body }) => body);
  if (step.kind === "loop") return [step.first, step.between, step.body, step.last];
  return "body" in step ? [step.body] : [];
}
