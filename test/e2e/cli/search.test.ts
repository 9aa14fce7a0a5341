import { expect, test } from "vitest";
import { project } from "../../support/project.js";

const FILES = {
  "size.gram": 'size = n:number "cm" => (n > 100 ? $fail("too long") : n * 10) ;\n@token number = [0-9]+ => Number ;',
  "a.txt": "2cm by\r\n3 cm",
  "b.txt": "none",
  "c.txt": "1cm 500cm",
};

test("scan prints a line for each match", () => {
  expect(project(FILES).descant(["scan", "size.gram", "a.txt"])).toEqual({
    status: 0,
    stdout: '{"value":20,"start":0,"end":3}\n{"value":30,"start":8,"end":12}\n',
    stderr: "",
  });
});

test("scan names the files of a glob, and keeps the matches before an error", () => {
  expect(project(FILES).descant(["scan", "size.gram", "[bc].txt"])).toEqual({
    status: 1,
    stdout: '{"file":"c.txt","value":10,"start":0,"end":3}\n',
    stderr: expect.stringMatching(/^c\.txt:1:5: too long\n/),
  });
});

test("transform replaces the matches and adds nothing", () => {
  expect(project(FILES).descant(["transform", "size.gram", "a.txt", "b.txt"])).toEqual({
    status: 0,
    stdout: "20 by\r\n30none",
    stderr: "",
  });
});
