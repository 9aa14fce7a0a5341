// Peggy grammars gather characters in an array and join them. Descant can take the string at once.
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import { isAssigned } from "./freshness.js";
import { isPicked, isRepetition, unwrapped, type ast, type Node } from "./read.js";
import { callOf, returnedBy, type Block, type Script } from "./script.js";

/** `text`: the value is the text that matched. `string`: it is some string. */
export type Stringiness = "text" | "string" | undefined;

/** The call, if `name` stands in `name.join("")`. */
export function joinOf(name: TypeScript.Identifier): TypeScript.CallExpression | undefined {
  const { parent } = name;
  const call = ts.isPropertyAccessExpression(parent) && parent.name.text === "join" ? callOf(parent) : undefined;
  const [separator] = call?.arguments ?? [];
  return separator && ts.isStringLiteralLike(separator) && separator.text === "" ? call : undefined;
}

export class Strings {
  readonly #script: Script;
  readonly #rules: ReadonlyMap<string, ast.Rule>;
  readonly #known = new Map<string, Stringiness>();

  constructor(script: Script, rules: ReadonlyMap<string, ast.Rule>) {
    this.#script = script;
    this.#rules = rules;
  }

  /** What the rounds of a label yield, if it is a repetition whose value is only ever joined. */
  joined(label: ast.Labeled): Stringiness {
    const node = unwrapped(label);
    const uses = this.#script.usesOf(label);
    if (!isRepetition(node) || node.type === "repeated" || label.pick || this.#script.isBound(label)) return undefined;
    return uses.length > 0 && uses.every(({ name }) => joinOf(name)) ? this.#of(node.expression) : undefined;
  }

  #of(written: Node): Stringiness {
    const node = unwrapped(written);
    if (node.type === "literal" || node.type === "class" || node.type === "any" || node.type === "text") return "text";
    if (node.type === "rule_ref") return this.#ofRule(node.name);
    if (node.type === "choice") {
      const all = node.alternatives.map((each) => this.#of(each));
      return all.includes(undefined) ? undefined : all.includes("string") ? "string" : "text";
    }
    if (node.type === "sequence") {
      const [picked, ...others] = node.elements.filter(isPicked);
      return picked && others.length === 0 && this.#of(picked) ? "string" : undefined;
    }
    if (node.type !== "action") return undefined;
    const block = this.#script.blockOf(node);
    const result = returnedBy(block);
    if (result && ts.isCallExpression(result) && this.#isGlobal(result.expression, "text")) return "text";
    return result && this.#isString(result, block) ? "string" : undefined;
  }

  #ofRule(name: string): Stringiness {
    const rule = this.#rules.get(name);
    if (rule && !this.#known.has(name)) this.#known.set(name, undefined).set(name, this.#of(rule.expression));
    return this.#known.get(name);
  }

  #isGlobal(node: TypeScript.Node, name: string): boolean {
    return ts.isIdentifier(node) && node.text === name && !this.#script.declarationOf(node);
  }

  #isString(node: TypeScript.Expression, block: Block): boolean {
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return true;
    if (ts.isParenthesizedExpression(node)) return this.#isString(node.expression, block);
    if (ts.isBinaryExpression(node))
      return (
        node.operatorToken.kind === ts.SyntaxKind.PlusToken &&
        (this.#isString(node.left, block) || this.#isString(node.right, block))
      );
    if (ts.isIdentifier(node)) {
      const label = this.#script.labelOf(node, block);
      return (
        !!label && !this.#script.usesOf(label).some(({ name }) => isAssigned(name)) && this.#of(label) !== undefined
      );
    }
    if (!ts.isCallExpression(node)) return false;
    const { expression: callee } = node;
    if (!ts.isPropertyAccessExpression(callee))
      return this.#isGlobal(callee, "text") || this.#isGlobal(callee, "String");
    return this.#isGlobal(callee.expression, "String") || /^(?:join|toLowerCase|toUpperCase)$/.test(callee.name.text);
  }
}
