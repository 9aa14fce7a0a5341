import type { LocalNames } from "../../types/namer.js";
import { referencesIn, replaceReferences } from "./references.js";
import { blocksIn, mapBlocks, type Block, type Statement, type Test } from "./statements.js";
import { usesIn } from "./tidy.js";

type Renaming = ReadonlyMap<string, string>;

function declaredIn(block: Block): string[] {
  return block.flatMap((each) => [
    ...(each.kind === "declare" ? [each.name] : []),
    ...blocksIn(each).flatMap(declaredIn),
  ]);
}

/** The names that `body` reads, or whose properties it assigns, without declaring them. */
export function freeNames(body: Block): Set<string> {
  const assigned = (block: Block): string[] =>
    block.flatMap((each) => (each.kind === "assign" ? referencesIn(each.name) : blocksIn(each).flatMap(assigned)));
  const declared = new Set(declaredIn(body));
  return new Set([...usesIn(body).keys(), ...assigned(body)].filter((name) => !declared.has(name)));
}

function labelsIn(block: Block): string[] {
  return block.flatMap((each) => [
    ...("body" in each && "label" in each ? [each.label] : []),
    ...blocksIn(each).flatMap(labelsIn),
  ]);
}

/**
 * While a function is written, each of its names is unique, so the twentieth `value` is `value20`. This gives each the
 * lowest number that is free in its own scope.
 */
export function renumber(body: Block, names: LocalNames): Block {
  const foreign = freeNames(body);

  /** `inScope` are the original names whose scope overlaps that of `name`. Those without a number keep their names. */
  function renamed(name: string, outer: Renaming, inScope: readonly string[]): Renaming {
    const taken = new Set([...foreign, ...outer.values(), ...inScope.filter((each) => !names.isNumbered(each))]);
    return new Map(outer).set(name, names.isNumbered(name) ? names.lowestFree(name, taken) : name);
  }

  function visit(block: Block, outer: Renaming, labels: Renaming): Block {
    let variables = outer;
    return block.map((statement, index) => {
      if (statement.kind === "declare")
        variables = renamed(statement.name, variables, declaredIn(block.slice(index + 1)));
      const isLabelled = statement.kind === "block" || statement.kind === "loop";
      const inner = isLabelled ? renamed(statement.label, labels, labelsIn(statement.body)) : labels;
      return mapBlocks(withNames(statement, variables, inner), (each) => visit(each, variables, inner));
    });
  }

  return visit(body, new Map(), new Map());
}

/** The statement's own code with new names; its blocks stay as they are. */
function withNames(statement: Statement, variables: Renaming, labels: Renaming): Statement {
  const code = (text: string): string => replaceReferences(text, (name) => variables.get(name));
  const test = ({ yes, no }: Test): Test => ({ yes: code(yes), no: code(no) });
  const label = (name: string): string => labels.get(name) ?? name;
  switch (statement.kind) {
    case "comment":
    case "try":
      return statement;
    case "do":
      return { ...statement, code: code(statement.code) };
    case "declare":
      return { ...statement, name: code(statement.name), value: statement.value && code(statement.value) };
    case "assign":
      return { ...statement, name: code(statement.name), value: code(statement.value) };
    case "if":
      return { ...statement, test: test(statement.test) };
    case "loop":
      return { ...statement, label: label(statement.label), test: statement.test && test(statement.test) };
    case "switch":
      return { ...statement, on: code(statement.on) };
    case "block":
    case "break":
    case "continue":
      return { ...statement, label: label(statement.label) };
    case "return":
    case "throw":
      return { ...statement, value: code(statement.value) };
  }
}
