import type { Analysis } from "../../analysis/analysis.js";
import { checkConstraint, requirementOf } from "../../analysis/type-constraints.js";
import { bodyOf, parametersOf } from "../user-code.js";
import { entriesType, publicFunctions, typeOfPrintFunction } from "../public-api.js";
import type { ModuleScope } from "../module-scope.js";
import { runtimeDeclarations } from "../../embedded/runtime.js";
import { rulesWithPrint } from "../../analysis/print-functions.js";
import type { Problem } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import { withoutReexports } from "./specifiers.js";

/** A stretch of the probe, and what an error in it means for the grammar. */
export interface Region {
  readonly start: number;
  readonly end: number;
  readonly span: Span;
  /** The region is a copy of the span, so errors keep their position within it. */
  readonly verbatim?: boolean;
  /** Said instead of TypeScript's own message. */
  readonly problem?: Omit<Problem, "span">;
  /** Said before it. */
  readonly preface?: string;
  /** The region holds the parameters of the code with this id. */
  readonly parametersOf?: number;
  /** The region holds the code with this id. */
  readonly codeOf?: number;
}

/** A module with a parser's types and the user's code, but none of its matching: all that TypeScript needs to see. */
export interface Probe {
  readonly text: string;
  /** Inner regions come before those around them. */
  readonly regions: readonly Region[];
}

export function probeName(id: number): string {
  return `$code${id}`;
}

const IN_SIGNATURE_OF_PRINT = ["PrintOptions", "SpansOptional"];

/** The user's code sees the runtime's types, and of its values only those that the module exports. */
export function visibleRuntime({ grammar }: Analysis): string[] {
  const hasFullResults = [...grammar.rules.values()].some(({ style }) => style.full);
  return [...runtimeDeclarations().values()]
    .filter(({ name, exported, isType }) => exported && (isType || /^Parse/.test(name)))
    .filter(({ name, feature }) => feature !== "print" || IN_SIGNATURE_OF_PRINT.includes(name))
    .filter(({ feature }) => feature !== "editor")
    .filter(({ feature }) => hasFullResults || (feature !== "results" && feature !== "cells"))
    .map(({ name }) => name);
}

/** The actions in `inferring` get no return type. */
export function writeProbe(
  analysis: Analysis,
  scope: ModuleScope,
  runtime: string,
  inferring: ReadonlySet<number>,
): Probe {
  const { grammar, facts, types } = analysis;
  const regions: Region[] = [];
  const isInferring = inferring.size > 0;
  let text = "";
  const write = (part: string, region?: Omit<Region, "start" | "end">): void => {
    if (region) regions.push({ ...region, start: text.length, end: text.length + part.length });
    text += part;
  };

  const names = visibleRuntime(analysis).map((name) => `${name} as ${scope.local(name)}`);
  write(`import { ${names.join(", ")} } from ${JSON.stringify(runtime)};\n`);
  for (const span of grammar.code) {
    const code = scope.userCode(span, "statements");
    // TypeScript would name a type that is only re-exported by an import of the probe itself.
    write(isInferring ? withoutReexports(code) : code, { span, verbatim: true });
    write("\n;\n");
  }
  if (grammar.contextType) {
    write("type $context = ");
    write(scope.userCode(grammar.contextType, "type"), { span: grammar.contextType, verbatim: true });
    write("\n;\n");
  }
  if (grammar.locals) {
    const span = grammar.locals;
    write(`const $create: (text: string, options: never) => unknown = `, {
      span,
      preface: "`%locals` needs a function of the text and the options",
    });
    write(scope.userCode(span, "expression"), { span, verbatim: true });
    write(";\n");
  }

  for (const [id, signature] of types.signatures) {
    const { span } = signature.code;
    const start = text.length;
    const returns =
      signature.role === "condition" ? "unknown" : scope.types.print(signature.returns ?? { kind: "action", id });
    write(`function ${probeName(id)}(`);
    write(
      parametersOf(signature, analysis, scope)
        .map(({ name, type }) => `${name}: ${type}`)
        .join(", "),
      { span, parametersOf: id },
    );
    write(inferring.has(id) ? ") " : `): ${returns} `);
    const body = bodyOf(signature, scope);
    regions.push({
      span,
      verbatim: true,
      start: text.length + body.offset,
      end: text.length + body.offset + body.length,
      codeOf: id,
    });
    write(`${body.text}\n`);
    regions.push({ span, start, end: text.length });
  }
  for (const [index, { rule, written, actual }] of types.declared.entries()) {
    const preface = `\`${rule.name}\` does not yield its declared type`;
    write(
      `const $declared${index} = (value: ${scope.types.print(actual)}): ${scope.types.nameOfRule(rule.id)} => value;\n`,
      { span: written, preface },
    );
  }
  for (const [index, rule] of rulesWithPrint(analysis.facts).entries()) {
    const span = rule.print ?? rule.span;
    write(`const $print${index}: ${typeOfPrintFunction(rule, scope)} = `, {
      span,
      preface: "`@print` does not suit its rule",
    });
    write(scope.userCode(span, "expression"), { span, verbatim: true });
    write(";\n");
  }
  for (const [index, { rule, written }] of types.declared.entries()) {
    if (rule.style.full || facts.shape(rule.body) !== "many") continue;
    // Callers take its tokens out of the array, and may add their own.
    const problem = {
      code: "type",
      message: `\`${rule.name}\` yields an array`,
      fix: "declare it as `Item[]`",
    } as const;
    write(`const $array${index} = (value: ${scope.types.nameOfRule(rule.id)}): readonly unknown[] => value;\n`, {
      span: written,
      problem,
    });
  }
  for (const [index, constraint] of types.constraints.entries()) {
    if (checkConstraint(constraint, analysis) !== "unknown") continue;
    const { typescript, code, message, fix } = requirementOf(constraint);
    const check = `const $demand${index} = (value: ${scope.types.print(constraint.type)}): ${typescript} => value;\n`;
    write(check, { span: constraint.node.span, problem: { code, message, fix } });
  }
  write(`${entriesType(analysis, scope) ?? ""}\n`);
  for (const { name, signature } of publicFunctions(analysis, scope, false))
    write(`declare function ${scope.local(name)}${signature};\n`);
  for (const { name, definition, rule } of scope.types.declarations()) {
    write(`type ${name} = `, rule && { span: rule.type ?? rule.nameSpan });
    write(
      rule?.type ? scope.userCode(rule.type, "type") : definition,
      rule && { span: rule.type ?? rule.nameSpan, verbatim: !!rule.type },
    );
    write("\n;\n");
  }
  return { text, regions };
}
