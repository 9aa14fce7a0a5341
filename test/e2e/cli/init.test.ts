import { expect, test } from "vitest";
import { project } from "../../support/project.js";

test("the starter grammar is clean, and what init suggests works", () => {
  const { descant, write, has } = project({ "package.json": "{}" });
  const { status, stdout } = descant(["init", "src/settings"]);
  expect(status).toBe(0);

  write("package.json", `{ ${stdout.slice(stdout.indexOf('"scripts"'))} }`);
  expect(descant(["build", "--deny-warnings"])).toMatchObject({ status: 0, stderr: "" });
  expect(has("src/settings.ts")).toBe(true);
  const parsed = descant(["parse", "src/settings.gram", "--text", 'a = [1.5, "two", on]; # note']);
  expect(JSON.parse(parsed.stdout)).toEqual([{ name: "a", value: [1.5, "two", true] }]);
});

test("overwrites nothing", () => {
  const { descant, read } = project({ "mine.gram": "precious" });
  expect(descant(["init", "mine.gram"])).toEqual({
    status: 2,
    stdout: "",
    stderr: "error: mine.gram already exists\n",
  });
  expect(read("mine.gram")).toBe("precious");
});
