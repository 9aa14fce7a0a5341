import type { ParseResult } from "../core/run.js";
import type { ParseOptions } from "../core/state.js";
import { PRINT_MARKS, type TokenSpacing } from "../writer/buffer.js";

/** A rule as the printer sees it. It is a function so that rules can refer to one another, and cost nothing unused. */
export type PrintRule = () => PrintForm;

/** What is skipped before a token: `null` is nothing, and without it the grammar's usual skip holds. */
export interface PrintSkipping {
  readonly skip?: PrintRule | null;
}

export interface PrintLiteral extends PrintSkipping, TokenSpacing {
  readonly kind: "literal";
  readonly text: string;
  readonly dropped?: true;
  readonly caseless?: true;
}

export interface PrintChoice {
  readonly kind: "choice";
  readonly alternatives: readonly PrintForm[];
  /** Their indexes from the shortest to the longest, where that is not their order. */
  readonly order?: readonly number[];
  /** The one to try first for a value, if that is not the first. */
  readonly preferred?: number;
  /** Whether they bind names. */
  readonly named?: true;
  /** Which of them the parser takes. Without it, the first that matches. */
  readonly winner?: "longest" | "any";
}

export interface PrintLoop {
  readonly kind: "repeat";
  readonly body: PrintForm;
  readonly min: number;
  readonly max?: number;
  /** The name that gives the number of rounds. */
  readonly count?: string;
  readonly separator?: PrintForm;
  readonly trailing?: true;
  /** With `hinted`, its body says what stands between the rounds. */
  readonly layout?: "lines" | "indented" | "hinted";
  /** For a skip: all the characters that it can begin with. */
  readonly starts?: string;
}

export interface PrintBinding {
  readonly kind: "bind";
  readonly name: string;
  /** Without it, the value is the body's one item. */
  readonly shape?: "optional" | "many" | "list";
  /** Whether its one item can be undefined. */
  readonly blank?: true;
  /** Names in the body, which its value covers. */
  readonly covers?: readonly string[];
  readonly body: PrintForm;
}

/** An alternative with names. Its value is their record or, with `result`, the value of that one name. */
export interface PrintScope {
  readonly kind: "scope";
  readonly names: readonly string[];
  readonly lists?: readonly string[];
  readonly needs?: readonly string[];
  /** The tag, and the names that only literals give, each with the values that it can have. */
  readonly fixed?: readonly (readonly [name: string, ...values: string[]])[];
  /** The fields that hold positions. */
  readonly ignores?: readonly string[];
  readonly result?: string;
  /** The name that counts the items of `result`. */
  readonly counter?: string;
  readonly body: PrintForm;
}

/** Its scope's body is the operator alone, without the operands. */
export interface PrintOperator {
  readonly fixity: "prefix" | "postfix" | "left" | "right" | "none" | "chain";
  readonly level: number;
  readonly form: PrintForm;
}

export interface PrintInfix {
  readonly kind: "infix";
  readonly operand: PrintBinding;
  readonly operators: readonly PrintOperator[];
  /** The levels of the operators on either side, which compete for its outer operands. */
  readonly between?: readonly [number, number];
}

/** A rule with `@print`. */
export interface PrintCustom extends PrintSkipping {
  readonly kind: "custom";
  readonly write: (value: never) => string | undefined;
  /** What `typeof` says of the rule's values, where that is known. */
  readonly types?: readonly string[];
  /** The parser of this rule. */
  readonly read?: (text: string, options: ParseOptions) => ParseResult<unknown>;
  /** Whether the rule yields no item. */
  readonly dropped?: true;
  readonly body: PrintForm;
}

export type PrintMark = Exclude<keyof typeof PRINT_MARKS, "deferred">;

/** An expression of the grammar, with what is needed to run it backwards. */
export type PrintForm =
  | PrintLiteral
  | PrintChoice
  | PrintLoop
  | PrintBinding
  | PrintScope
  | PrintInfix
  | PrintCustom
  | (PrintSkipping &
      (
        | {
            kind: "pattern";
            regex: RegExp;
            sample?: string;
            /** Set if it asks for something before or after its match. */
            looks?: "behind" | "ahead";
            /** The same in terms of its named groups. */
            parts?: PrintForm;
          }
        | { kind: "token" | "text" | "combine"; body: PrintForm }
        | { kind: "same"; name: string; /** What the name was given by. */ body?: PrintForm }
        | { kind: "skipTo"; target: PrintForm; over?: PrintForm }
        | { kind: "lineStart" | "lineEnd" | "end" }
      ))
  | {
      kind: "call";
      rule: PrintRule;
      /** The rule can yield no item, or many. */
      spreads?: true;
      /** The call can lead back here with the same value, as through parentheses. */
      wraps?: true;
      /** The items that a recursive rule needs before this call. */
      after?: number;
    }
  | { kind: "sequence"; items: readonly PrintForm[] }
  | { kind: "lookahead"; negative?: true; body: PrintForm }
  | { kind: "condition"; negative?: true; names?: readonly string[]; holds?: (...values: never[]) => unknown }
  /** `body` is no shorter here than any of `later`, and longer than all of `earlier`. */
  | { kind: "wins"; body: PrintForm; earlier: readonly PrintForm[]; later: readonly PrintForm[] }
  | { kind: "constant"; value: unknown; body: PrintForm }
  | { kind: "convert"; convert: (text: never) => unknown; body: PrintForm }
  | { kind: "dict"; all?: true; body: PrintForm }
  /** Nothing is written through an `action`. */
  | { kind: "drop" | "group" | "ungroup" | "action"; body: PrintForm }
  /** `body` serves only for writing. Without `reads`, only the parser can tell what is matched. */
  | { kind: "opaque"; body: PrintForm; reads?: PrintForm }
  | { kind: "mark"; mark: PrintMark }
  | { kind: "commit" };

/** A token of the output. */
export interface PrintPiece {
  readonly text: string;
  /** What has to read it back. */
  readonly form: PrintForm;
  readonly skip: PrintRule | undefined;
}

/** Output, as a list that is built from its end and shares its tails. */
export interface PrintParts {
  readonly head: PrintPiece | PrintMark | PrintParts;
  readonly tail: PrintParts | undefined;
}

const printRuleBodies: WeakMap<PrintRule, PrintForm> = /* @__PURE__ */ new WeakMap();

export function formOfPrintRule(rule: PrintRule): PrintForm {
  let form = printRuleBodies.get(rule);
  if (!form) printRuleBodies.set(rule, (form = rule()));
  return form;
}

/** The pieces and marks of `parts` in order. */
export function flattenPrintParts(parts: PrintParts | undefined): (PrintPiece | PrintMark)[] {
  const flat: (PrintPiece | PrintMark)[] = [];
  const tails: (PrintParts | undefined)[] = [parts];
  while (tails.length > 0) {
    const cell = tails.pop();
    if (!cell) continue;
    tails.push(cell.tail);
    if (typeof cell.head === "object" && "head" in cell.head) tails.push(cell.head);
    else flat.push(cell.head);
  }
  return flat;
}
