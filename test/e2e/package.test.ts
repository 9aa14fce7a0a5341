import { execSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { strictErrors } from "../support/strict.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

test("installed from its tarball, Descant builds a parser that outlives node_modules", { timeout: 600_000 }, () => {
  const { path, node, read } = project({
    "package.json": JSON.stringify({ private: true, type: "module", descant: { target: "js" } }),
    "size.gram": 'size = width:std.integer "x" height:std.integer => (Math.hypot(width, height)) ;',
    "main.js": 'import { parse } from "./size.js"; console.log(parse("3 x 4"));',
    "library.js": `import { compile } from "descant";
      import { ParseError } from "descant/runtime";
      console.log((await compile('s = "a" ;')).ok, ParseError.name);`,
    "shipped.js": `import { parse, ParseError } from "descant/grammars/json";
      import * as runtime from "descant/grammars/descant-runtime";
      import { existsSync } from "node:fs";
      const others = ["json.gram", "examples/pages.gram"].map((name) => new URL(import.meta.resolve("descant/grammars/" + name)));
      console.log(parse("[1]"), ParseError === runtime.ParseError, others.every(existsSync));`,
    "typed.ts": `import { parse } from "descant/grammars/dot";
      export const kind: "Graph" | "Digraph" | undefined = parse("graph {}")[0]?.type;
      // @ts-expect-error A graph has no such field.
      void parse("graph {}")[0]?.nodes;`,
  });
  // What `npm test` tells its scripts would point the inner npm back at this package.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => name !== "npm_config_local_prefix"));
  const run = (command, cwd = path(".")) => execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });

  run(`npm pack --ignore-scripts --pack-destination "${path(".")}"`, ROOT);
  const tarball = readdirSync(path(".")).find((name) => name.endsWith(".tgz"));
  run(`npm install --save-dev --prefer-offline --no-audit --no-fund ./${tarball}`);
  expect(run('npx --no descant parse size.gram --text "5 x 12"')).toBe("13\n");
  expect(node(["library.js"])).toEqual({ status: 0, stdout: "true ParseError\n", stderr: "" });
  expect(node(["shipped.js"])).toEqual({ status: 0, stdout: "[ 1 ] true true\n", stderr: "" });
  expect(strictErrors([{ path: path("typed.ts"), text: read("typed.ts") }], { skipLibCheck: false })).toEqual([]);
  run("npx --no descant build");
  run("npx --no descant playground size.gram --output site");
  expect(JSON.parse(read("site/session.json")).samples.length).toBeGreaterThan(10);
  expect(run("npx --no -- prettier --plugin descant/prettier size.gram")).toBe(`${read("size.gram")}\n`);

  rmSync(path("node_modules"), { recursive: true });
  expect(node(["main.js"])).toEqual({ status: 0, stdout: "5\n", stderr: "" });
});
