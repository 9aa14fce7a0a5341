// The code of actions and predicates, with Descant's names for what Peggy provides.
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import {
  condition,
  EMPTY,
  parenthesised,
  prefixed,
  sequence,
  unusedName,
  withAction,
  type Piece,
} from "../notation.js";
import { ABOUT_MATCH } from "./built-ins.js";
import type { Effects } from "./effects.js";
import { isProvided, type Initialisers } from "./initialisers.js";
import type { ast } from "./read.js";
import {
  callOf,
  edited,
  referencesIn,
  replacing,
  returnedBy,
  type Block,
  type CodeOwner,
  type Edit,
  type Script,
} from "./script.js";
import { joinOf, type Strings } from "./strings.js";

export interface Analyses {
  readonly script: Script;
  readonly effects: Effects;
  readonly strings: Strings;
  readonly initialisers: Initialisers;
}

/** For Peggy's functions when they are called directly and without arguments. */
const DIRECT = new Map([
  ["text", "$text"],
  ["offset", "$start"],
]);

interface Code {
  readonly statements: string;
  /** Set if the statements are no more than its `return`. */
  readonly expression: string | undefined;
}

function codeOf(block: Block, { script, effects, strings, initialisers }: Analyses): Code {
  const { body } = block.declaration;
  const edits: Edit[] = [...initialisers.edits];
  const aboutMatch = new Set([...effects.globalsBehind(block.declaration)].filter((name) => ABOUT_MATCH.has(name)));
  const rename = (name: TypeScript.Identifier, text: string): Edit =>
    replacing(name, ts.isShorthandPropertyAssignment(name.parent) ? `${name.text}: ${text}` : text);

  function forProvided(name: TypeScript.Identifier): Edit {
    const call = callOf(name);
    const count = call?.arguments.length;
    const direct = DIRECT.get(name.text);
    if (call && count === 0 && direct) return replacing(call, direct);
    if (count === 1 && name.text === "error") return replacing(name, "$fail");
    const member = initialisers.member(name.text);
    if (call && count === 0 && (name.text === "location" || name.text === "range"))
      return replacing(call, `${member}($start, $end)`);
    if (ABOUT_MATCH.has(name.text)) aboutMatch.add(name.text);
    return rename(name, member);
  }

  for (const name of referencesIn(body)) {
    const declaration = script.declarationOf(name);
    const label = script.labelOf(name, block);
    const join = label && strings.joined(label) && joinOf(name);
    if (join) edits.push(replacing(join, name.text));
    else if (!declaration && isProvided(name.text)) edits.push(forProvided(name));
    else if (declaration && initialisers.isPerParse(declaration))
      edits.push(rename(name, initialisers.member(name.text, effects.isReassigned(declaration))));
  }

  const statements = edited(script.source, body.getStart() + 1, body.end - 1, edits).trim();
  if (aboutMatch.size > 0) {
    const fail = aboutMatch.has("error") || aboutMatch.has("expected") ? ", $fail" : "";
    return {
      statements: `${initialisers.member(initialisers.setMatch)}($start, $end${fail});\n${statements}`,
      expression: undefined,
    };
  }
  const result = returnedBy(block);
  const { text } = script.source;
  const hasComment =
    result && (text.slice(body.pos, result.getStart()) + text.slice(result.end, body.end)).includes("/");
  return {
    statements,
    expression: result && !hasComment ? edited(script.source, result.getStart(), result.end, edits) : undefined,
  };
}

/** What follows `=>`. */
export function actionText(owner: CodeOwner, analyses: Analyses): string {
  const block = analyses.script.blockOf(owner);
  const { statements, expression } = codeOf(block, analyses);
  if (expression === undefined) return `{ ${statements}\n}`;
  const isPlain = /^(?:true|false|null|\$text|0|[1-9]\d{0,14}|"[ !#-[\]-~]*"|'[ -&(-[\]-~]*')$/.test(expression);
  return isPlain || block.labels.some(({ label }) => label === expression) ? expression : `(${expression})`;
}

/** A condition may run more or less often than it is tried, and sees no position. Where that matters, an action decides. */
export function predicate(owner: ast.SemanticPredicate, analyses: Analyses): { test: Piece; bindsName: boolean } {
  const block = analyses.script.blockOf(owner);
  const negative = owner.type === "semantic_not";
  const { expression } = codeOf(block, analyses);
  if (
    expression !== undefined &&
    !/\$(?:text|start|end|fail)\b/.test(expression) &&
    !analyses.effects.hasEffects(block.declaration) &&
    !analyses.effects.mayThrow(block.declaration)
  )
    return { test: condition(expression, negative), bindsName: false };
  const name = unusedName("holds", (each) => block.labels.some(({ label }) => label === each));
  const answer = prefixed(`${name}:`, parenthesised(withAction(EMPTY, actionText(owner, analyses))));
  return { test: sequence([answer, condition(name, negative)]), bindsName: true };
}
