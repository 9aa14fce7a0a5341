import { expect, test } from "vitest";
import { project } from "../../support/project.js";

test("descant print", () => {
  const { descant } = project({
    "list.gram": '%printer; list = "[" items:@list([a-z]+, ",") "]" ;',
    "raw.gram": "%printer; %skip none; raw = [^]* ;",
    "plain.gram": "plain = [a-z]+ ;",
    "good.json": '{ "items": ["a", "b"] }',
    "bad.json": '{ "items": ["a", "b c"] }',
    "broken.json": "{",
  });
  expect(
    descant(["print", "list.gram", "bad.json", "broken.json", "good.json", "--width", "3", "--indent", "1"]),
  ).toEqual({
    status: 1,
    stdout: "[\n a,\n b\n]\n",
    stderr: expect.stringMatching(/bad\.json.*cannot print items\[1\].*\n.*broken\.json.*not JSON/),
  });
  expect(descant(["print", "raw.gram"], { input: '"a"' })).toEqual({ status: 0, stdout: "a", stderr: "" });
  expect(descant(["print", "plain.gram", "--text", '"a"'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("add `%printer;`"),
  });
});
