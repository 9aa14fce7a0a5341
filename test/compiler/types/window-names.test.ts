import { expect, test } from "vitest";
import { check } from "../../../src/compiler/index.js";

const diagnosticsOf = async (code, host) =>
  (await check(`s = statusCode:std.integer nam:"x" => (${code}) ;`, { host })).diagnostics;

const DOM = {
  readFile: (path) => (path === "tsconfig.json" ? '{ "compilerOptions": { "lib": ["dom"] } }' : undefined),
};

test.each([
  ['status === "200"', "status", "did you mean `statusCode`?"],
  ["{ name }", "name", "did you mean `nam`?"],
  ["name.length", "name", "did you mean `nam`?"],
  ["[new URL(nam), length]", "length", "if you mean the browser's global, write `window.length`"],
  ["event?.type", "event"],
  ["top", "top"],
  ["origin", "origin"],
  ["{ end: close }", "close"],
  ["{ location }", "location"],
  ["parent.name", "parent"],
  ["frames.length", "frames"],
  ["statusCod", "statusCod"],
])("%s is an error, with or without the DOM in tsconfig.json", async (code, name, fix) => {
  for (const host of [undefined, DOM]) {
    const [error, ...others] = await diagnosticsOf(code, host);
    expect(error).toMatchObject({ code: "type", column: 40 + code.indexOf(name), ...(fix && { fix }) });
    expect(error.message).toContain(`Cannot find name '${name}'`);
    expect(others).toEqual([]);
  }
});

test("globals that are meant, and names of one's own, are none", async () => {
  const uses = `window.name, globalThis.status, document.title, new URL(nam).origin, fetch, console, performance.now(),
    localStorage, navigator, crypto, location.href, location.origin, history.state, self.name, innerWidth, alert(nam),
    top!.document, typeof screen === "undefined" ? 0 : screen, { status: 1 }, ((name: string) => name)(nam),
    (({ length: size }: Window) => size)(window)`;
  expect(await diagnosticsOf(`[${uses}]`)).toEqual([]);
  expect((await check('s = name:"a" status:"b" => ([name, status, document]) ;')).diagnostics).toEqual([]);
});
