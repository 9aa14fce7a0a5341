import { expect, test } from "vitest";
import { withImportsFrom } from "../../../src/compiler/text/relative-imports.js";

const moved = (text) => withImportsFrom({ file: { path: "src/a.gram", text }, start: 0, end: text.length }, "lib/a.ts");

test.each([
  ['import { x } from "./x.js";', 'import { x } from "../src/x.js";'],
  ["import '../lib/x.js';", "import './x.js';"],
  ['export * from /* all */ "./x.js";', 'export * from /* all */ "../src/x.js";'],
  ['const x = await import("./x.js");', 'const x = await import("../src/x.js");'],
])("a relative import follows the output: %s", (code, expected) => {
  expect(moved(code)).toBe(expected);
});

test.each(['import { x } from "x";', `const hint = 'copy it from "./x.js"';`, 'const hint = `import "./x.js"`;'])(
  "other text stays as it is: %s",
  (code) => expect(moved(code)).toBe(code),
);
