import type { Analysis } from "../../../analysis/analysis.js";
import { type Shape } from "../../../analysis/counts.js";
import type { SourceFacts } from "../../../analysis/facts.js";
import { boundNames } from "../../../analysis/names.js";
import type { ResultBuilder, SourceExpression, SourceNode, Operator } from "../../../model/expression.js";
import { findAll } from "../../../model/walk.js";
import { ValueKinds } from "../../../plan/printer/value-kinds.js";
import { quote } from "../../../text/typescript.js";
import { inverseOf } from "../../../analysis/inverses.js";
import type { FormWriter } from "./forms.js";
import { form, list, object, strings, type Fields } from "../notation.js";

/** How the runtime is told that a value is not just one item. No items at all are an empty array. */
export function printedShape(shape: Shape): "optional" | "many" | undefined {
  return shape === "one" ? undefined : shape === "none" ? "many" : shape;
}

/** Writes the forms that take a value apart: names, records, actions and operators. */
export class ScopeFormWriter {
  readonly #analysis: Analysis;
  readonly #facts: SourceFacts;
  readonly #kinds: ValueKinds;
  readonly #forms: FormWriter;

  constructor(analysis: Analysis, forms: FormWriter) {
    this.#analysis = analysis;
    this.#facts = analysis.facts;
    this.#kinds = new ValueKinds(analysis);
    this.#forms = forms;
  }

  binding(name: string, body: SourceExpression, isList = false): string {
    const shape = isList ? "list" : printedShape(this.#facts.shape(body));
    const blank = !shape && this.#kinds.mayBeUndefined(body);
    const covers = strings(boundNames(body).keys());
    return form("bind", {
      name: quote(name),
      shape: shape && quote(shape),
      blank,
      covers,
      body: this.#forms.write(body),
    });
  }

  scope(builder: ResultBuilder, body: SourceExpression): string {
    const inverse = inverseOf(builder, body, this.#analysis);
    switch (inverse.kind) {
      case "record":
        return this.#record(builder, body);
      case "name": {
        const result = findAll(body, "bind").find(({ name }) => name === inverse.name);
        const counter = result && findAll(result.body, "repeat").find(({ count }) => count !== undefined)?.count;
        return form("scope", {
          ...namesOf(body),
          result: quote(inverse.name),
          counter: counter && quote(counter),
          body: this.#forms.write(body),
        });
      }
      case "constant":
        return form("constant", { value: inverse.code, body: this.#forms.write(body) });
      case "convert": {
        const convert = /^\w+$/.test(inverse.code) ? inverse.code : `(text) => ${inverse.code}(text)`;
        return form("convert", { convert, body: this.#forms.write(body) });
      }
      case "text":
        return form("text", { skip: this.#forms.leadingSkip(body), body: this.#forms.write(body) });
      case "value":
        return this.#forms.write(body);
      case "none":
        return form("action", { body: this.#forms.write(body) });
    }
  }

  #record(builder: ResultBuilder, body: SourceExpression): string {
    const { fixed, needs, ignores } = this.#kinds.record(builder, body);
    return form("scope", {
      fixed: fixed.length > 0 && list(fixed.map((row) => list(row.map(quote)))),
      ...namesOf(body),
      needs: strings(needs),
      ignores: strings(ignores),
      body: this.#forms.write(body),
    });
  }

  infix({ operand, operators }: SourceNode<"infix">): string {
    const write = (operator: Operator<SourceExpression>): string => {
      const { fixity, level, body, result } = operator;
      const own =
        fixity === "chain"
          ? this.#forms.write(body)
          : result.kind === "record"
            ? this.#record(operator, this.#kinds.namedBody(operator))
            : form("action", { body: this.#forms.write(body) });
      return object({ fixity: quote(fixity), level, form: own });
    };
    return form("infix", { operand: this.binding("", operand), operators: list(operators.map(write)) });
  }
}

function namesOf(body: SourceExpression): Fields {
  const names = boundNames(body);
  return { names: strings(names.keys()) ?? "[]", lists: strings([...names.keys()].filter((name) => names.get(name))) };
}
