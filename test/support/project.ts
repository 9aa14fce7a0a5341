import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const EXECUTABLE = fileURLToPath(new URL("../../bin/descant.js", import.meta.url));

/** A temporary folder that holds `files` until the test ends, and in which the real executable runs. */
export function project(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "descant test ")));
  const children = [];
  onTestFinished(() => {
    for (const child of children) child.kill();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  const spawnOptions = ({ cwd = ".", env = {}, ...rest }) => ({
    cwd: path(cwd),
    env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env },
    ...rest,
  });
  const node = (args, options = {}) => {
    const run = spawnSync(process.execPath, args, spawnOptions({ encoding: "utf8", maxBuffer: 1 << 28, ...options }));
    return { status: run.status, stdout: run.stdout, stderr: run.stderr };
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  return {
    path,
    write,
    read: (name) => readFileSync(path(name), "utf8"),
    has: (name) => existsSync(path(name)),
    node,
    /** Runs `descant` to its end. `options` are those of `spawnSync`. */
    descant: (args, options = {}) => node([EXECUTABLE, ...args], options),
    /** Starts `descant` and leaves it running. */
    start(args, options = {}) {
      children.push(spawn(process.execPath, [EXECUTABLE, ...args], spawnOptions(options)));
      return children.at(-1);
    },
  };
}
