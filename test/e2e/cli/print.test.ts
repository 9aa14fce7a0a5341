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

test("descant print --original keeps the comments, the line endings and the encoding", () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const { descant } = project({
    "words.gram": String.raw`%printer; %skip [ \r\n] | std.hashComment; words = [\p{L}]+* ;`,
    "marked.txt": "\ufeffa # é\r\nb\r\n",
    "wide.txt": utf16("a # é\nb\n"),
    "latin.txt": Buffer.from("a # é\nb\n", "latin1"),
    "broken.txt": "a ?",
  });
  const run = (value, ...flags) =>
    descant(["print", "words.gram", "--original", ...flags], {
      input: Buffer.from(JSON.stringify(value)),
      encoding: "buffer",
    });
  expect(run(["a", "ü"], "marked.txt").stdout).toEqual(Buffer.from("\ufeffa # é\r\nü\r\n"));
  expect(run(["a", "ü"], "wide.txt").stdout).toEqual(utf16("a # é\nü\n"));
  expect(run(["a", "ü"], "latin.txt", "--encoding", "latin1").stdout).toEqual(Buffer.from("a # é\nü\n", "latin1"));

  for (const [{ status, stdout, stderr }, message] of [
    [run(["a", "ж"], "latin.txt", "--encoding", "latin1"), /latin\.txt.*ж/],
    [run(["a"], "broken.txt"), /broken\.txt:1:3/],
    [run(["a", "?"], "marked.txt"), /cannot print \[1\]/],
  ])
    expect([status, String(stdout), String(stderr)]).toEqual([1, "", expect.stringMatching(message)]);
});
