// What a helper's parameters can be, from all the calls of it in the grammar.
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import { callOf, type Script } from "./script.js";

/** The calls of a function or a parameter, unless it is also used in another way. */
function onlyCallsOf(declaration: TypeScript.Declaration, script: Script): TypeScript.CallExpression[] | undefined {
  const calls = script.referencesTo(declaration).map(callOf);
  return calls.every((each) => each !== undefined) ? calls : undefined;
}

function callsOfFunction(node: TypeScript.Node, script: Script): TypeScript.CallExpression[] | undefined {
  if (ts.isFunctionDeclaration(node)) return onlyCallsOf(node, script);
  const { parent } = node;
  if (ts.isVariableDeclaration(parent)) return onlyCallsOf(parent, script);
  // A callback is called where the helper calls its parameter.
  if (!ts.isCallExpression(parent) || !ts.isIdentifier(parent.expression)) return undefined;
  const helper = script.declarationOf(parent.expression);
  const index = parent.arguments.findIndex((each) => each === node);
  const parameter = helper && ts.isFunctionDeclaration(helper) ? helper.parameters[index] : undefined;
  return parameter && !parameter.dotDotDotToken ? onlyCallsOf(parameter, script) : undefined;
}

/** All that is ever passed for `parameter`, if that is known. */
export function argumentsFor(
  parameter: TypeScript.ParameterDeclaration,
  script: Script,
): TypeScript.Expression[] | undefined {
  const index = parameter.parent.parameters.indexOf(parameter);
  const calls = parameter.dotDotDotToken ? undefined : callsOfFunction(parameter.parent, script);
  const all = calls?.map((call) => (call.arguments.some(ts.isSpreadElement) ? undefined : call.arguments[index]));
  return all?.every((each) => each !== undefined) ? all : undefined;
}
