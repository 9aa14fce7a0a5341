import { Readable } from "node:stream";
import { beforeAll, expect, test } from "vitest";
import { checkAll } from "../../src/node/compile.js";
import { loadNamed } from "../support/parsers.js";

let parsers;
beforeAll(async () => {
  parsers = await loadNamed({
    lines: `%stream; %spans; %skip [ \\t] | /\\/\\*[^]*?\\*\\//; log = entry+ ; entry = key:/\\p{L}+/ "=" value:[0-9]+ @lineEnd ;`,
    overreaching: `%stream; s = item* ; item = "a" "a" "a" "b" | "a" | /\\([^)]*\\)/ "!" ;`,
    committing: `%stream; s = item* ; item = "x" "y"? | "" @commit "z" ;`,
    empty: `%stream; s = item* ; @skip("~") item = @combine("a"?) ;`,
    blank: `%stream; s = item* ; @skip(none) item = " " | "a" ;`,
    counted: `%stream; %spans; s = item* ; item = n:([0-3] => Number) [+]{n} ;`,
    printing: "%stream; %printer; s = (`a` | [a-z]+)+ ;",
    editing: "%stream; %editor; s = (`a` | [a-z]+)+ ;",
    counting: `%stream; %context string[]; s = word* ; word = [a-z]+ => ($context.push($text)) ;`,
  });
});

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

test("takes Node and web streams of bytes, cut anywhere", async () => {
  const text = "\ufeffé𝒳 /* a\n*/ = 12\r\nb=3";
  const bytes = [...Buffer.from(text)].map((byte) => Uint8Array.of(byte));
  for (const chunks of [Readable.from(bytes), Readable.toWeb(Readable.from(bytes)), text.split("")]) {
    expect(await collect(parsers.lines.parseStream(chunks))).toEqual(parsers.lines.parse(text));
  }
});

test("yields an item as soon as it is certain, and stops reading at an error", async () => {
  const events = [];
  async function* source() {
    for (const chunk of ["a=1\nb=", "2\nc=x\n", "d=4\n"]) yield (events.push(chunk), chunk);
  }
  const read = async () => {
    for await (const { key } of parsers.lines.parseStream(source())) events.push(key);
  };
  await expect(read()).rejects.toThrow('3:3: expected a digit, found "x"');
  expect(events).toEqual(["a=1\nb=", "a", "2\nc=x\n", "b"]);
});

test("errors have their position in the whole input", async () => {
  const chunks = [...Array(500).fill("key=12345\n"), "  key=", "!\n"];
  const error = await collect(parsers.lines.parseStream(chunks, { source: "log" })).catch((thrown) => thrown);
  expect(error).toMatchObject({
    offset: 5006,
    line: 501,
    column: 7,
    message: 'log:501:7: expected a digit, found "!"',
  });
  expect(error.frame()).toBe("  key=!\n      ^");
  await expect(collect(parsers.lines.parseStream([]))).rejects.toThrow("1:1: expected");
});

test("refuses an endless item, and bytes that are not UTF-8", async () => {
  function* endless() {
    for (;;) yield "a".repeat(100);
  }
  await expect(collect(parsers.lines.parseStream(endless(), { maxItemLength: 1000 }))).rejects.toMatchObject({
    code: "too-large",
  });
  await expect(collect(parsers.lines.parseStream([Uint8Array.of(0x61, 0xff)]))).rejects.toMatchObject({
    code: "encoding",
  });
});

test("an action on the context sees whole tokens, once each", async () => {
  const context = [];
  await collect(parsers.counting.parseStream([..."ab cd ef"], { context }));
  expect(context).toEqual(["ab", "cd", "ef"]);
});

test.each(["printing", "editing"])("a keyword waits for the next chunk in a parser that is also %s", async (name) => {
  expect(await collect(parsers[name].parseStream(["a", "b"]))).toEqual(["ab"]);
});

test("needs a start rule that repeats", async () => {
  const [{ diagnostics }] = await checkAll([{ text: `%stream; s = "a" "b"* ;` }]);
  expect(diagnostics.map(({ code }) => code)).toEqual(["bad-directive"]);
});

test("calls of next that overlap get the items in order, and return ends the stream and its source", async () => {
  let isClosed = false;
  function* source() {
    try {
      yield* ["a=1\nb=2\nc=3\n", "d=4\ne=5\nf=6\ng=7\n", "h=8\n"];
    } finally {
      isClosed = true;
    }
  }
  const items = parsers.lines.parseStream(source());
  const keys = async (count) =>
    (await Promise.all(Array.from({ length: count }, () => items.next()))).map(({ value }) => value?.key);
  expect([await keys(1), await keys(3), await keys(1)]).toEqual([["a"], ["b", "c", "d"], ["e"]]);
  await items.return();
  expect([isClosed, await items.next()]).toEqual([true, { value: undefined, done: true }]);
});

test("a character may be cut short by a chunk, but not by the end, and a source may reuse its buffer", async () => {
  const bytes = Buffer.from("é𝒳東=1\n");
  function* reusing(size) {
    const buffer = Buffer.alloc(size);
    for (let at = 0; at < bytes.length; at += size) yield buffer.subarray(0, bytes.copy(buffer, 0, at, at + size));
  }
  for (const size of [1, 2, 3, 4, 5]) {
    expect(await collect(parsers.lines.parseStream(reusing(size)))).toMatchObject([{ key: "é𝒳東" }]);
  }
  await expect(collect(parsers.lines.parseStream([bytes.subarray(0, 4)]))).rejects.toMatchObject({ code: "encoding" });
});

test.each(["\n", "\r\n", "\r"])("lines that end in %j are counted across chunks", async (end) => {
  const text = `key=12345${end}`.repeat(200) + " key=!";
  const error = await collect(parsers.lines.parseStream(text.match(/[^]{1,37}/g))).catch((thrown) => thrown);
  expect(error).toMatchObject({ line: 201, column: 6, offset: text.length - 1 });
});

test("an error lists what an item several back expected at its position", async () => {
  for (const chunks of [["aaac"], [..."aaac"]]) {
    const error = await collect(parsers.overreaching.parseStream(chunks)).catch((thrown) => thrown);
    expect(error.expected).toContain('"b"');
    expect(error.message).toBe(parsers.overreaching.safeParse("aaac").error.message);
  }
});

test.each([
  ["empty", ["a~", "~"]],
  ["blank", ["a ", " a"]],
  ["counted", ["0", " "]],
])("items that are or end in nothing but skipped text are those of parse: %s", async (name, chunks) => {
  const { value, error } = parsers[name].safeParse(chunks.join(""));
  const streamed = await collect(parsers[name].parseStream(chunks)).catch(({ message }) => message);
  expect(streamed).toEqual(error?.message ?? value);
});

test("an error after a commit lists what the item before could have gone on with", async () => {
  for (const chunks of [["x,"], ["x", ","]]) {
    const error = await collect(parsers.committing.parseStream(chunks)).catch((thrown) => thrown);
    expect(error.expected).toEqual(['"y"', '"z"']);
  }
});
