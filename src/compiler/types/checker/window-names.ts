// The DOM's types declare every property of `window` as a global, so that a mistyped `status` or `name` would pass.
import { ts, type TypeScript } from "../../libraries/typescript.js";
import { isLibraryFile } from "./program.js";

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

/** Everyday words, of which no use shows that the global is meant. */
const VALUES = words(
  "closed event external length locationbar menubar name opener orientation origin personalbar scrollbars status statusbar toolbar toString",
);
/** Everyday words that are meant if one of the object's own members is read. */
const OBJECTS = words("caches frames history location navigation parent scheduler screen self top");
/** Everyday words that are meant if they are called. */
const FUNCTIONS = words("alert blur close confirm focus open print prompt scroll stop");

/** The identifiers that name a property of `window`, where a name of the grammar is far more likely to be meant. */
export function accidentalGlobals(
  file: TypeScript.SourceFile,
  checker: TypeScript.TypeChecker,
): TypeScript.Identifier[] {
  const globals: TypeScript.Identifier[] = [];
  const visit = (node: TypeScript.Node): void => {
    const isListed = ts.isIdentifier(node) && [VALUES, OBJECTS, FUNCTIONS].some((list) => list.has(node.text));
    if (isListed && isBareGlobal(node, checker)) globals.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  const tested = new Set(globals.filter(isTestedForExistence).map(({ text }) => text));
  return globals.filter((node) => !tested.has(node.text) && !isUsedAsGlobal(node));
}

function isBareGlobal(node: TypeScript.Identifier, checker: TypeScript.TypeChecker): boolean {
  const { parent } = node;
  const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === node;
  const isMemberName =
    (ts.isPropertyAccessExpression(parent) && parent.name === node) ||
    (ts.isBindingElement(parent) && parent.propertyName === node) ||
    (ts.isQualifiedName(parent) && parent.right === node);
  if (isMemberName) return false;
  const symbol = isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(node);
  const isGlobal = ((symbol?.flags ?? 0) & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function)) !== 0;
  return isGlobal && (symbol?.declarations ?? []).some((each) => isLibraryFile(each.getSourceFile()));
}

/** As in `typeof self !== "undefined"`. */
function isTestedForExistence({ parent }: TypeScript.Identifier): boolean {
  if (!ts.isTypeOfExpression(parent) || !ts.isBinaryExpression(parent.parent)) return false;
  const { left, right } = parent.parent;
  return [left, right].some((side) => ts.isStringLiteralLike(side) && side.text === "undefined");
}

function isUsedAsGlobal(node: TypeScript.Identifier): boolean {
  let use: TypeScript.Node = node;
  while (ts.isNonNullExpression(use.parent) || ts.isParenthesizedExpression(use.parent)) use = use.parent;
  const { parent } = use;
  if (FUNCTIONS.has(node.text)) return ts.isCallExpression(parent) && parent.expression === use;
  if (!OBJECTS.has(node.text)) return false;
  // A member that the object lacks is an error anyway.
  if (ts.isPropertyAccessExpression(parent)) return !VALUES.has(parent.name.text) || isWellKnownMember(node, parent);
  if (ts.isAsExpression(parent)) return node.text === "self";
  return ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name);
}

function isWellKnownMember(object: TypeScript.Identifier, { name }: TypeScript.PropertyAccessExpression): boolean {
  return object.text === "self" || (object.text === "location" && name.text === "origin");
}
