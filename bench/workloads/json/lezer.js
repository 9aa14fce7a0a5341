import { parser } from "@lezer/json";

export const parse = (text) => parser.parse(text);
