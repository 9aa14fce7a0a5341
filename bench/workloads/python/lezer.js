import { parser } from "@lezer/python";

export const parse = (text) => parser.parse(text);
