import { expect, test } from "vitest";
import { load } from "../../support/parsers.js";
import { diagnosticsOf } from "../checks/support.js";

const parser = await load(`%start *;
  %code { const unit = "of %code"; }
  limited = limit<"9"> passed<"255"> ;
  passed<most> = limit<most> ;
  limit<max> = n:std.integer &{ n <= Number(max) } => n ;
  actions = forms<\`a\\x62\`> ;
  forms<word> = (word => word) (word => word.length) (word => ({ word })) ;
  hidden = hiding<"1", "2", "3", "4"> ;
  hiding<n, unit, escape, local> = n:[a-z] => { const local = "local"; return [n, unit, escape(" "), local]; } ;
`);

test("a condition sees the literal of each use", () => {
  const accepts = (text) => parser.safeParse(text, { start: "limited" }).ok;
  expect(["9 255", "10 255", "9 256"].map(accepts)).toEqual([true, false, false]);
});

test("so does each form of action", () => {
  expect(parser.parse("ab ab ab", { start: "actions" })).toEqual(["ab", 2, { word: "ab" }]);
});

test("a name, a declaration and a global keep their meaning", () => {
  expect(parser.parse("x", { start: "hidden" })).toEqual(["x", "of %code", "%20", "local"]);
});

test("any other argument is not visible", async () => {
  const [found] = await diagnosticsOf(['s = t<[a-z]> ; t<item> = "a" => (item) ;']);
  expect(found.map(({ code }) => code)).toEqual(["type"]);
});
