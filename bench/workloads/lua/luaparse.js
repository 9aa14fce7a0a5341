import lua from "luaparse";

export const parse = (text) => lua.parse(text, { luaVersion: "5.3", comments: false });
