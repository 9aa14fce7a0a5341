import { readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { checkAll } from "../../src/node/compile.js";
import { compileAll, filesOf } from "../support/compile.js";
import { outcomeOf, readCases } from "../support/cases.js";
import { tryLoadAll } from "../support/parsers.js";
import { strictErrors } from "../support/strict.js";

const folder = new URL("./", import.meta.url);
const isCheck = ({ verb }) => verb === "check";
const sourcesOf = (cases) =>
  cases.map(({ title, grammar }) => ({ text: grammar, file: `${title.replace(/\W+/g, "-")}.gram` }));

describe.each(readdirSync(folder).filter((name) => name.endsWith(".txt")))("%s", (name) => {
  const all = readCases(new URL(name, folder));
  const parsed = all.filter(({ expectations }) => !expectations.every(isCheck));
  const checked = all.filter(({ expectations }) => expectations.some(isCheck));

  if (parsed.length > 0) {
    let optimised, plain;
    beforeAll(async () => {
      optimised = await tryLoadAll(sourcesOf(parsed));
      plain = await tryLoadAll(sourcesOf(parsed), { optimize: false });
    });

    test.each(parsed.map((each, index) => ({ ...each, index })))("$title", ({ expectations, index }) => {
      if (optimised[index] instanceof Error) throw optimised[index];
      for (const expectation of expectations.filter((each) => !isCheck(each))) {
        const { line, fails, value, position = expect.any(String), reason = expect.any(String) } = expectation;
        const outcome = outcomeOf(optimised[index], expectation);
        expect(outcome, line).toEqual(fails ? { position, reason } : { value });
        expect(outcomeOf(plain[index], expectation), `without the optimiser: ${line}`).toEqual(outcome);
      }
    });

    test("every parser passes the strictest TypeScript, without `any`", async () => {
      const files = filesOf(await compileAll(sourcesOf(parsed)));
      expect(strictErrors(files)).toEqual([]);
      expect(files.filter(({ text }) => /[:<|] any\b|as any\b|@ts-/.test(text)).map(({ path }) => path)).toEqual([]);
    });
  }

  if (checked.length > 0) {
    let results;
    beforeAll(async () => void (results = await checkAll(sourcesOf(checked))));

    test.each(checked.map((each, index) => ({ ...each, index })))("check: $title", ({ expectations, index }) => {
      const { diagnostics } = results[index];
      for (const { code, position } of expectations.filter(isCheck)) {
        const found = diagnostics.map((each) => (position ? `${each.code} ${each.line}:${each.column}` : each.code));
        if (code === "clean") expect(diagnostics).toEqual([]);
        else expect(found).toContain(position ? `${code} ${position}` : code);
      }
    });
  }
});
