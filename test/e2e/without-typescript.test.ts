import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packageFile } from "../../src/node/package-files.js";
import { project } from "../support/project.js";

/** Whether the command loads TypeScript, which is a CommonJS module. */
function loadsTypeScript(grammar, args) {
  const { node } = project({
    "g.gram": grammar,
    "main.mjs": `import { createRequire } from "node:module";
      const { cache } = createRequire(import.meta.url);
      process.on("exit", () => console.error(Object.keys(cache).some((path) => path.includes("@ts-morph"))));
      await import("${pathToFileURL(packageFile("bin/descant.js"))}");`,
  });
  const { status, stderr } = node(["main.mjs", ...args]);
  expect(status).toBe(0);
  return JSON.parse(stderr);
}

test.each([
  ["build g.gram --target js"],
  ["build g.gram --target cjs --runtime inline"],
  ["parse g.gram --text import'a'"],
])("`descant %s` loads TypeScript only for a grammar with some of its own", (command) => {
  const grammar = 's = "import" import:std.quotedString ;';
  expect(loadsTypeScript(grammar, command.split(" "))).toBe(false);
  expect(loadsTypeScript(`%code { export const one = 1; } ${grammar}`, command.split(" "))).toBe(true);
});
