import type { PrintBinding, PrintForm, PrintInfix, PrintOperator } from "./forms.js";

/** An operator table in terms of plainer forms. */
export interface InfixOutline {
  /** Matches what the table does, whatever the levels. */
  readonly whole: PrintForm;
  /** Matches where the table would go on after an operand. */
  readonly continuation: PrintForm;
  /** Matches where an operand begins with an operator. */
  readonly prefixed: PrintForm;
  /** The table between each pair of levels, and the ways to write a value there. */
  readonly tables: Map<string, PrintInfix>;
  readonly ways: Map<PrintInfix, PrintForm>;
}

const infixOutlines: WeakMap<object, InfixOutline> = /* @__PURE__ */ new WeakMap();

export function sequenceForm(...items: PrintForm[]): PrintForm {
  return { kind: "sequence", items };
}

export function outlineOfInfix({ operand, operators }: PrintInfix): InfixOutline {
  let outline = infixOutlines.get(operators);
  if (outline) return outline;
  const anyOf = (...fixities: string[]): PrintForm => ({
    kind: "choice",
    winner: "longest",
    alternatives: operators.filter(({ fixity }) => fixities.includes(fixity)).map(({ form }) => form),
  });
  const unit = sequenceForm({ kind: "repeat", min: 0, body: anyOf("prefix") }, operand.body);
  const continuation: PrintForm = {
    kind: "choice",
    winner: "longest",
    alternatives: [sequenceForm(anyOf("left", "right", "none", "chain"), unit), anyOf("postfix")],
  };
  const whole = sequenceForm(unit, { kind: "repeat", min: 0, body: continuation });
  outline = { whole, continuation, prefixed: sequenceForm(anyOf("prefix"), unit), tables: new Map(), ways: new Map() };
  infixOutlines.set(operators, outline);
  return outline;
}

/**
 * The ways to write a value of the table without parentheses. An operator that would lose an operand to one of its
 * neighbours is left out, so its values fall to the operand, where the grammar has its parentheses.
 */
export function alternativesOfInfix(table: PrintInfix): PrintForm {
  const { ways, prefixed, continuation } = outlineOfInfix(table);
  let form = ways.get(table);
  if (form) return form;
  const [before, after] = table.between ?? [Infinity, Infinity];
  const holdsOperands = ({ fixity, level }: PrintOperator): boolean =>
    (fixity === "prefix" || level < before || (level === before && fixity === "right")) &&
    (fixity === "postfix" || level < after || (level === after && fixity === "left"));
  const { body, shape } = table.operand;
  const lone: PrintForm = shape ? { kind: "scope", names: [""], result: "", body: table.operand } : body;
  const alternatives = [
    ...table.operators.filter(holdsOperands).flatMap((each) => withInfixOperands(each, table, before, after)),
    sequenceForm({ kind: "lookahead", negative: true, body: prefixed }, lone),
  ];
  form = { kind: "choice", winner: "any", alternatives };
  if (!table.between) form = sequenceForm(form, { kind: "lookahead", negative: true, body: continuation });
  ways.set(table, form);
  return form;
}

function withInfixOperands(operator: PrintOperator, table: PrintInfix, before: number, after: number): PrintForm[] {
  const { fixity, level, form } = operator;
  const { tables } = outlineOfInfix(table);
  const operandBetween = (...between: [number, number]): PrintInfix => {
    const known = tables.get(String(between)) ?? { ...table, between };
    tables.set(String(between), known);
    return known;
  };
  const [first, last] = [operandBetween(before, level), operandBetween(level, after)];
  const competitors = table.operators.filter((each) => (each.fixity === "prefix") === (fixity === "prefix"));
  const longest: PrintForm = { kind: "wins", body: form, earlier: [], later: competitors.map((each) => each.form) };
  const fill: PrintForm = { kind: "mark", mark: "fill" };

  if (fixity === "chain") {
    const peers = table.operators.filter((each) => each.level === level);
    if (peers[0] !== operator) return [];
    const link = sequenceForm(fill, {
      kind: "choice",
      winner: "longest",
      alternatives: peers.map((each) => each.form),
    });
    const middle: PrintForm = { kind: "repeat", min: 0, body: sequenceForm(link, operandBetween(level, level)) };
    return [{ kind: "group", body: sequenceForm(first, { kind: "opaque", body: middle }, link, last) }];
  }
  if (form.kind !== "scope" || form.result !== undefined) return [];
  const named = (name: string, body: PrintForm): PrintBinding => ({ kind: "bind", name, body });
  const body =
    fixity === "prefix"
      ? sequenceForm(longest, form.body, { kind: "mark", mark: "glue" }, named("operand", last))
      : fixity === "postfix"
        ? sequenceForm(named("operand", first), { kind: "mark", mark: "glue" }, longest, form.body)
        : sequenceForm(named("left", first), fill, longest, form.body, named("right", last));
  const operands = fixity === "prefix" || fixity === "postfix" ? ["operand"] : ["left", "right"];
  return [{ ...form, names: [...form.names, ...operands], needs: [...(form.needs ?? []), ...operands], body }];
}
