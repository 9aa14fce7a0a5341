// Types into examples/query-editor, in Chromium.
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, launchBrowser, NO_CHROMIUM } from "../support/browser.js";
import { compileAll } from "../support/compile.js";

describe.runIf(CHROMIUM)(`the query editor (skipped if ${NO_CHROMIUM})`, () => {
  const POLL = { timeout: 20_000 };
  const failures = [];
  let folder, browser, script;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "descant-editor-"));
    cpSync("examples/query-editor", folder, { recursive: true });
    symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
    const file = join(folder, "query.gram");
    const [{ files, diagnostics }] = await compileAll(
      [{ file, text: readFileSync(file, "utf8"), output: join(folder, "query.js") }],
      { target: "js" },
    );
    expect(diagnostics).toEqual([]);
    for (const { path, text } of files) writeFileSync(path, text);
    const alias = { "descant/codemirror": resolve("dist/src/plugins/codemirror.js") };
    script = (await build({ entryPoints: [join(folder, "main.js")], bundle: true, write: false, alias })).outputFiles[0]
      .text;
    browser = await launchBrowser();
  }, 240_000);

  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
    expect(failures).toEqual([]);
  });

  async function open() {
    const page = await browser.newPage({ viewport: { width: 800, height: 460 } });
    page.on("pageerror", (error) => failures.push(error.message));
    await page.setContent(readFileSync(join(folder, "index.html"), "utf8").replace(/<script.*/, ""));
    await page.addScriptTag({ content: script });
    await page.click(".cm-content");
    await page.keyboard.press("Control+End");
    return { page, texts: (selector) => () => page.locator(selector).allTextContents() };
  }

  test("completes keywords, tables, and the columns of the table", async () => {
    const { page, texts } = await open();
    const choose = async (typed, offered) => {
      await page.keyboard.type(typed);
      await expect.poll(texts(".cm-completionLabel"), POLL).toEqual(offered);
      await page.click(".cm-completionLabel");
    };
    await choose("fr", ["from"]);
    await choose(" au", ["authors"]);
    await choose(" w", ["where"]);
    await page.keyboard.type(" ");
    await page.keyboard.press("Control+Space");
    await expect.poll(texts(".cm-completionLabel"), POLL).toEqual(["born", "country", "name", "not", "("]);
    expect((await texts(".cm-line")()).at(-1)).toBe("from authors where ");
  });

  test("highlights, and marks an error until it is corrected", async () => {
    const { page, texts } = await open();
    expect(await texts(".tok-keyword")()).toEqual(["from", "where", "and", "or", "select"]);
    expect(await texts(".tok-class, .tok-string")()).toEqual(["books", '"Eliot"']);
    await page.keyboard.type("from books where year 1990; from authors;");
    await expect.poll(texts(".cm-lintRange-error"), POLL).toEqual(["1990"]);
    expect(await texts(".tok-class")()).toEqual(["books", "books", "authors"]);
    await page.hover(".cm-lintRange-error");
    await expect
      .poll(texts(".cm-diagnosticText"), POLL)
      .toEqual([expect.stringMatching(/^expected "!=", .* found "1990"$/)]);
    for (let count = 0; count < "1990; from authors;".length; count++) await page.keyboard.press("ArrowLeft");
    await page.keyboard.type("= ");
    await expect.poll(texts(".cm-lintRange-error"), POLL).toEqual([]);
  });

  test("folds a query of several lines", async () => {
    const { page, texts } = await open();
    await page.locator('[title="Fold line"]:visible').click();
    expect((await texts(".cm-line")()).slice(0, 3)).toEqual(["-- Long books of the last century", "from books…", ""]);
  });
});
