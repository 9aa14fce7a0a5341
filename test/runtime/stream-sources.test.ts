import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { codesOfText } from "../../runtime/index.js";
import { load } from "../support/parsers.js";

let parser;
beforeAll(async () => {
  parser = await load(`%stream; %code { export const steps = { count: 0 }; }
    s = item* ; item = @group(word*) ~";" ; word = [^ ;?]+ &{ ++steps.count } ;`);
});
afterEach(() => vi.unstubAllGlobals());

async function itemsOf(chunks) {
  const items = [];
  for await (const item of parser.parseStream(chunks)) items.push(item);
  return items;
}

function cut(text, size) {
  return Array.from({ length: Math.ceil(text.length / size) }, (_, at) => text.slice(at * size, (at + 1) * size));
}

const LARGE_ITEM = `${"word ".repeat(20_000)};`;

test("large items in small chunks are read a few times each", async () => {
  parser.steps.count = 0;
  expect(await itemsOf(cut(LARGE_ITEM.repeat(30), 1460))).toHaveLength(30);
  expect(parser.steps.count / (30 * 20_000)).toBeLessThan(6);
});

test("a large item is yielded when the source pauses after it, and the stream can be left then", async () => {
  async function* source() {
    yield* cut(LARGE_ITEM.repeat(5), 1460);
    await new Promise(() => {});
  }
  let count = 0;
  for await (const item of parser.parseStream(source())) if ((count += item.length) === 100_000) break;
  expect(count).toBe(100_000);
});

test("the large items before a failure of the source are yielded", async () => {
  function* source() {
    yield* cut(LARGE_ITEM.repeat(5), 1460);
    throw new Error("reset");
  }
  let count = 0;
  const read = async () => {
    for await (const item of parser.parseStream(source())) count += item.length;
  };
  await expect(read()).rejects.toThrow("reset");
  expect(count).toBe(100_000);
});

test.each([
  ["to its end", ["a b", ";c;"], false],
  ["to an error", ["a;", "? ", "b;", "c;"], true],
])("a web stream with no async iterator is read %s", async (_name, chunks, fails) => {
  const cancel = vi.fn();
  const rest = [...chunks];
  const stream = new ReadableStream({ pull: (to) => (rest.length ? to.enqueue(rest.shift()) : to.close()), cancel });
  Object.defineProperty(stream, Symbol.asyncIterator, { value: undefined });
  if (fails) await expect(itemsOf(stream)).rejects.toThrow("1:3");
  else expect(await itemsOf(stream)).toEqual([["a", "b"], ["c"]]);
  expect([stream.locked, cancel.mock.calls.length]).toEqual([false, Number(fails)]);
});

test("bytes are decoded, and checked, on a host with no TextDecoder", async () => {
  vi.stubGlobal("TextDecoder", undefined);
  expect(await itemsOf(cut(Buffer.from("\ufeffé%41 😀\t\ufeff;"), 2))).toEqual([["é%41", "😀\t\ufeff"]]);
  for (const bytes of [[0xff], [0xc0, 0x80], [0xed, 0xa0, 0x80]])
    await expect(itemsOf([Uint8Array.from([...bytes, 59])])).rejects.toMatchObject({ code: "encoding" });
});

test("the codes of a text are right on a big-endian host", () => {
  const text = "aé".repeat(300);
  const expected = [...codesOfText(text)].map((code) => Math.min(code, 131));
  const Units = Uint16Array;
  /** Its numbers lie in memory the other way round. */
  class BigEndianUnits extends Uint16Array {
    static of(...units) {
      return new Units(units.map((unit) => (unit << 8) | (unit >> 8)));
    }
    subarray(from, to) {
      return BigEndianUnits.of(...[...this].slice(from, to));
    }
  }
  vi.stubGlobal("Uint16Array", BigEndianUnits);
  expect([...codesOfText(text)].map((code) => Math.min(code, 131))).toEqual(expected);
});
