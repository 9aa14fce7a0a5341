import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

const python = (code, input) => spawnSync("python3", ["-W", "ignore", "-c", code], { input, encoding: "utf8" }).stdout;

const folder = python(
  "import sys, sysconfig; sys.version_info[:2] == (3, 11) and print(sysconfig.get_path('stdlib'), end='')",
);

export const lacks = folder ? undefined : "Python 3.11";

/** Every fourth module at the top of the standard library, up to `size` characters, as one file. */
export function standardLibrary(size) {
  const names = readdirSync(folder)
    .filter((name) => name.endsWith(".py"))
    .sort();
  let text = "";
  for (const name of names.filter((_name, index) => index % 4 === 0)) {
    const module = `${readFileSync(`${folder}/${name}`, "utf8")}\n`;
    if (text.length + module.length <= size * 1.1) text += module;
  }
  return text;
}

/** The MB/s of each of a few runs of `ast.parse`. */
export function timeCPython(text) {
  const code = `import ast, sys, timeit; text = sys.stdin.read(); print(timeit.repeat(lambda: ast.parse(text), number=1, repeat=7))`;
  return JSON.parse(python(code, text)).map((seconds) => Buffer.byteLength(text) / 1e6 / seconds);
}
