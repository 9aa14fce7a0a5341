import { ts } from "../../compiler/libraries/typescript.js";
import type { Todo } from "../conversion.js";
import { ABOUT_MATCH } from "./built-ins.js";
import { requiredBy } from "./effects.js";
import { isAssigned } from "./freshness.js";
import { nodesIn, referencesIn, type Script } from "./script.js";
import type { TypeScript } from "../../compiler/libraries/typescript.js";

const DESCANT_NAMES = /^\$(?:value|text|start|end|context|locals|fail)$/;

/** What in `unit` relies on how Peggy's parsers are built. `owner` is the function that its statements belong to. */
export function obstaclesIn(unit: TypeScript.Node, owner: TypeScript.Node, script: Script): Todo[] {
  const at = (node: TypeScript.Node, message: string): Todo[] => [{ place: script.placeAt(node.getStart()), message }];
  const isOwn = (node: TypeScript.Node): boolean =>
    ts.findAncestor(node, (each) => ts.isFunctionLike(each) && !ts.isArrowFunction(each)) === owner;
  const inNames = referencesIn(unit).flatMap((name) => {
    const { text, parent } = name;
    if (DESCANT_NAMES.test(text)) return at(name, `${text} has a meaning of its own in Descant. Rename it.`);
    if (script.declarationOf(name)) return [];
    if (text.startsWith("peg$")) return at(name, `${text} is internal to Peggy's parsers, and does not exist here.`);
    if (
      ABOUT_MATCH.has(text) &&
      [...script.blocks.values()].some((each) => each.declaration === owner && each.owner.type === "function")
    )
      return at(name, `in a bound, Peggy's ${text}() tells of the last action. Here it tells of the current position.`);
    if (text === "input" && isAssigned(name))
      return at(name, "a new value for input does not change what is parsed. Change the text before you call parse.");
    if (text === "arguments" && isOwn(name)) return at(name, "arguments does not hold the labels. Use their names.");
    const isCommonJs =
      ["module", "exports", "__dirname"].includes(text) ||
      (text === "require" && requiredBy(parent, script) === undefined);
    return isCommonJs ? at(name, `${text} exists only with --target cjs.`) : [];
  });
  const returns = owner === script.initialiser.parent ? nodesIn(unit).filter(ts.isReturnStatement) : [];
  const early = returns.filter((each) => ts.findAncestor(each, ts.isFunctionLike) === owner);
  return [
    ...inNames,
    ...early.flatMap((each) =>
      at(each, "a return in the initialiser does not end the parse. Test for this before you call parse."),
    ),
  ];
}
