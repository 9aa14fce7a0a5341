/** A condition with its negation, so that either reads well. */
export interface Test {
  readonly yes: string;
  readonly no: string;
}

export type Statement =
  | { readonly kind: "do"; readonly code: string }
  | { readonly kind: "comment"; readonly text: string }
  | {
      readonly kind: "declare";
      readonly name: string;
      readonly type?: string | undefined;
      readonly value?: string | undefined;
      readonly mutable?: boolean;
      /** Evaluating it matters even if nothing reads it. */
      readonly effect?: boolean;
      /** It may move into the next statement, if that is its only use. */
      readonly inline?: boolean;
    }
  | { readonly kind: "assign"; readonly name: string; readonly operator: "=" | "+="; readonly value: string }
  | { readonly kind: "if"; readonly test: Test; readonly then: Block; readonly otherwise: Block }
  | { readonly kind: "block"; readonly label: string; readonly body: Block }
  | { readonly kind: "loop"; readonly label: string; readonly test?: Test | undefined; readonly body: Block }
  | { readonly kind: "switch"; readonly on: string; readonly cases: readonly Case[]; readonly otherwise: Block }
  | { readonly kind: "try"; readonly body: Block; readonly caught: string; readonly handler: Block }
  | { readonly kind: "break" | "continue"; readonly label: string }
  | { readonly kind: "return" | "throw"; readonly value: string };

export type Block = readonly Statement[];

export interface Case {
  readonly values: readonly string[];
  readonly body: Block;
}

export const ALWAYS: Test = { yes: "true", no: "false" };
export const NEVER: Test = { yes: "false", no: "true" };

const OPPOSITES = { "===": "!==", "!==": "===", "<": ">=", ">=": "<", ">": "<=", "<=": ">" } as const;

export function compare(left: string, operator: keyof typeof OPPOSITES, right: string | number): Test {
  return { yes: `${left} ${operator} ${right}`, no: `${left} ${OPPOSITES[operator]} ${right}` };
}

/** `code` is a name or a call. */
export function holds(code: string): Test {
  return { yes: code, no: `!${code}` };
}

export function not({ yes, no }: Test): Test {
  return { yes: no, no: yes };
}

export function all(...tests: Test[]): Test {
  const open = tests.filter((test) => test.yes !== ALWAYS.yes);
  if (open.some((test) => test.yes === NEVER.yes)) return NEVER;
  if (open.length <= 1) return open[0] ?? ALWAYS;
  // Prettier drops the parentheses that are not needed.
  return { yes: open.map(({ yes }) => `(${yes})`).join(" && "), no: open.map(({ no }) => `(${no})`).join(" || ") };
}

export function any(...tests: Test[]): Test {
  return not(all(...tests.map(not)));
}

export function when(test: Test, then: Block, otherwise: Block = []): Statement[] {
  if (test.yes === ALWAYS.yes) return [...then];
  return test.yes === NEVER.yes ? [...otherwise] : [{ kind: "if", test, then, otherwise }];
}

export function run(code: string): Statement {
  return { kind: "do", code };
}

export function assign(name: string, value: string | number, operator: "=" | "+=" = "="): Statement {
  return { kind: "assign", name, operator, value: String(value) };
}

export function variable(name: string, value?: string | number, type?: string): Statement {
  return { kind: "declare", name, value: value?.toString(), type, mutable: true };
}

export function leave(label: string): Statement {
  return { kind: "break", label };
}

export function blocksIn(statement: Statement): Block[] {
  switch (statement.kind) {
    case "if":
      return [statement.then, statement.otherwise];
    case "block":
    case "loop":
      return [statement.body];
    case "switch":
      return [...statement.cases.map(({ body }) => body), statement.otherwise];
    case "try":
      return [statement.body, statement.handler];
    case "comment":
    case "do":
    case "declare":
    case "assign":
    case "break":
    case "continue":
    case "return":
    case "throw":
      return [];
  }
}

export function mapBlocks(statement: Statement, change: (block: Block) => Block): Statement {
  switch (statement.kind) {
    case "if":
      return { ...statement, then: change(statement.then), otherwise: change(statement.otherwise) };
    case "block":
    case "loop":
      return { ...statement, body: change(statement.body) };
    case "switch": {
      const cases = statement.cases.map((each) => ({ ...each, body: change(each.body) }));
      return { ...statement, cases, otherwise: change(statement.otherwise) };
    }
    case "try":
      return { ...statement, body: change(statement.body), handler: change(statement.handler) };
    case "comment":
    case "do":
    case "declare":
    case "assign":
    case "break":
    case "continue":
    case "return":
    case "throw":
      return statement;
  }
}

export function jumpsTo(block: Block, label: string, kind: "break" | "continue" = "break"): boolean {
  return block.some((each) =>
    each.kind === kind ? each.label === label : blocksIn(each).some((inner) => jumpsTo(inner, label, kind)),
  );
}

/** Whether control can reach the end of `block`, which has no unreachable statements. */
export function completes(block: Block): boolean {
  const last = block.at(-1);
  switch (last?.kind) {
    case "break":
    case "continue":
    case "return":
    case "throw":
      return false;
    case "block":
      return completes(last.body) || jumpsTo(last.body, last.label);
    case "loop":
      return last.test !== undefined || jumpsTo(last.body, last.label);
    case "if":
    case "switch":
    case "try":
      return blocksIn(last).some(completes);
    case "comment":
    case "do":
    case "declare":
    case "assign":
    case undefined:
      return true;
  }
}
