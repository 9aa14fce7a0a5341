import { expect, test } from "vitest";
import { moveImports } from "../../../src/compiler/types/checker/specifiers.js";

const moved = (text) => moveImports(text, "statements", "src", "lib");

test.each([
  ['import { x } from "./x.js";', 'import { x } from "../src/x.js";'],
  ["import '../lib/x.js';", "import './x.js';"],
  ['export * from /* all */ "./x.js";', 'export * from /* all */ "../src/x.js";'],
  ['const x = await import("./x.js");', 'const x = await import("../src/x.js");'],
  ["const x = import(`./x.js`);", "const x = import(`../src/x.js`);"],
  ['let x: typeof import("./x.js");', 'let x: typeof import("../src/x.js");'],
  ['import x from ".";', 'import x from "../src/";'],
  ['declare module "./x.js" {}', 'declare module "../src/x.js" {}'],
  ['if (a) /"/.test(b); import "./x.js";', 'if (a) /"/.test(b); import "../src/x.js";'],
])("a relative import follows the output: %s", (code, expected) => {
  expect(moved(code)).toBe(expected);
});

test.each([
  'import { x } from "x";',
  'loader.import("./x.js");',
  'const from = 1; from\n"./x.js";',
  `const hint = 'copy it from "./x.js"';`,
  'const hint = `import "./x.js"`;',
])("other text stays as it is: %s", (code) => expect(moved(code)).toBe(code));
