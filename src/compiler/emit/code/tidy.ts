import { referencesIn, replaceReferences } from "./references.js";
import {
  all,
  blocksIn,
  completes,
  jumpsTo,
  mapBlocks,
  not,
  run,
  variable,
  type Block,
  type Statement,
} from "./statements.js";

/**
 * Makes a function's body read as if written by hand, and pass the strictest TypeScript: no unreachable statement,
 * no unused variable, and `if` where a jump only skips the rest of a block. Names must be unique in the function.
 */
export function tidy(body: Block): Block {
  let result = structured(reachable(body), new Set());
  // Each change removes a statement or a declaration, which may leave another without a use.
  for (let before = Infinity; before > (before = sizeOf(result));) result = trimmed(result, usesIn(result));
  return result;
}

function sizeOf(block: Block): number {
  return block.reduce((sum, each) => sum + (each.kind === "do" ? 1 : 2) + sizeOf(blocksIn(each).flat()), 0);
}

function reachable(block: Block): Block {
  const kept: Statement[] = [];
  for (const statement of block) {
    kept.push(mapBlocks(statement, reachable));
    if (!completes(kept)) break;
  }
  return kept;
}

function keyOf(statement: Statement | undefined): string {
  return statement?.kind === "break" || statement?.kind === "continue" ? `${statement.kind} ${statement.label}` : "";
}

/** How many early jumps of one block may turn into nested `if`s. */
const MOST_NESTED_IFS = 3;

/** `atEnd` holds the jumps that mean the same as reaching the end of `block`. */
function structured(block: Block, atEnd: ReadonlySet<string>): Block {
  const skipsRest = (each: Statement): each is Statement & { kind: "if" } =>
    each.kind === "if" && each.otherwise.length === 0 && atEnd.has(keyOf(each.then.at(-1)));
  const nests = block.filter(skipsRest).length <= MOST_NESTED_IFS;
  const result: Statement[] = [];
  for (const [index, statement] of block.entries()) {
    const isLast = index === block.length - 1;
    if (isLast && atEnd.has(keyOf(statement))) break;
    if (nests && !isLast && skipsRest(statement)) {
      return [...result, ...structured([{ ...statement, otherwise: block.slice(index + 1) }], atEnd)];
    }
    const inherited = isLast ? [...atEnd] : [];
    if (statement.kind === "block") {
      const body = structured(statement.body, new Set([...inherited, `break ${statement.label}`]));
      result.push(...(jumpsTo(body, statement.label) ? [{ ...statement, body }] : body));
    } else if (statement.kind === "loop") {
      result.push(
        asWhile({ ...statement, body: structured(statement.body, new Set([`continue ${statement.label}`])) }),
      );
    } else {
      const inner = mapBlocks(statement, (each) => structured(each, new Set(inherited)));
      result.push(inner.kind === "if" ? positiveFirst(inner) : inner);
    }
  }
  return result;
}

function positiveFirst(statement: Statement & { kind: "if" }): Statement {
  const { test, then, otherwise } = statement;
  const isNegative = /!==|^!|< 0$|=== FAIL/.test(test.yes) && otherwise.length > 0 && otherwise[0]?.kind !== "if";
  return then.length === 0 || isNegative
    ? { kind: "if", test: not(test), then: otherwise, otherwise: then }
    : statement;
}

function asWhile(loop: Statement & { kind: "loop" }): Statement {
  const [first, ...body] = loop.body;
  if (loop.test || first?.kind !== "if" || first.otherwise.length > 0 || first.then.length > 1) return loop;
  return keyOf(first.then[0]) === `break ${loop.label}` ? { ...loop, test: not(first.test), body } : loop;
}

/** The code in a statement itself, apart from its blocks. */
export function codeIn(statement: Statement): string {
  switch (statement.kind) {
    case "do":
      return statement.code;
    case "if":
    case "loop":
      return statement.test?.yes ?? "";
    case "switch":
      return statement.on;
    case "declare":
    case "assign":
    case "return":
    case "throw":
      return statement.value ?? "";
    case "comment":
    case "block":
    case "try":
    case "break":
    case "continue":
      return "";
  }
}

export function usesIn(block: Block, uses = new Map<string, number>()): Map<string, number> {
  for (const statement of block) {
    for (const name of referencesIn(codeIn(statement))) uses.set(name, (uses.get(name) ?? 0) + 1);
    for (const inner of blocksIn(statement)) usesIn(inner, uses);
  }
  return uses;
}

