import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { basename } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { expect, onTestFinished, test } from "vitest";
import { compileAll } from "../../src/node/compile.js";
import { packageFile } from "../../src/node/package-files.js";
import { project } from "../support/project.js";
import { CHROMIUM, launchBrowser, NO_CHROMIUM } from "../support/browser.js";
import { exercising, fixture, GRAMMARS, OUTCOMES, readFixture } from "./formats.js";

const MODES = ["shared", "inline", "package"];
const sources = GRAMMARS.map((name) => ({ file: fixture(`${name}.gram`), text: readFixture(`${name}.gram`) }));
const builds = new Map();

/** The texts of the generated files, by their names. */
async function generated(target, runtime) {
  const key = `${target} ${runtime}`;
  if (!builds.has(key)) builds.set(key, compileAll(sources, { target, runtime }));
  const files = (await builds.get(key)).flatMap(({ files }) => files);
  return Object.fromEntries(files.map(({ path, text }) => [basename(path), text]));
}

async function outcomesInNode(target, runtime, main, flags = []) {
  const { node, path } = project({
    ...(await generated(target, runtime)),
    "package.json": '{ "type": "module" }',
    [`main.${target}`]: main,
  });
  if (runtime === "package") {
    mkdirSync(path("node_modules"));
    symlinkSync(packageFile("."), path("node_modules/descant"), "junction");
  }
  const { stdout, stderr } = node(["--disallow-code-generation-from-strings", ...flags, `main.${target}`]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test.for(MODES)("an ES module runs in Node, with the runtime mode %s", async (runtime) => {
  const main = `${exercising("js")} console.log(JSON.stringify(outcomes));`;
  expect(await outcomesInNode("js", runtime, main)).toEqual(OUTCOMES);
});

test.for(MODES)("CommonJS runs in a Node that cannot require ES modules, with the runtime mode %s", async (runtime) => {
  const main = `${readFixture("exercise.js").replace(/^export /m, "")}
    exercise(${GRAMMARS.map((name) => `require("./${name}.cjs")`)}).then((all) => console.log(JSON.stringify(all)));`;
  const flags = process.features.require_module ? ["--no-experimental-require-module"] : [];
  expect(await outcomesInNode("cjs", runtime, main, flags)).toEqual(OUTCOMES);
});

test("ES modules run in Chromium, in a page and a worker, where eval is forbidden", async ({ skip }) => {
  skip(!CHROMIUM, NO_CHROMIUM);
  const main = `${exercising("js")}
    let canEval = true;
    try { new Function(""); } catch { canEval = false; }
    export const report = { outcomes, canEval };`;
  const site = new Map();
  for (const mode of MODES) {
    const worker = 'import { report } from "./main.js"; postMessage(report);';
    const page = 'import { report } from "./main.js"; globalThis.report = report;';
    const files = { ...(await generated("js", mode)), "main.js": main, "worker.js": worker, "page.js": page };
    // Import maps do not reach workers, so this does what a bundler would.
    for (const [name, text] of Object.entries(files)) {
      site.set(`/${mode}/${name}`, text.replaceAll('from "descant/runtime"', 'from "/runtime/index.js"'));
    }
    site.set(`/${mode}/`, '<!doctype html><title>Descant</title><script type="module" src="page.js"></script>');
  }
  const server = createServer(({ url }, response) => {
    const text = /^\/runtime\/[\w/-]+\.js$/.test(url) ? readFileSync(packageFile(`dist${url}`)) : site.get(url);
    response.writeHead(text === undefined ? 404 : 200, {
      "Content-Type": `${url.endsWith(".js") ? "text/javascript" : "text/html"}; charset=utf-8`,
      "Content-Security-Policy": "default-src 'none'; script-src 'self'",
    });
    response.end(text);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  for (const mode of MODES) {
    await page.goto(`http://127.0.0.1:${server.address().port}/${mode}/`, { timeout: 0 });
    const reports = await page.evaluate(`Promise.all([
      import("/${mode}/main.js").then(({ report }) => report),
      new Promise((resolve, reject) => Object.assign(new Worker("worker.js", { type: "module" }), {
        onmessage: ({ data }) => resolve(data),
        onerror: ({ message }) => reject(new Error(message)),
      })),
    ])`);
    const expected = { outcomes: OUTCOMES, canEval: false };
    expect(reports, mode).toEqual([expected, expected]);
  }
});

test("publint has nothing to say of the package", async () => {
  const { messages, pkg } = await publint({ pkgDir: packageFile("."), pack: "npm" });
  expect(messages.map((message) => formatMessage(message, pkg, { color: false }))).toEqual([]);
});
