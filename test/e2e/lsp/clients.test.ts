import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { project } from "../../support/project.js";

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

const SCENARIO = `
vim.cmd("edit a.gram")
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostics")
local seen = { diagnostic = vim.diagnostic.get(0)[1].message }
local function ask(method, extra)
  local place = { textDocument = vim.lsp.util.make_text_document_params(), position = { line = 1, character = 1 } }
  return select(2, next(vim.lsp.buf_request_sync(0, method, vim.tbl_extend("force", place, extra), 60000))).result
end
vim.api.nvim_buf_set_text(0, 0, 2, 0, 6, { "word" })
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end), "the diagnostic stays")
seen.hover = ask("textDocument/hover", {}).contents.value
vim.lsp.util.apply_workspace_edit(ask("textDocument/rename", { newName = "term" }), "utf-16")
vim.lsp.util.apply_text_edits(ask("textDocument/formatting", { options = { tabSize = 2, insertSpaces = true } }), vim.api.nvim_get_current_buf(), "utf-16")
seen.lines = vim.api.nvim_buf_get_lines(0, 0, -1, true)
io.stdout:write(vim.fn.json_encode(seen))
`;

test("Neovim works with the lines that the docs give", ({ skip }) => {
  skip(!!spawnSync("nvim", ["--version"]).error, "nvim is not on PATH");
  const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync(`${ROOT}docs/language-server.md`, "utf8"));
  const { path } = project({
    "a.gram": `s=wrod*;\nword=text:[a-z]+;\n`,
    "package.json": "{}",
    "init.lua": setUp,
    "scenario.lua": SCENARIO,
  });
  mkdirSync(path("node_modules/.bin"), { recursive: true });
  symlinkSync(`${ROOT}bin/descant.js`, path("node_modules/.bin/descant"));
  const homes = Object.fromEntries(
    ["CONFIG", "DATA", "STATE", "CACHE"].map((name) => [`XDG_${name}_HOME`, path("home")]),
  );
  const args = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile scenario.lua", "-c", "qall!"];
  const { stdout, stderr } = spawnSync("nvim", args, {
    cwd: path("."),
    encoding: "utf8",
    env: { ...process.env, ...homes },
  });
  expect(stdout, stderr).not.toBe("");
  expect(JSON.parse(stdout)).toEqual({
    diagnostic: "there is no rule `wrod`; did you mean `word`?",
    hover: "```typescript\ntype Word = { text: string };\n```",
    lines: ["s    = term* ;", "term = text:[a-z]+ ;"],
  });
});

test("the extension for VS Code packs, with every file that its manifest names", () => {
  const { path } = project();
  const { status, stderr } = spawnSync(process.execPath, ["scripts/pack-vscode.js", path("d.vsix")], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  const manifest = readFileSync(`${ROOT}editors/vscode/package.json`, "utf8");
  const named = [...manifest.matchAll(/"\.\/([^"]+)"/g)].map(([, name]) => `extension/${name}`);
  expect(named).toHaveLength(3);
  for (const name of named) expect(readFileSync(path("d.vsix"), "latin1")).toContain(name);
});
