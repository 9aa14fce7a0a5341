import { walk } from "../../compiler/syntax/tolerant.js";
import { partsOf, type Item, type Leaf, type RuleNode } from "../syntax/tree.js";

/** `word` is an argument such as `trailing`. `name` is a result name, where it is bound or read. */
export type Role =
  | "definition"
  | "call"
  | "parameter"
  | "argument"
  | "name"
  | "tag"
  | "prefix"
  | "directive"
  | "builtin"
  | "fixity"
  | "word"
  | "string"
  | "regexp"
  | "number"
  | "code"
  | "comment"
  | "mark";

/** A token of a grammar file, with what it stands for. */
export interface Token {
  readonly role: Role;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** The rule or directive that it is in. */
  readonly declaration: Item;
}

const ROLES: Partial<Record<NonNullable<Leaf["rule"]>, Role>> = {
  literal: "string",
  string: "string",
  regex: "regexp",
  characterClass: "regexp",
  number: "number",
  digits: "number",
  builtinName: "builtin",
  bareBuiltin: "builtin",
  parenthesised: "code",
  statements: "code",
  typeText: "code",
  jsonText: "code",
  path: "code",
};

/** The arguments that are not calls, by their built-in and index. */
const NOT_CALLS = new Map<string, { role: Role; word?: string }>([
  ["@same 0", { role: "name" }],
  ["@highlight 0", { role: "word" }],
  ["@dict 0", { role: "word", word: "all" }],
  ["@dict 1", { role: "word", word: "all" }],
  ["@list 2", { role: "word", word: "trailing" }],
  ["@skip 0", { role: "word", word: "none" }],
  ["@skipping 0", { role: "word", word: "none" }],
  ["%skip 0", { role: "word", word: "none" }],
]);

function roleOfReference(leaf: Leaf, ancestors: readonly RuleNode[], text: string): Role {
  const textOf = (item: Item | undefined): string => (item ? text.slice(item.start, item.end) : "");
  const [declaration] = ancestors;
  if (!declaration || ancestors.length === 1) return declaration?.rule === "definition" ? "definition" : "call";
  const isParameter = declaration.children.some((each) => each.name === "parameters" && textOf(each) === textOf(leaf));
  const at = ancestors.findLastIndex(({ rule }) => rule === "choice");
  const [choice, holder] = [ancestors[at], ancestors[at - 1]];
  const owner = holder?.rule === "arguments" ? ancestors[at - 2] : holder;
  const index =
    holder && choice
      ? partsOf(holder)
          .filter(({ rule }) => rule === "choice")
          .indexOf(choice)
      : -1;
  const special =
    textOf(choice) === textOf(leaf) ? NOT_CALLS.get(`${textOf(owner && partsOf(owner)[0])} ${index}`) : undefined;
  const isRuleCalledAll = index === 0 && special?.word === "all" && owner?.rule !== "annotation";
  if (special && special.word === undefined) return special.role;
  if (isParameter) return "argument";
  return special?.word === textOf(leaf) && !isRuleCalledAll ? special.role : "call";
}

function roleOf(leaf: Leaf, ancestors: readonly RuleNode[], text: string): Role {
  const parent = ancestors.at(-1);
  const own = text.slice(leaf.start, leaf.end);
  if (leaf.kind === "comment") return "comment";
  if (leaf.rule === "reference") return roleOfReference(leaf, ancestors, text);
  if (leaf.name === "parameters") return "parameter";
  if (leaf.name === "prefix" || leaf.name === "fixity") return leaf.name;
  if (parent?.tag === "Tag") return "tag";
  if (own.startsWith("%") || (parent?.tag === "Setting" && leaf.name === "name")) return "directive";
  if (leaf.rule === "word") return parent?.tag === "Bind" || parent?.tag === "Count" ? "name" : "word";
  return (leaf.rule && ROLES[leaf.rule]) ?? (own.startsWith("@") ? "builtin" : /^\w/.test(own) ? "word" : "mark");
}

/** The tokens and comments of `declarations`, in order. A directive and a tag are one token with their sign. */
export function tokensOf(declarations: readonly Item[], text: string): Token[] {
  const tokens: Token[] = [];
  for (const declaration of declarations) {
    const ancestors: RuleNode[] = [];
    const add = (leaf: Item): void => {
      if (leaf.kind !== "token" && leaf.kind !== "comment") return;
      const role = roleOf(leaf, ancestors, text);
      const last = tokens.at(-1);
      const joins = (role === "directive" || role === "tag") && last?.role === role && last.text.length === 1;
      const start = joins ? (tokens.pop()?.start ?? 0) : leaf.start;
      tokens.push({ role, start, end: leaf.end, text: text.slice(start, leaf.end), declaration });
    };
    if (declaration.kind !== "rule") add(declaration);
    else {
      walk(declaration, {
        enter: (item) => void (item.kind === "rule" ? ancestors.push(item) : add(item)),
        leave: (item) => void (item.kind === "rule" && ancestors.pop()),
      });
    }
  }
  return tokens;
}
