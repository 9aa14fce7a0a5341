import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { project } from "../../support/project.js";

const ownFile = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const UGLY = `s="alpha"|"beta"=>("b");`;
const FORMATTED = `s =\n  | "alpha"\n  | "beta" => ('b')\n  ;\n`;
const PRETTIER = { printWidth: 20, singleQuote: true };

test("formats by the project's Prettier settings, and leaves a file with a syntax error alone", () => {
  const { descant, read } = project({ "a.gram": UGLY, "bad.gram": `s=( ;`, ".prettierrc": JSON.stringify(PRETTIER) });
  expect(descant(["format", "--check", "a.gram"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not formatted"),
  });
  expect(read("a.gram")).toBe(UGLY);
  expect(descant(["format", "*.gram"])).toMatchObject({
    status: 1,
    stdout: "formatted a.gram\n",
    stderr: expect.stringContaining("bad.gram:1:5: error[syntax]"),
  });
  expect([read("a.gram"), read("bad.gram")]).toEqual([FORMATTED, `s=( ;`]);
  expect(descant(["format", "--check", "a.gram"])).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("Prettier's own command does the same with the plugin", () => {
  const { node, read } = project({
    "a.gram": UGLY,
    ".prettierrc": JSON.stringify({ ...PRETTIER, plugins: [ownFile("dist/src/plugins/prettier.js")] }),
  });
  expect(node([ownFile("node_modules/prettier/bin/prettier.cjs"), "--write", "."]).status).toBe(0);
  expect(read("a.gram")).toBe(FORMATTED);
});