/** Whether `block` reads or writes the variable. */
function mentions(block: Block, name: string): boolean {
  const isIn = (each: Statement): boolean =>
    (each.kind === "assign" && each.name === name) || referencesIn(codeIn(each)).includes(name);
  return block.some((each) => isIn(each) || mentions(blocksIn(each).flat(), name));
}

function trimmed(block: Block, uses: ReadonlyMap<string, number>): Block {
  const result: Statement[] = [];
  for (const original of block) {
    let statement = mapBlocks(original, (inner) => trimmed(inner, uses));
    if (statement.kind === "assign" && statement.operator === "=") {
      if (statement.name === statement.value) continue;
      const step = statement.value.startsWith(`${statement.name} + `)
        ? statement.value.slice(statement.name.length + 3)
        : "";
      if (/^\d+$/.test(step)) statement = { ...statement, operator: "+=", value: step };
    }
    if ("name" in statement && !statement.name.includes(".") && !uses.has(statement.name)) {
      if (statement.kind === "assign" || !statement.effect) continue;
      statement = run(statement.value ?? "");
    }
    if (statement.kind === "if" && statement.then.every(isComment)) {
      if (statement.otherwise.every(isComment)) continue;
      statement = positiveFirst({ ...statement, then: [] });
    }
    const [comments, unnested] = withoutNestedIf(statement);
    result.push(...comments);
    statement = unnested;
    const previous = result.at(-1);
    const merged = previous && withInlined(previous, statement, uses);
    if (merged) result.pop();
    result.push(merged ?? statement);
    passOnResult(result, uses);
    startWithFirstPiece(result);
  }
  return result;
}

function isComment({ kind }: Statement): boolean {
  return kind === "comment";
}

/** Joins two `if`s. The comments between them go before the result. */
function withoutNestedIf(statement: Statement): [comments: Block, Statement] {
  if (statement.kind !== "if" || statement.otherwise.length > 0) return [[], statement];
  const [comments, inner] = [statement.then.slice(0, -1), statement.then.at(-1)];
  return inner?.kind === "if" && inner.otherwise.length === 0 && comments.every(isComment)
    ? [comments, { ...inner, test: all(statement.test, inner.test) }]
    : [[], statement];
}

function withInlined(previous: Statement, next: Statement, uses: ReadonlyMap<string, number>): Statement | undefined {
  if (previous.kind !== "declare" || uses.get(previous.name) !== 1) return undefined;
  const isWhole = (next.kind === "return" || next.kind === "assign") && next.value === previous.name;
  if (!previous.inline && !(isWhole && !previous.mutable && !previous.type && !previous.effect)) {
    return isWhole && next.kind === "return" && !previous.type && previous.value
      ? { ...next, value: previous.value }
      : undefined;
  }
  if (!referencesIn(codeIn(next)).includes(previous.name)) return undefined;
  const put = (code: string): string =>
    replaceReferences(code, (name) => (name === previous.name ? previous.value : undefined));
  if (next.kind === "if") return { ...next, test: { yes: put(next.test.yes), no: put(next.test.no) } };
  return "value" in next && next.value !== undefined ? { ...next, value: put(next.value) } : undefined;
}

/** Turns `let x = ""; … x += piece;` into `… let x = piece;` if nothing in between mentions `x`. */
function startWithFirstPiece(block: Statement[]): void {
  const last = block.at(-1);
  if (last?.kind !== "assign" || last.operator !== "+=") return;
  const index = block.findLastIndex(
    (each) => each.kind === "declare" && each.name === last.name && each.value === '""',
  );
  if (index < 0 || mentions(block.slice(index + 1, -1), last.name)) return;
  block.splice(index, 1);
  block.splice(-1, 1, variable(last.name, last.value, "string"));
}

/** Turns `const x = call(); if (x is a failure) return that failure; return x;` into `return call();`. */
function passOnResult(block: Statement[], uses: ReadonlyMap<string, number>): void {
  const [call, check, last] = block.slice(-3);
  if (call?.kind !== "declare" || check?.kind !== "if" || last?.kind !== "return" || last.value !== call.name) return;
  const [failure] = check.then;
  if (failure?.kind !== "return" || check.otherwise.length > 0 || uses.get(call.name) !== 2 || !call.value) return;
  const failed = failure.value === "-1" ? `${call.name} < 0` : `${call.name} === ${failure.value}`;
  if (check.test.yes === failed) block.splice(-3, 3, { kind: "return", value: call.value });
}
