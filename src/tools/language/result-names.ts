import type { ResultBuilder, SourceExpression, UserCode } from "../../compiler/model/expression.js";
import type { SourceRule } from "../../compiler/model/grammar.js";
import { operandNames } from "../../compiler/analysis/operators.js";
import { hasAlternatives } from "../../compiler/model/kinds.js";
import { bindsNames, children } from "../../compiler/model/walk.js";
import { textOf, type Span } from "../../compiler/text/source.js";

/** One field of one record. A rule that is spread, or has parameters, gives one for each use. */
export interface ResultName {
  readonly name: string;
  /** What makes its record. Undefined in a lookahead. */
  builder?: ResultBuilder;
  /** None for what `@infix` binds. */
  readonly bindings: Span[];
  /** Outside TypeScript. */
  readonly uses: Span[];
  /** All that its rule binds or its rule's code mentions, none of which it can be renamed to. */
  readonly taken: ReadonlySet<string>;
}

type Visible = ReadonlyMap<string, ResultName>;

/** An action or a condition. */
export interface CodeSite {
  readonly span: Span;
  /** Undefined for `=> name`. */
  readonly code: UserCode | undefined;
  readonly visible: Visible;
  /** The fields of `$value`. Undefined in a condition. */
  readonly record: Visible | undefined;
}

export interface ResultNames {
  readonly names: readonly ResultName[];
  readonly sites: readonly CodeSite[];
}

/** Where `name` stands in `span`, at each match of `pattern`'s first group. */
function spansOf(name: string, span: Span, pattern: RegExp): Span[] {
  return [...textOf(span).matchAll(pattern)].flatMap(({ 1: word, indices }) => {
    const [start = 0, end = 0] = indices?.[1] ?? [];
    return word === name ? [{ file: span.file, start: span.start + start, end: span.start + end }] : [];
  });
}

/** Which binding each use of a result name means. */
export function resultNamesOf(rules: Iterable<SourceRule>): ResultNames {
  const names: ResultName[] = [];
  const sites: CodeSite[] = [];
  let taken = new Set<string>();

  function bind(name: string, bindings: readonly Span[], record: Map<string, ResultName>, visible: Visible): Visible {
    const own = record.get(name) ?? { name, bindings: [], uses: [], taken };
    if (!record.has(name)) names.push(own);
    record.set(name, own);
    own.bindings.push(...bindings);
    taken.add(name);
    return new Map(visible).set(name, own);
  }

  function addSite(site: CodeSite): void {
    sites.push(site);
    for (const name of site.code?.mentions ?? []) taken.add(name);
  }

  function visitScope(builder: ResultBuilder, body: SourceExpression, outer: Visible, given: readonly string[]): void {
    const record = new Map<string, ResultName>();
    const visible = given.reduce((all, name) => bind(name, [], record, all), visit(body, record, outer));
    const { result } = builder;
    for (const each of record.values()) each.builder = builder;
    if (result.kind === "name") visible.get(result.name)?.uses.push(result.span);
    if (result.kind === "name") addSite({ span: result.span, code: undefined, visible, record });
    if (result.kind === "code") addSite({ span: result.code.span, code: result.code, visible, record });
  }

  /** Returns the names that are visible after `node`. */
  function visit(node: SourceExpression, record: Map<string, ResultName>, visible: Visible): Visible {
    const { span } = node;
    const inOwnRecord = (child: SourceExpression): void => void visit(child, new Map(), visible);
    if (node.kind === "bind")
      return bind(
        node.name,
        spansOf(node.name, span, /^([\p{ID_Continue}$]+)/dgu),
        record,
        visit(node.body, record, visible),
      );
    if (node.kind === "regex")
      return node.groups.reduce(
        (all, { name }) => bind(name, spansOf(name, span, /(?:\(\?|\\k)<([^>=!]+)>/dg), record, all),
        visible,
      );
    if (hasAlternatives(node)) return new Map(node.alternatives.flatMap((each) => [...visit(each, record, visible)]));
    const read = node.kind === "same" ? node.name : node.kind === "repeat" ? node.count : undefined;
    if (read !== undefined) visible.get(read)?.uses.push(...spansOf(read, span, /([\p{ID_Continue}$]+)[\s,]*[)}]$/dgu));

    if (node.kind === "condition") addSite({ span: node.code.span, code: node.code, visible, record: undefined });
    else if (node.kind === "scope") visitScope(node, node.body, visible, []);
    else if (node.kind === "lookahead" || node.kind === "skipTo") children(node).forEach(inOwnRecord);
    else if (node.kind === "recover") return (inOwnRecord(node.sync), visit(node.body, record, visible));
    else if (node.kind === "infix") {
      inOwnRecord(node.operand);
      for (const operator of node.operators) {
        const given = [...(bindsNames(operator.body) ? [] : ["op"]), ...operandNames(operator)];
        visitScope(operator, operator.body, visible, operator.fixity === "chain" ? [] : given);
      }
    } else return children(node).reduce((all, child) => visit(child, record, all), visible);
    return visible;
  }

  for (const { body, role } of rules) {
    taken = new Set();
    if (role === "plain") visit(body, new Map(), new Map());
  }
  return { names, sites };
}
