import type { Analysis } from "../../analysis/analysis.js";
import { NEVER, type Shape } from "../../analysis/counts.js";
import type { SourceFacts } from "../../analysis/facts.js";
import { boundNames, type Typer } from "../../analysis/names.js";
import type { ResultBuilder, SourceExpression, SourceNode, Operator } from "../../model/expression.js";
import { bindsNames, findAll, nameChildren } from "../../model/walk.js";
import { quote } from "../../text/typescript.js";
import { inverseOf } from "../../analysis/inverses.js";
import type { FormWriter } from "./forms.js";
import { form, list, object, strings, type Fields } from "./notation.js";

/** How the runtime is told that a value is not just one item. No items at all are an empty array. */
export function printedShape(shape: Shape): "optional" | "many" | undefined {
  return shape === "one" ? undefined : shape === "none" ? "many" : shape;
}

/** Writes the forms that take a value apart: names, records, actions and operators. */
export class ScopeFormWriter {
  readonly #analysis: Analysis;
  readonly #facts: SourceFacts;
  readonly #typer: Typer;
  readonly #forms: FormWriter;

  constructor(analysis: Analysis, forms: FormWriter) {
    this.#analysis = analysis;
    this.#facts = analysis.facts;
    this.#typer = analysis.types.typerFor(analysis.facts);
    this.#forms = forms;
  }

  binding(name: string, body: SourceExpression, isList = false): string {
    const shape = isList ? "list" : printedShape(this.#facts.shape(body));
    const blank = !shape && this.#mayBeUndefined(body);
    const covers = strings(boundNames(body).keys());
    return form("bind", {
      name: quote(name),
      shape: shape && quote(shape),
      blank,
      covers,
      body: this.#forms.write(body),
    });
  }

  #mayBeUndefined(node: SourceExpression): boolean {
    return this.#analysis.aliases
      .concrete(this.#typer.item(node))
      .some(
        (type) =>
          ["action", "written", "part"].includes(type.kind) || (type.kind === "primitive" && type.name === "undefined"),
      );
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

  #record({ result, style }: ResultBuilder, body: SourceExpression): string {
    const tag = result.kind === "record" ? result.tag : undefined;
    const sure = sureBindings(body).filter((each) => !each.list && this.#facts.shape(each.body) !== "optional");
    const isSole = ({ name }: SourceNode<"bind">): boolean =>
      findAll(body, "bind").filter((each) => each.name === name).length === 1;
    const fixed = [
      ...(tag ? [[tag.field, tag.value]] : []),
      ...sure.filter(isSole).flatMap(({ name, body: value }) => {
        const texts = this.#literalValues(value);
        return texts && texts.length <= 8 ? [[name, ...texts]] : [];
      }),
    ];
    return form("scope", {
      fixed: fixed.length > 0 && list(fixed.map((row) => list(row.map(quote)))),
      ...namesOf(body),
      needs: strings(new Set(sure.filter((each) => !this.#mayBeUndefined(each.body)).map(({ name }) => name))),
      ignores: style.spans && strings(["span"]),
      body: this.#forms.write(body),
    });
  }

  /** The strings that `node` can yield, if it always yields one of a few. */
  #literalValues(node: SourceExpression): string[] | undefined {
    if (this.#facts.shape(node) !== "one" || this.#facts.count(node) === NEVER) return undefined;
    const types = this.#analysis.aliases.concrete(this.#typer.item(node));
    const texts = types.flatMap((type) =>
      type.kind === "constant" && typeof type.value === "string" ? [type.value] : [],
    );
    return texts.length === types.length ? [...new Set(texts)] : undefined;
  }

  infix({ operand, operators }: SourceNode<"infix">): string {
    const write = (operator: Operator<SourceExpression>): string => {
      const { fixity, level, body, result, span, style } = operator;
      const named: SourceExpression =
        bindsNames(body) || this.#facts.shape(body) === "none"
          ? body
          : { kind: "bind", span, name: "op", list: false, body, style };
      const own =
        fixity === "chain"
          ? this.#forms.write(body)
          : result.kind === "record"
            ? this.#record(operator, named)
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

/** The names that every match of `node` binds. */
function sureBindings(node: SourceExpression): SourceNode<"bind">[] {
  if (node.kind === "bind") return [node];
  const passes = ["sequence", "commit", "drop", "lexeme", "text", "combine"].includes(node.kind);
  return passes ? nameChildren(node).flatMap(sureBindings) : [];
}
