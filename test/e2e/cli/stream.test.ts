import { once } from "node:events";
import { text } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { decodeChunks } from "../../../src/cli/stream-decode.js";
import { project } from "../../support/project.js";

const GRAMMAR = { "g.gram": '%stream; %skip [ ];\nall = pair* ;\npair = key:[\\p{L}]+ "=" value:[0-9]+ ~@lineEnd ;' };
const STREAM = ["parse", "--stream", "g.gram"];
const line = (key, value) => `${JSON.stringify({ key, value: String(value) })}\n`;

test("prints the items of files and standard input up to each one's error", () => {
  const { descant } = project({
    ...GRAMMAR,
    "bad.txt": "a=1\nb=?\nc=3\n",
    "long.txt": `${"x".repeat(50)}=1\n`,
    "wide.txt": Buffer.from("\ufeffж=4\r\n", "utf16le"),
    "latin.txt": Buffer.from("e=5\né=6\n", "latin1"),
  });
  const files = ["bad.txt", "long.txt", "missing.txt", "wide.txt", "latin.txt", "-"];
  const { status, stdout, stderr } = descant([...STREAM, ...files, "--max-item-length", "20"], { input: "\ufeffz=7" });
  expect(stdout).toBe(line("a", 1) + line("ж", 4) + line("e", 5) + line("z", 7));
  expect(stderr.split("\n").filter((each) => /^\w/.test(each))).toEqual([
    expect.stringMatching(/^bad.txt:2:3: expected .*, found "\?"$/),
    "long.txt:1:1: this item is longer than 20 characters (maxItemLength)",
    "error: cannot read missing.txt: no such file",
    expect.stringMatching(/^latin.txt:2:1: error: the bytes here are not UTF-8; name the right encoding/),
  ]);
  expect(status).toBe(2);
});

test("takes --encoding, and shows progress on a terminal", () => {
  const { descant } = project({
    ...GRAMMAR,
    "latin.txt": Buffer.from("é=6\nb=1\n", "latin1"),
    "terminal.cjs": "process.stderr.isTTY = true;",
  });
  const env = { NODE_OPTIONS: "--require ./terminal.cjs", TERM: "xterm" };
  const { status, stdout, stderr } = descant([...STREAM, "latin.txt", "--encoding", "latin1"], { env });
  expect([status, stdout]).toEqual([0, line("é", 6) + line("b", 1)]);
  expect(stderr.split("\r\x1b[K")).toEqual(["", expect.stringMatching(/^0.0 MB \(100%\), .* items?: latin.txt$/), ""]);
});

test("takes --text and --context, and says where an action threw", () => {
  const { descant } = project({
    "g.gram": "%stream; %context number;\nall = item* ;\nitem = word:[a-z]+ => (word.repeat($context - word.length)) ;",
  });
  expect(descant([...STREAM, "--text", "a\n bbbb", "--context", "3"])).toEqual({
    status: 1,
    stdout: '"aa"\n',
    stderr: "<text>:2:2: error: an action threw RangeError: Invalid count value: -1\n",
  });
});

test.for([
  [STREAM, "g.gram cannot be used with --stream: it needs `%stream;`"],
  [[...STREAM, "--pretty"], "--stream prints JSON Lines"],
  [["parse", "g.gram", "--max-item-length", "5"], "--max-item-length is for --stream"],
])("refuses %j", ([args, message]) => {
  const { status, stderr } = project({ "g.gram": 'all = "a"* ;' }).descant(args, { input: "a" });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("prints an item, and stops at an error, while the input is still open", async () => {
  const child = project(GRAMMAR).start(STREAM);
  child.stdin.write("a=1\nb");
  expect(String(await once(child.stdout, "data"))).toBe(line("a", 1));
  child.stdin.write("=?\n");
  expect(await once(child, "exit")).toEqual([1, null]);
});

test("waits for a slow reader, and passes more text than its heap could hold", async () => {
  const child = project(GRAMMAR).start(STREAM, { env: { NODE_OPTIONS: "--max-old-space-size=128" } });
  const [key, perChunk, chunks] = ["k".repeat(997), 100, 2000];
  let sent = 0;
  const feeding = (async () => {
    for (; sent < chunks; sent++) {
      if (!child.stdin.write(`${key}=1\n`.repeat(perChunk))) await once(child.stdin, "drain");
    }
    child.stdin.end();
  })();
  const [errors, exit] = [text(child.stderr), once(child, "exit")];
  await once(child.stdout, "readable");
  for (let before = -1; sent > before; await delay(1000)) before = sent;
  expect(sent).toBeLessThan(50);

  let received = 0;
  for await (const chunk of child.stdout) received += chunk.length;
  await feeding;
  expect([await errors, await exit]).toEqual(["", [0, null]]);
  expect(received).toBe(line(key, 1).length * perChunk * chunks);
});

describe("decoding, however the bytes are cut", () => {
  async function* cut(bytes, size) {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const SIZES = [1, 2, 3, 5, 100];

  test.for([
    ["a mark for UTF-8", Buffer.from("\ufeffé😀"), "latin1", "é😀"],
    ["a mark for UTF-16", Buffer.from("\ufeffé😀", "utf16le").swap16(), undefined, "é😀"],
    ["UTF-16 without a mark", Buffer.from("plain", "utf16le"), undefined, "plain"],
    ["a label", Buffer.from([0xd6, 0xd0, 0xce, 0xc4, 0x21]), "gbk", "中文!"],
    ["one byte", Buffer.from("a"), undefined, "a"],
    ["nothing", Buffer.from(""), undefined, ""],
  ])("%s", async ([, bytes, encoding, expected]) => {
    for (const size of SIZES) expect(await text(decodeChunks(cut(bytes, size), "f", { encoding }))).toBe(expected);
  });

  test.for([
    [[...Buffer.from("a\r\n\r\néb"), 0xff, 0x61], "f:3:3", "not UTF-8"],
    [[...Buffer.from("abcd\n"), 0xc3], "f:2:1", "not UTF-8"],
    [[0xff, 0xfe, 0, 0], "f:1:1", "UTF-32"],
  ])("an error in %j", async ([bytes, position, message]) => {
    for (const size of SIZES) {
      const decoded = text(decodeChunks(cut(Buffer.from(bytes), size), "f", { fix: "" }));
      await expect(decoded).rejects.toMatchObject({ position, message: expect.stringContaining(message) });
    }
  });
});
