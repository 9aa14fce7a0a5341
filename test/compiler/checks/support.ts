import { beforeAll, expect, test } from "vitest";
import { checkAll } from "../../../src/node/compile.js";

export async function diagnosticsOf(grammars) {
  const sources = grammars.map((each) => (typeof each === "string" ? { text: each } : each));
  return (await checkAll(sources)).map(({ diagnostics }) => diagnostics);
}

/** One test for each grammar: `code` is reported at each `‸` and nowhere else, and the grammar has no other error. */
export function testPositions(code, grammars) {
  let results;
  beforeAll(async () => void (results = await diagnosticsOf(grammars.map((text) => text.replaceAll("‸", "")))));

  test.each(grammars.map((text, index) => [text, index]))("%s", (text, index) => {
    const marks = text
      .split("\n")
      .flatMap((line, row) =>
        [...line.matchAll(/‸/g)].map((mark, nth) => `${code} ${row + 1}:${mark.index - nth + 1}`),
      );
    const found = results[index].filter((each) => each.code === code || each.severity === "error");
    expect(found.map((each) => `${each.code} ${each.line}:${each.column}`)).toEqual(marks);
  });
}
