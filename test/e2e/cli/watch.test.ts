import { renameSync, rmSync, statSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { project } from "../../support/project.js";

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 25 });

test("--watch follows imports and globs, through errors and atomic saves", async () => {
  const { start, write, read, has, path } = project({
    "package.json": '{ "descant": { "grammars": "src/**/*.gram" } }',
    "src/main.gram": '%import "../lib/words.gram";\ns = word ;',
    "src/still.gram": 's = "still" ;',
    "lib/words.gram": 'word = "first" ;',
  });
  const watcher = start(["build", "--watch"]);
  let stderr = "";
  watcher.stderr.on("data", (chunk) => (stderr += chunk));
  const says = (words) => eventually(() => expect(stderr).toContain(words));
  const generates = (file, words) => eventually(() => expect(read(file)).toContain(words));
  const saveAtomically = (file, text) => {
    write(`${file}~`, text);
    renameSync(path(`${file}~`), path(file));
  };

  await says("Watching for changes.");
  const stillWritten = statSync(path("src/still.ts")).mtimeMs;
  for (const word of ["second", "third"]) {
    saveAtomically("lib/words.gram", `word = "${word}" ;`);
    await generates("src/main.ts", `"${word}"`);
  }

  write("lib/words.gram", "word = nowhere ;");
  await says("error[undefined-rule]");
  expect(read("src/main.ts")).toContain('"third"');

  write("src/main.gram", '%import "../later/on/words.peg";\ns = word ;');
  await says("error[import]");
  write("later/on/words.peg", 'word = "fourth" ;');
  await generates("src/main.ts", '"fourth"');

  rmSync(path("later"), { recursive: true });
  write("later/on/words.peg", 'word = "fifth" ;');
  await generates("src/main.ts", '"fifth"');
  write("later/on/words.peg", 'word = "sixth" ;');
  await generates("src/main.ts", '"sixth"');

  write("src/new/added.gram", 's = "added" ;');
  await generates("src/new/added.ts", '"added"');

  write("package.json", "{ half");
  await says("package.json: error");
  write("package.json", '{ "descant": { "grammars": "src/still.gram", "target": "cjs" } }');
  await eventually(() => expect(has("src/still.cjs")).toBe(true));

  expect(statSync(path("src/still.ts")).mtimeMs).toBe(stillWritten);
  expect(watcher.exitCode).toBe(null);
});
