import { once } from "node:events";
import { createServer } from "node:http";
import { basename } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser, NO_CHROMIUM } from "../support/browser.js";
import { readPage } from "../support/markdown.js";

const README_GRAMMAR = readPage("README.md").parts.find(({ words }) => words?.[0] === "descant").text;

let bundle;
beforeAll(async () => {
  bundle = await build({
    entryPoints: { core: "descant/core" },
    platform: "browser",
    format: "esm",
    bundle: true,
    splitting: true,
    outdir: "site",
    write: false,
    metafile: true,
    logLevel: "silent",
  });
});

test("descant/core bundles for a browser, and imports nothing of Node's", () => {
  const { inputs, outputs } = bundle.metafile;
  expect(Object.keys(inputs)).toContain("dist/src/compiler/pipeline.js");
  expect(Object.keys(inputs).filter((path) => /^dist\/src\/(?!compiler\/)|\/prettier\//.test(path))).toEqual([]);
  // A real import of Node's fails the build. What a library only tries to `require` is left external.
  const external = Object.values(outputs).flatMap(({ imports }) => imports.filter((each) => each.external));
  expect(external.filter(({ kind }) => kind !== "require-call")).toEqual([]);
});

/** Runs in the page, from its text: vitest would rewrite the imports of a function. */
const RUN = `async ([grammar, inputs]) => {
  const { compile } = await import("/core.js");
  const { ok, diagnostics, files } = await compile(grammar, { target: "js", runtime: "inline" });
  if (!ok) return { diagnostics };
  const parser = await import(URL.createObjectURL(new Blob([files[0].text], { type: "text/javascript" })));
  return inputs.map((input) => parser.safeParse(input)).map(({ value, error }) => error?.message ?? value);
}`;

test("Chromium compiles grammars and runs their parsers", async ({ skip }) => {
  skip(!CHROMIUM, NO_CHROMIUM);
  const site = new Map(bundle.outputFiles.map(({ path, contents }) => [`/${basename(path)}`, contents]));
  site.set("/", "<!doctype html><title>Descant</title>");
  const fetched = [];
  const server = createServer(({ url }, response) => {
    fetched.push(url);
    response.writeHead(site.has(url) ? 200 : 404, {
      "Content-Type": `${url.endsWith(".js") ? "text/javascript" : "text/html"}; charset=utf-8`,
    });
    response.end(site.get(url));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`, { timeout: 0 });
  const run = (...args) => page.evaluate(`(${RUN})(${JSON.stringify(args)})`);

  const [typeScript] = Object.entries(bundle.metafile.outputs)
    .filter(([, { inputs }]) =>
      Object.keys(inputs).some((path) => path.endsWith("@ts-morph/common/dist/typescript.js")),
    )
    .map(([path]) => `/${basename(path)}`);

  expect(await run(README_GRAMMAR, ["timeout = 250 ms", "timeout 250"])).toEqual([
    [{ key: "timeout", value: 250, unit: "ms" }],
    '1:9: expected "=", found "250"',
  ]);
  expect(fetched).not.toContain(typeScript);

  expect(await run('s = a:std.integer "," b:std.integer => (Math.hypot(a, b)) ;', ["3, 4"])).toEqual([5]);
  expect(await run("s = n:[0-9]+ => (n.toFixed()) ;", [])).toMatchObject({
    diagnostics: [{ code: "type", line: 1, column: 20, endColumn: 27, message: expect.stringContaining("toFixed") }],
  });
  expect(fetched).toContain(typeScript);
});
