import type { Expression, Kind, Node } from "./expression.js";

interface KindInfo {
  /** The field that holds its children; `own` if it has several. */
  readonly children: "none" | "body" | "elements" | "alternatives" | "own";
  /**
   * `text`: it consumes text that it tests itself. `around`: it matches its body once, but skips first or fails
   * differently. Three sorts match exactly what their body does: `naming` keeps or drops its items as they are,
   * `shaping` is a built-in that makes other items of them, and `noting` is the planner's bookkeeping.
   */
  readonly matches: "text" | "around" | "naming" | "shaping" | "noting" | "own";
  /** `children`: it passes on the items of all its children. `body`: only those of its body. */
  readonly yields: "nothing" | "one" | "children" | "body" | "own";
  /** Which children's names join those of the scope around it. */
  readonly names: "none" | "children" | "body";
}

/** What each kind of expression is like. Code that treats a whole group alike asks here instead of listing kinds. */
// prettier-ignore
const KINDS = {
  literal:   { children: "none",         matches: "text",    yields: "one",      names: "none" },
  chars:     { children: "none",         matches: "text",    yields: "one",      names: "none" },
  regex:     { children: "none",         matches: "text",    yields: "one",      names: "none" },
  same:      { children: "none",         matches: "text",    yields: "one",      names: "none" },
  invalid:   { children: "none",         matches: "text",    yields: "one",      names: "none" },
  anchor:    { children: "none",         matches: "own",     yields: "nothing",  names: "none" },
  aligned:   { children: "none",         matches: "own",     yields: "nothing",  names: "none" },
  error:     { children: "none",         matches: "own",     yields: "nothing",  names: "none" },
  condition: { children: "none",         matches: "own",     yields: "nothing",  names: "none" },
  call:      { children: "none",         matches: "own",     yields: "own",      names: "none" },
  shared:    { children: "none",         matches: "own",     yields: "own",      names: "none" },
  lexeme:    { children: "body",         matches: "around",  yields: "children", names: "children" },
  commit:    { children: "body",         matches: "around",  yields: "children", names: "children" },
  bind:      { children: "body",         matches: "naming",  yields: "children", names: "children" },
  expect:    { children: "body",         matches: "noting",  yields: "children", names: "children" },
  bracket:   { children: "body",         matches: "noting",  yields: "children", names: "children" },
  mark:      { children: "body",         matches: "noting",  yields: "children", names: "children" },
  nested:    { children: "body",         matches: "noting",  yields: "children", names: "children" },
  drop:      { children: "body",         matches: "naming",  yields: "nothing",  names: "children" },
  scope:     { children: "body",         matches: "naming",  yields: "one",      names: "none" },
  group:     { children: "body",         matches: "shaping", yields: "one",      names: "children" },
  dict:      { children: "body",         matches: "shaping", yields: "one",      names: "children" },
  text:      { children: "body",         matches: "shaping", yields: "one",      names: "children" },
  combine:   { children: "body",         matches: "shaping", yields: "one",      names: "children" },
  located:   { children: "body",         matches: "shaping", yields: "one",      names: "children" },
  ungroup:   { children: "body",         matches: "shaping", yields: "own",      names: "children" },
  optional:  { children: "body",         matches: "own",     yields: "children", names: "children" },
  repeat:    { children: "body",         matches: "own",     yields: "children", names: "children" },
  indented:  { children: "body",         matches: "own",     yields: "children", names: "children" },
  lookahead: { children: "body",         matches: "own",     yields: "nothing",  names: "none" },
  sequence:  { children: "elements",     matches: "own",     yields: "children", names: "children" },
  anyOrder:  { children: "elements",     matches: "own",     yields: "children", names: "children" },
  choice:    { children: "alternatives", matches: "own",     yields: "children", names: "children" },
  longest:   { children: "alternatives", matches: "own",     yields: "children", names: "children" },
  list:      { children: "own",          matches: "own",     yields: "body",     names: "children" },
  recover:   { children: "own",          matches: "own",     yields: "body",     names: "body" },
  share:     { children: "own",          matches: "own",     yields: "body",     names: "children" },
  grow:      { children: "own",          matches: "own",     yields: "own",      names: "children" },
  skipTo:    { children: "own",          matches: "own",     yields: "one",      names: "none" },
  infix:     { children: "own",          matches: "own",     yields: "one",      names: "none" },
} as const satisfies Record<Kind, KindInfo>;

/** The kinds that have one of `Values` in `Column`. */
type KindsWith<Column extends keyof KindInfo, Values> = {
  [K in Kind]: (typeof KINDS)[K][Column] extends Values ? K : never;
}[Kind];

export type ShapingKind = KindsWith<"matches", "shaping">;

/** Each guard narrows a node both ways, so a switch after it is exhaustive without the kinds that it covers. */
function guard<Column extends keyof KindInfo, const Values extends KindInfo[Column]>(
  column: Column,
  ...values: Values[]
) {
  const kinds = new Set(
    Object.entries(KINDS).flatMap(([kind, info]) => (values.some((each) => each === info[column]) ? kind : [])),
  );
  return <E extends Expression>(node: E): node is Node<KindsWith<Column, Values>, E> => kinds.has(node.kind);
}

export const isLeaf = guard("children", "none");
export const hasOnlyBody = guard("children", "body");
export const hasElements = guard("children", "elements");
export const hasAlternatives = guard("children", "alternatives");

export const isTerminal = guard("matches", "text");
/** It matches exactly what its body does, and only changes the result or records something. */
export const isTransparent = guard("matches", "naming", "shaping", "noting");
/** It matches its body once: it is transparent, a lexeme or a commit. */
export const isWrapper = guard("matches", "naming", "shaping", "noting", "around");
export const isNaming = guard("matches", "naming");
export const isShaping = guard("matches", "shaping");
export const isBookkeeping = guard("matches", "noting");

export const yieldsNothing = guard("yields", "nothing");
export const yieldsOneItem = guard("yields", "one");
export const passesItemsOn = guard("yields", "children");
export const yieldsItemsOfBody = guard("yields", "body");

export const hidesNames = guard("names", "none");
export const sharesNamesOfBody = guard("names", "body");
