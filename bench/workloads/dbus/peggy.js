import { compile } from "../lib/peggy.js";

export const { parse } = await compile(new URL("./grammar.peggy", import.meta.url));
