import type { RuleId } from "../model/expression.js";
import { namedRules, nameInTree } from "../model/grammar.js";
import type { EditorPlan } from "../plan/editor/editor.js";
import { idInRole } from "../plan/lexical.js";
import { quote } from "../text/typescript.js";
import { Conventions } from "./conventions.js";
import { Emitter } from "./emitter.js";
import { emitRules } from "./rules.js";

/** The fields of the runtime's `EditorRule` for each entry rule. `finish` emits the functions that they name. */
export interface EditorFields {
  readonly of: (entry: RuleId) => string[];
  readonly finish: () => void;
}

export function editorFields(plan: EditorPlan, parser: Emitter): EditorFields {
  const { input, scope } = parser;
  const emitter = new Emitter(
    { ...input, ...input.editor, options: { ...input.options, trace: false } },
    parser,
    "ForEditor",
  );
  const conventions = new Conventions(emitter);
  const recogniser = (rule: RuleId, quiet = true): string => conventions.functionFor({ rule, want: "nothing", quiet });
  const rows = plan.tokens.map(
    (token) =>
      `{ ${Object.entries(token)
        .map(([key, value]) => `${key}: ${typeof value === "string" ? quote(value) : value}`)
        .join(", ")} }`,
  );
  const tokens = emitter.once(
    "editor tokens",
    "constants",
    "TOKENS",
    (name) =>
      `const ${name}: ${scope.local("EditorToken")}[] = [\n${rows.map((row, index) => `/* ${index} */ ${row}`).join(",\n")}];`,
  );
  const highlights = namedRules(input.analysis.grammar).flatMap((rule) =>
    rule.highlight ? `[${quote(nameInTree(rule))}, ${quote(rule.highlight)}]` : [],
  );
  return {
    of(entry) {
      const rule = emitter.facts.rule(entry);
      return [
        `rule: ${quote(nameInTree(rule))}`,
        `tree: ${conventions.functionFor(conventions.entryVariant(idInRole(entry, "tree")))}`,
        `probe: ${recogniser(idInRole(entry, "probe"), false)}`,
        ...(rule.skip === undefined ? [] : [`skip: ${conventions.skipFunction(rule.skip)}`]),
        `tokens: ${tokens}`,
        `anyToken: ${recogniser(plan.anyToken)}`,
        ...(plan.syncs.length > 0 ? [`syncs: [${plan.syncs.map((id) => recogniser(id)).join(", ")}]`] : []),
        ...(highlights.length > 0 ? [`highlights: [${[...new Set(highlights)].join(", ")}]`] : []),
      ];
    },
    finish: () => emitRules(emitter, conventions),
  };
}
