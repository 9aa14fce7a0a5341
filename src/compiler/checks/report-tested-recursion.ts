import type { Check } from "./check.js";

/** A test of a match that is still growing has no one answer, so its cycle cannot take the longest match. */
export const reportTestedRecursion: Check = ({ facts }, report) => {
  for (const id of facts.calls.recursive) {
    const test = (facts.leftCycle(id)?.length ?? 0) > 1 && facts.testOfOwnCycle(id);
    if (!test) continue;
    const message = `this looks at a rule that begins with \`${facts.rule(id).name}\` again, so these rules may stop short of their longest match`;
    report(
      "tested-recursion",
      test.span,
      message,
      "test the first token instead, or the match with a condition after it",
    );
  }
};
