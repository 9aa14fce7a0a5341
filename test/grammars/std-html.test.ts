import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser, NO_CHROMIUM } from "../support/browser.js";
import { load } from "../support/parsers.js";

const textsOf = (start, pieces, end) =>
  fc
    .sample(fc.array(fc.constantFrom(...pieces), { maxLength: 9 }), { seed: 1, numRuns: 2_000 })
    .map((parts) => start + parts.join("") + end);

test("the rules for HTML agree with a browser", { timeout: 240_000 }, async ({ skip }) => {
  skip(!CHROMIUM, NO_CHROMIUM);
  const parser = await load("%start *; tag = std.htmlOpenTag ; comment = std.htmlComment ; entity = std.htmlEntity ;");
  const read = (start) => (text) => parser.safeParse(text, { start, partial: true }).value ?? null;
  const tags = textsOf("<x", [..."   bbBÉ==\"'/>`\n\u00a0", "<1", " b=1", '="c"'], ">");
  const comments = textsOf("<!--", [..."---!>a<"], "-->");
  const numbers = [...Array(300).keys(), 0xd800, 0xffff, 0x10ffff, 0x110000];
  const entities = [
    ...numbers.flatMap((code) => [`&#${code};`, `&#X${code.toString(16)}`]),
    "&AMP",
    "&notin;",
    "&yuml",
  ];

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const wanted = await page.evaluate(
    ([tags, comments, entities]) => {
      const bodyOf = (text) => new DOMParser().parseFromString(`<body>${text}`, "text/html").body;
      return {
        tags: tags
          .map((text) => bodyOf(text).firstElementChild)
          .map((tag) => tag && [tag.localName, [...tag.attributes].map(({ name, value }) => [name, value]).sort()]),
        comments: comments.map((text) => bodyOf(text).firstChild.data),
        entities: entities.map((text) => bodyOf(`<x b="${text}">`).firstChild.getAttribute("b")),
      };
    },
    [tags, comments, entities],
  );

  const nameAndAttributes = (tag) => tag && [tag.name, Object.entries(tag.attributes).sort()];
  expect(tags.map(read("tag")).map(nameAndAttributes)).toEqual(wanted.tags);
  expect(comments.map(read("comment")).map((text) => text.replace(/--!?>$/, "").slice(4))).toEqual(wanted.comments);
  expect(entities.map(read("entity"))).toEqual(wanted.entities);
});
