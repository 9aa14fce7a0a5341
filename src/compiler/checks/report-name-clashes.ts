import { operandNames } from "../analysis/operators.js";
import type { ResultKind, SourceExpression } from "../model/expression.js";
import { descendants, resultBuildersOf } from "../model/walk.js";
import type { Report } from "../text/diagnostic.js";
import type { Check } from "./check.js";
import { allScopes, bindingsIn, type Binding, type Scope } from "./scopes.js";

const GIVEN_TO_CODE = new Set(["$value", "$text", "$start", "$end", "$context", "$fail"]);

export const reportNameClashes: Check = ({ grammar }, report) => {
  for (const scope of allScopes(grammar)) {
    const bindings = bindingsIn(scope.body);
    const first = new Map<string, Binding>();
    for (const binding of bindings) {
      const { name, list, span } = binding;
      const earlier = first.get(name);
      if (!earlier) {
        first.set(name, binding);
        reportTakenName(binding, scope, report);
      } else if (earlier.list !== list) {
        const message = `\`${name}\` is both a list (\`${name}[]:\`) and a single value in this record`;
        report("name-clash", span, message, `write \`${name}[]:\` in each place, or rename one`);
      }
    }
    reportTakenTagField(scope, bindings.length > 0, report);
  }
};

function reportTakenName({ name, span }: Binding, scope: Scope, report: Report): void {
  const { result, style } = scope;
  const clash = (owner: string, fix: string): void => report("name-clash", span, `\`${name}\` is ${owner}`, fix);
  if (result.kind === "record" && result.tag?.field === name) {
    clash(`also the field that \`#${result.tag.value}\` writes`, "rename it, or move the tag with `%tagField`");
  } else if (name === "span" && style.spans && makesRecord(result)) {
    clash("also the field that `%spans` gives every record", "rename it");
  } else if ("fixity" in scope && operandNames(scope).includes(name)) {
    clash("also what `@infix` calls an operand of this operator", "rename it");
  } else if (GIVEN_TO_CODE.has(name) && (result.kind === "code" || descendants(scope.body).some(hasCode))) {
    clash("also a variable that actions and conditions are given", `rename it, as in \`${name.slice(1)}:\``);
  }
}

function reportTakenTagField(scope: Scope, hasNames: boolean, report: Report): void {
  const tag = scope.result.kind === "record" ? scope.result.tag : undefined;
  if (!tag) return;
  const ofOperator = "fixity" in scope ? [...operandNames(scope), ...(hasNames ? [] : ["op"])] : [];
  const owner = ofOperator.includes(tag.field) ? "@infix" : tag.field === "span" && scope.style.spans && "%spans";
  if (!owner) return;
  const message = `this tag writes the field \`${tag.field}\`, and so does \`${owner}\``;
  report("name-clash", tag.span, message, "choose another field with `%tagField`");
}

function makesRecord(result: ResultKind): boolean {
  return result.kind === "record" || (result.kind === "code" && result.code.mentions.has("$value"));
}

function hasCode(node: SourceExpression): boolean {
  return node.kind === "condition" || resultBuildersOf(node).some(({ result }) => result.kind === "code");
}
