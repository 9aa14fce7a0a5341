import { alphabetOf } from "../analysis/alphabet.js";
import { commentsOf, failedRunOf, jumpPattern } from "../analysis/search.js";
import { INDENTED_SKIP } from "../analysis/first-sets.js";
import { ASCII, classOfBits, NON_ASCII, type CharBits } from "../model/char-bits.js";
import type { RuleId, Skip } from "../model/expression.js";
import type { Conventions } from "./conventions.js";
import type { Emitter } from "./emitter.js";
import { contextFor, functionBody } from "./functions.js";
import { regexConstant, regexLiteral } from "./match/characters.js";
import { cursor, positionOf } from "./match/context.js";
import { matchThen } from "./match/match.js";
import { recogniserCall } from "./match/recognisers.js";
import { constantCase, pascalCase } from "../types/namer.js";

/** A regex for a run of `bits`. Without the Unicode flag it needs no stack, however long the run. */
function stickyUnits(bits: CharBits): string {
  const ascii = classOfBits(bits & ASCII).slice(0, -1);
  const source = ascii.replace(/\\u\{(\w+)\}/g, (_all, hex: string) => `\\x${hex.padStart(2, "0")}`);
  return regexLiteral(`${source}${bits & NON_ASCII ? "\\x80-\\uffff" : ""}]*`, "y");
}

/** The function that makes one attempt of a scan. */
function attemptOf(entry: RuleId, emitter: Emitter, conventions: Conventions): string {
  const { body, name: topic } = emitter.facts.rule(entry);
  const variant = conventions.entryVariant(entry);
  const match = conventions.functionFor(variant);
  const recognised = emitter.rereading?.inScan(body);
  if (!recognised) return match;
  const start = { at: cursor("p"), depth: "0", indent: "-1" };
  const frame = { emitter, conventions, variant };
  const call = recogniserCall({ recognised, isLookahead: false }, start, frame, { quiet: false, topic });
  const result = `ReturnType<typeof ${match}> | ${emitter.runtime("Fail")}`;
  return `(p: number): ${result} => ${call} === -1 ? ${emitter.runtime("FAIL")} : ${match}(p)`;
}

/** The fields of the `SearchRule` of an entry. */
export function searchFields(entry: RuleId, emitter: Emitter, conventions: Conventions): string[] {
  return [`match: ${attemptOf(entry, emitter, conventions)}`, ...steppingFields(entry, emitter, conventions)];
}

/** Keeps a search that also tries positions in skipped text out of the comments there. */
function overComments(skip: Skip, emitter: Emitter, conventions: Conventions): string[] {
  if (skip === undefined || commentsOf(emitter.facts.rule(skip).body).length === 0) return [];
  const skipper = conventions.skipFunction(skip);
  const body = `const end = ${skipper}(p);\nlet next = p + 1;\nwhile (next < end && ${skipper}(next) !== end) next++;\nreturn next;`;
  const retry = emitter.once(
    `over comments ${skip}`,
    "helpers",
    "nextOutsideComment",
    (name) =>
      `// From inside a comment, skipping does not end where it does from before it.\nfunction ${name}(p: number): number {\n${body}\n}`,
  );
  return [`retry: ${retry}`];
}

/** Those that choose the positions to try. */
function steppingFields(entry: RuleId, emitter: Emitter, conventions: Conventions): string[] {
  const { facts } = emitter;
  const rule = facts.rule(entry);
  const skips = facts.leadingSkips(rule.body);
  const tokenSkips = facts.skipsBeforeFirstToken(rule.body);
  const skip = tokenSkips.length === 1 ? tokenSkips[0] : rule.skip;
  const skipper = skip === undefined ? undefined : conventions.skipFunction(skip);
  if (tokenSkips.includes(INDENTED_SKIP)) {
    const toItem = `${emitter.runtime("nextItem")}(${emitter.scope.state}.text, p, ${skipper})`;
    return [`skip: (p: number): number => ${toItem}`, "everywhere: true", ...overComments(skip, emitter, conventions)];
  }
  const fields = skipper === undefined ? [] : [`skip: ${skipper}`];
  if (skips.length > 1)
    return [
      ...fields,
      "everywhere: true",
      ...(tokenSkips.length === 1 ? overComments(skip, emitter, conventions) : []),
    ];

  const topic = constantCase(rule.name);
  const pattern = jumpPattern(rule.body, skip, facts);
  if (pattern !== undefined)
    fields.push(`jump: ${regexConstant(regexLiteral(pattern, "gu"), `${topic}_START`, emitter)}`);
  const alphabet = alphabetOf(rule.body, facts);
  if (alphabet !== undefined)
    fields.push(`alphabet: ${regexConstant(stickyUnits(alphabet), `${topic}_ALPHABET`, emitter)}`);
  const run = failedRunOf(rule.body, facts);
  if (run) {
    const retry = emitter.once(`retry ${entry}`, "helpers", `retry${pascalCase(rule.name)}`, (name) => {
      const variant = { rule: entry, want: "nothing", quiet: true } as const;
      const context = contextFor(variant, emitter, conventions);
      matchThen(run.prefix, { at: { base: "p", offset: 0 }, names: new Map() }, context, (outcome, inner) => {
        inner.out.push({ kind: "return", value: positionOf(outcome.at, -run.lead) });
      });
      const { text: body, free } = functionBody(context);
      const depth = free.has("depth") ? ", depth = 0" : "";
      return `// A search that failed at \`p\` would fail in the same way up to here.\nfunction ${name}(p: number${depth}): number {\n${body}\n}`;
    });
    fields.push(`retry: ${retry}`);
  }
  return fields;
}
