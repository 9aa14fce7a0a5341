// The grammars that ship in npm packages, held to Peggy itself on real files.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PEGGY_GRAMMARS } from "../../bench/workloads/imported/peggy.js";
import { firstDifference, outcomeOf, peggyParser } from "../support/peggy.js";
import { project } from "../support/project.js";
import { strictErrors } from "../support/strict.js";
import { withoutTypes } from "../support/grammar-tests.js";

test.for(Object.keys(PEGGY_GRAMMARS))(
  "%s gives Peggy's values and verdicts with no editing",
  async (name, { skip }) => {
    const { grammar, inputs, needsCache } = PEGGY_GRAMMARS[name];
    const texts = inputs().slice(0, 400);
    skip(texts.length === 0, "DESCANT_CORPORA is not set");
    const { descant, path, read, write } = project({ "package.json": '{ "type": "module" }' });
    expect(descant(["import", grammar, "-o", "g.gram"])).toMatchObject({
      status: 0,
      stdout: "wrote g.gram, with no TODO\n",
    });
    expect(descant(["format", "--check", "g.gram"]).status).toBe(0);
    expect(descant(["build", "g.gram", "--runtime", "inline"]).status).toBe(0);
    expect(strictErrors([{ path: path("g.ts"), text: read("g.ts") }], { allowJs: false })).toEqual([]);

    write("g.js", withoutTypes(read("g.ts")));
    const parser = await import(/* @vite-ignore */ path("g.js"));
    const reference = peggyParser(readFileSync(grammar, "utf8"), grammar, undefined, { cache: needsCache });
    const damaged = texts
      .slice(0, 100)
      .map((text) => text.slice(0, text.length >> 1) + text.slice((text.length >> 1) + 1));
    expect(firstDifference(reference, parser, [...texts, ...damaged])).toBeUndefined();
    expect(texts.some((text) => "value" in outcomeOf(parser, text))).toBe(true);
  },
);
