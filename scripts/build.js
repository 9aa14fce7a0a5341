// Builds the package into dist/, or with the argument `compiler` all of it but the shipped parsers and the playground.
// A step is skipped while the files that it reads and writes are as it left them.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

function hashOf(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesUnder)) hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

function step(name, { inputs, outputs }, run) {
  const stamp = `dist/.${name}.hash`;
  // Taken first, so that a file that is saved during the step is not mistaken for built.
  const before = hashOf(inputs);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === before + hashOf(outputs)) return;
  rmSync(stamp, { force: true });
  run();
  writeFileSync(stamp, before + hashOf(outputs));
}

function node(script) {
  const { status } = spawnSync(process.execPath, [script], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/** `tsc` leaves the output of a moved or deleted source behind, and it would be packed. */
function removeStaleFiles() {
  for (const file of filesUnder("dist")) {
    if (/^dist\/(?:\.|grammars\/|playground\/)/.test(file)) continue;
    const source = file
      .slice("dist/".length)
      .replace(/\.(js|d\.ts)$/, ".ts")
      .replace(/\.d\.cts$/, ".cjs");
    if (!existsSync(source)) rmSync(file);
  }
}

const SETTINGS = ["scripts", "package.json", "package-lock.json", "tsconfig.json"];

node("scripts/embed.js");
step("compiler", { inputs: ["src", "runtime", ...SETTINGS], outputs: ["dist/src", "dist/runtime"] }, () => {
  removeStaleFiles();
  node(createRequire(import.meta.url).resolve("typescript/bin/tsc"));
  node("scripts/build-runtime.js");
});
if (process.argv[2] !== "compiler") {
  // The grammars are embedded in the compiler, so its files stand for them too.
  step("grammars", { inputs: ["dist/src/compiler", "dist/runtime", ...SETTINGS], outputs: ["dist/grammars"] }, () =>
    node("scripts/build-grammars.js"),
  );
  step("playground", { inputs: ["src", "runtime", ...SETTINGS], outputs: ["dist/playground"] }, () =>
    node("scripts/build-playground.js"),
  );
}
