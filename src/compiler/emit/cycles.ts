import { cycleAlternatives, inGrowthOrder, needsSeed } from "../analysis/mutual-recursion.js";
import type { PlannedExpression, RuleId } from "../model/expression.js";
import { constantCase } from "../types/namer.js";
import { referencesIn } from "./code/references.js";
import { lineComments } from "./comments.js";
import type { Conventions } from "./conventions.js";
import type { Emitter } from "./emitter.js";
import { resultCount } from "./match/calls.js";

/**
 * Declares the runtime's `Cycle` for rules that grow together, and gives its name and the order of its rules.
 * `writeAlternative` declares a function for one alternative, and returns its call.
 */
export function declareCycle(
  cycle: readonly RuleId[],
  quiet: boolean,
  emitter: Emitter,
  conventions: Conventions,
  writeAlternative: (rule: RuleId, alternative: PlannedExpression) => string,
): { name: string; members: readonly RuleId[] } {
  const { facts, scope } = emitter;
  const members = inGrowthOrder(cycle, facts);
  const key = `cycle${emitter.suffix} ${members[0]} ${quiet}`;
  const stem = scope.stemOf(facts.rule(members.at(-1) ?? "").source) + (quiet ? "Quietly" : "");

  function growBody(): string {
    const offers = members.flatMap((rule, member) =>
      cycleAlternatives(facts.rule(rule).body).map((alternative, index) => ({
        alternative,
        code: `${emitter.runtime("offerMatch")}(${scope.state}, growth, ${member}, ${index}, ${writeAlternative(rule, alternative)});`,
      })),
    );
    const codeOf = (isWanted: (alternative: PlannedExpression) => boolean): string =>
      offers.flatMap(({ alternative, code }) => (isWanted(alternative) ? [code] : [])).join("\n");
    const cases = members.map(
      (rule, member) =>
        `case ${member}:\n// After ${facts.rule(rule).name}\n${codeOf((each) => facts.headCalls(each).includes(rule))}\nbreak;`,
    );
    const loop = `while (${emitter.runtime("continueShortest")}(growth)) {\nswitch (growth.active) {\n${cases.join("\n")}\n}\n}`;
    return `${codeOf((each) => !needsSeed(each, cycle))}\n${loop}`;
  }

  const grow = emitter.once(`grow ${key}`, "rules", `grow${stem}`, (name) => {
    const body = growBody();
    const used = new Set(referencesIn(body));
    const numbers = ["p", "depth", "indent"].slice(0, used.has("indent") ? 3 : used.has("depth") ? 2 : 1);
    const parameters = numbers.map((each) => `${used.has(each) ? "" : "_"}${each}: number`).join(", ");
    const comment = lineComments(
      `These begin with one another: ${members.map((id) => facts.rule(id).name).join(", ")}.`,
    );
    return `${comment}\nfunction ${name}(growth: ${emitter.runtime("Growth")}, ${parameters}): void {\n${body}\n}`;
  });
  const many = members.map((id) => resultCount(conventions.variant(id, "items", quiet), { emitter }) === "many");
  const fields = `table: ${emitter.table(key, 3)}, many: [${many.join(", ")}], grow: ${grow}`;
  const name = emitter.once(
    key,
    "constants",
    constantCase(`${stem} cycle`),
    (declared) => `const ${declared} = { ${fields} };`,
  );
  return { name, members };
}
