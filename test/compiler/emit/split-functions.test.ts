import { expect, test } from "vitest";
import { checkEach, typecheckEach } from "../../properties/builds.js";

test("a function split from a loop takes any value that a name has had", async () => {
  const grammars = ['s = m:";" @list(., m:"a" | "é") "a" ;', 's = m:";" (. (m:"a" | "é"))* "a" ;'];
  const checked = await checkEach(grammars.map((text, index) => ({ text, file: `g${index}.gram` })));
  expect(await typecheckEach(checked, () => ({ longestFunction: 14 }))).toEqual([{}, {}]);
});
