import { dirname, join } from "pathe";
import { ts, type TypeScript } from "../../libraries/typescript.js";
import { ancestorsOf, type HostFiles } from "../../text/host-files.js";
import { propertyKey } from "../../text/typescript.js";
import { isLibraryFile } from "./program.js";
import { isRelative, relativeSpecifier, withSpecifiers } from "./specifiers.js";

const FLAGS =
  ts.TypeFormatFlags.NoTruncation |
  ts.TypeFormatFlags.UseFullyQualifiedType |
  ts.TypeFormatFlags.UseStructuralFallback |
  ts.TypeFormatFlags.WriteClassExpressionAsTypeLiteral;

/** The most types that are spelled out for one result. */
const MOST_SPELLED_OUT = 200;

/** TypeScript names a package that only another package can import, as under pnpm, by its path in node_modules. */
const isInStore = (specifier: string): boolean => specifier.includes("node_modules/");

/** A type as it can be written at `place`, with imports that resolve under any `moduleResolution`. */
export function typeText(
  type: TypeScript.Type,
  place: TypeScript.Node,
  program: TypeScript.Program,
  files: HostFiles,
): string {
  if (type.flags & ts.TypeFlags.Void) return "void";
  const checker = program.getTypeChecker();
  const importer = place.getSourceFile().fileName;
  const locate = (specifier: string): string | undefined =>
    ts.resolveModuleName(specifier, importer, program.getCompilerOptions(), files).resolvedModule?.resolvedFileName;
  const text = portableText(type, place, checker) ?? checker.typeToString(type, place, FLAGS);
  return withSpecifiers(text, "type", (specifier) => {
    const isComplete = isRelative(specifier) ? /\.(?:[cm]?[jt]s|json)$/.test(specifier) : !isInStore(specifier);
    if (isComplete) return specifier;
    const inPackages = ancestorsOf(dirname(importer)).map((folder) => join(folder, "node_modules", specifier));
    const path = [specifier, ...inPackages].map(locate).find((each) => each !== undefined);
    if (path === undefined) return specifier;
    return relativeSpecifier(dirname(importer), path).replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
  });
}

/** Spells out the types that no import can name. Undefined if one of them is more than plain data, or holds itself. */
function portableText(
  root: TypeScript.Type,
  place: TypeScript.Node,
  checker: TypeScript.TypeChecker,
): string | undefined {
  let budget = MOST_SPELLED_OUT;
  const giveUp = (): string => {
    budget = -1;
    return "unknown";
  };

  function print(type: TypeScript.Type): string {
    const text = checker.typeToString(type, place, FLAGS);
    let isPortable = true;
    withSpecifiers(text, "type", (specifier) => ((isPortable &&= !isInStore(specifier)), specifier));
    if (isPortable) return text;
    if (budget-- <= 0 || type.flags & ts.TypeFlags.EnumLike) return giveUp();
    if (type.isUnionOrIntersection()) return `(${type.types.map(print).join(type.isUnion() ? " | " : " & ")})`;
    if (!(type.flags & ts.TypeFlags.Object)) return giveUp();
    const { objectFlags } = type as TypeScript.ObjectType;
    const args =
      objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type as TypeScript.TypeReference) : [];
    const symbol = type.getSymbol();
    if (symbol?.name === "Array" && checker.isArrayType(type)) return `${args.map(print).join()}[]`;
    const isStandard = symbol?.declarations?.some((each) => isLibraryFile(each.getSourceFile()));
    if (isStandard && args.length > 0) return `${symbol?.name}<${args.map(print).join(", ")}>`;
    const isCallable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    if (isCallable || checker.isTupleType(type) || (symbol?.flags ?? 0) & ts.SymbolFlags.Class) return giveUp();
    const indexes = checker
      .getIndexInfosOfType(type)
      .map((each) => `[key: ${print(each.keyType)}]: ${print(each.type)};`);
    return `{ ${[...indexes, ...type.getProperties().map(property)].join(" ")} }`;
  }

  function property(symbol: TypeScript.Symbol): string {
    // TypeScript's name for a member whose key is a symbol.
    if (symbol.name.startsWith("__@")) return giveUp();
    const mark = symbol.flags & ts.SymbolFlags.Optional ? "?" : "";
    return `${propertyKey(symbol.name)}${mark}: ${print(checker.getTypeOfSymbol(symbol))};`;
  }

  const text = print(root);
  return budget < 0 ? undefined : text;
}
