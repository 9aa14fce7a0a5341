import { execSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { project } from "../support/project.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

test("installed from its tarball, Descant builds a parser that outlives node_modules", { timeout: 600_000 }, () => {
  const { path, node } = project({
    "package.json": JSON.stringify({ private: true, type: "module", descant: { target: "js" } }),
    "size.gram": 'size = width:std.integer "x" height:std.integer => (Math.hypot(width, height)) ;',
    "main.js": 'import { parse } from "./size.js"; console.log(parse("3 x 4"));',
    "library.js": `import { compile } from "descant";
      import { ParseError } from "descant/runtime";
      console.log((await compile('s = "a" ;')).ok, ParseError.name);`,
  });
  // What `npm test` tells its scripts would point the inner npm back at this package.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => name !== "npm_config_local_prefix"));
  const run = (command, cwd = path(".")) => execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });

  run(`npm pack --ignore-scripts --pack-destination "${path(".")}"`, ROOT);
  const tarball = readdirSync(path(".")).find((name) => name.endsWith(".tgz"));
  run(`npm install --save-dev --prefer-offline --no-audit --no-fund ./${tarball}`);
  expect(run('npx --no descant parse size.gram --text "5 x 12"')).toBe("13\n");
  expect(node(["library.js"])).toEqual({ status: 0, stdout: "true ParseError\n", stderr: "" });
  run("npx --no descant build");

  rmSync(path("node_modules"), { recursive: true });
  expect(node(["main.js"])).toEqual({ status: 0, stdout: "5\n", stderr: "" });
});
