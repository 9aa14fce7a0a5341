import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { project } from "../support/project.js";
import { CHROMIUM, launchBrowser, NO_CHROMIUM } from "../support/browser.js";

const LONG = Array.from({ length: 30 }, (_each, n) => `"word${n}"`).join(" ");
const FILES = {
  "base.gram": "name = [a-z]+ ;",
  "a.gram": String.raw`%import "./base.gram" as base;
/// A <b>list</b> of ${"`items`"}. </p><script>document.title = "run"</script>
list = @list(item, "," "and", trailing) ;
item = key:base.name "=" value:(sum | boxed<markup>) #Pair | ~"!" @group(long?) | !"x" ...mark{2,3} ;
sum = @infix(std.integer, prefix "-", left "+" | "?" sum ":") ;
boxed<inside> = ~"[" inside ~"]" ;
markup = '</text></svg><img src="x">&amp;' | "中文字符${"\u0001"}" | /[<&]/ ;
mark = "*" ;
long = ${LONG} ;`,
};

async function open(path) {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  return { page, requests };
}

test("in a browser, the page shows the grammar as text, within its boxes, and its links lead to rules", async ({
  skip,
}) => {
  skip(!CHROMIUM, NO_CHROMIUM);
  const { descant, path } = project(FILES);
  expect(descant(["diagram", "a.gram", "-o", "out/a.html"])).toMatchObject({ status: 0, stdout: "" });
  const { page, requests } = await open(path("out/a.html"));
  const texts = (selector) => page.locator(selector).allTextContents();

  expect(requests).toHaveLength(1);
  expect(await page.locator("script, img, b").count()).toBe(0);
  expect(await texts("#list p")).toEqual(['A <b>list</b> of items. </p><script>document.title = "run"</script>']);
  expect(await texts("#markup text")).toEqual([`'</text></svg><img src="x">&amp;'`, '"中文字符\\u0001"', "/[<&]/"]);
  expect(await texts("#item text.name")).toEqual(["key", "value"]);
  expect(await texts("#item text")).toEqual(
    expect.arrayContaining(["@group", "#Pair", "not followed by", "2 to 3 times"]),
  );
  expect(await texts("#item svg a")).toEqual(["base.name", "sum", "boxed<…>", "markup", "long", "...mark"]);
  expect(await texts("#mark .type")).toEqual(['type Mark = "*";']);
  expect(await texts("#mark .aside a")).toEqual(["item"]);

  const errors = await page.evaluate(() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const edges = (element) => element.getBoundingClientRect();
    const holds = (a, b) => a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
    const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const words = all("text");
    return {
      deadLinks: all("a").filter((link) => !document.getElementById(link.getAttribute("href").slice(1))),
      spilling: all("text.word").filter((word) => !holds(edges(word.previousElementSibling), edges(word))),
      clipped: all("svg text, svg rect, svg path").filter((part) => !holds(edges(part.closest("svg")), edges(part))),
      colliding: words.filter((a) => words.some((b) => a !== b && overlap(edges(a), edges(b)))),
      tooWide: all("svg").filter((image) => edges(image).width > 1000),
    };
  });
  expect(errors).toEqual({ deadLinks: [], spilling: [], clipped: [], colliding: [], tooWide: [] });

  // The way back of a loop is read from right to left.
  const leftOf = async (text) => (await page.locator("#list text", { hasText: text }).first().boundingBox()).x;
  expect(await leftOf('"and"')).toBeLessThan(await leftOf('","'));

  await page.locator("#item svg a", { hasText: "base.name" }).click();
  expect(await texts("section:target h2")).toEqual(["base.name from base.gram"]);
});

test("one rule is a well-formed SVG file", async ({ skip }) => {
  skip(!CHROMIUM, NO_CHROMIUM);
  const { descant, path } = project(FILES);
  expect(descant(["diagram", "a.gram", "markup", "-o", "markup.svg"]).status).toBe(0);
  const { page } = await open(path("markup.svg"));
  const found = await page.evaluate(() => ({
    root: document.documentElement.localName,
    errors: document.querySelectorAll("parsererror").length,
    words: document.querySelectorAll("text").length,
    fill: getComputedStyle(document.querySelector("rect.literal")).fill,
  }));
  expect(found).toEqual({ root: "svg", errors: 0, words: 3, fill: "rgb(223, 243, 225)" });
});

test("without -o the drawing is printed, and a .svg file without a rule gets the start rule", () => {
  const { descant, read } = project({ "a.gram": '%start t; s = "<" ; t = s ;' });
  expect(descant(["diagram", "a.gram"]).stdout).toMatch(/^<!doctype html>[^]*&#34;&#60;&#34;/);
  descant(["diagram", "a.gram", "-o", "a.svg"]);
  expect(read("a.svg")).toMatch(/^<svg [^>]*><title>t<\/title>/);
});

test.each([
  [["-o", "a.gram"], "a.gram must end in .html"],
  [["word", "-o", "a.html"], "a.html must end in .svg"],
  [["wrod"], "did you mean `word`?"],
])("%j is a wrong call", (args, words) => {
  const { descant } = project({ "a.gram": 'word = "a" ;' });
  expect(descant(["diagram", "a.gram", ...args])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(words),
  });
});
