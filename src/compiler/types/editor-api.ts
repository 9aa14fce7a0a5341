import type { Analysis } from "../analysis/analysis.js";
import { operandNames } from "../analysis/operators.js";
import { namedRules, nameInTree } from "../model/grammar.js";
import { descendants, resultBuildersOf } from "../model/walk.js";
import { quote } from "../text/typescript.js";
import { ModuleScope } from "./module-scope.js";
import type { PublicFunction } from "./public-api.js";

// What a module exports under `%editor`.

export function editorTypes({ grammar }: Analysis, scope: ModuleScope): { name: string; text: string }[] {
  if (!grammar.editor) return [];
  const rules = namedRules(grammar);
  const nodes = rules.flatMap(({ body }) => descendants(body));
  const tags = nodes
    .flatMap(resultBuildersOf)
    .flatMap(({ result }) => (result.kind === "record" && result.tag ? result.tag.value : []));
  const names = nodes.flatMap((node) =>
    node.kind === "bind" ? [node.name] : node.kind === "infix" ? ["op", ...node.operators.flatMap(operandNames)] : [],
  );
  const unionOf = (texts: readonly string[]): string => [...new Set(texts)].sort().map(quote).join(" | ") || "never";
  const local = (name: string): string => scope.local(name);
  const named = (type: string): string => `${local(type)}<${local("TreeNames")}>`;
  const given = rules.flatMap(({ highlight }) => highlight ?? []);
  const definitions = {
    RuleName: unionOf(rules.map(nameInTree)),
    Tag: unionOf(tags),
    ResultName: unionOf(names),
    TreeNames: `{ rule: ${local("RuleName")}; tag: ${local("Tag")}; name: ${local("ResultName")} }`,
    SyntaxTree: named("TolerantTree"),
    RuleNode: named("SyntaxNode"),
    Leaf: named("SyntaxLeaf"),
    Completion: named("SyntaxCompletion"),
    Highlight: `${local("HighlightRange")}<${local("InferredHighlight")}${given.length > 0 ? ` | ${unionOf(given)}` : ""}>`,
  };
  return Object.entries(definitions).map(([name, definition]) => ({
    name: local(name),
    text: `export type ${local(name)} = ${definition};`,
  }));
}

/** An editor has no context to give unless a condition needs one, so these options never require it. */
export function editorFunctions(generic: string, parseOptions: string, scope: ModuleScope): PublicFunction[] {
  const local = (name: string): string => scope.local(name);
  const options = `options?: ${parseOptions}`;
  return [
    {
      name: "parseTree",
      doc: "A tree whose leaves cover all of `text`, whatever its errors.",
      signature: `${generic}(text: string, ${options}): ${local("SyntaxTree")}`,
    },
    {
      name: "complete",
      doc: "All that could come at `offset`.",
      signature: `${generic}(text: string, offset: number, ${options}): ${local("Completion")}[]`,
    },
    {
      name: "highlight",
      doc: "The type of each token and comment, in order.",
      signature: `${generic}(text: string, ${options}): ${local("Highlight")}[]`,
    },
    {
      name: "nodeAt",
      doc: "The path from the root to the leaf at `offset`.",
      signature: `(tree: ${local("SyntaxTree")}, offset: number): (${local("RuleNode")} | ${local("Leaf")})[]`,
    },
    {
      name: "walk",
      doc: "Visits every node and leaf in order, at any depth.",
      signature: `(tree: ${local("SyntaxTree")} | ${local("RuleNode")}, visitor: ${local("SyntaxVisitor")}<${local("TreeNames")}>): void`,
    },
  ];
}
