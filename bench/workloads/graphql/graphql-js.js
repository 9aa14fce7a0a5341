import { parse as parseDocument } from "graphql/language/parser.js";

export const parse = (text) => parseDocument(text, { noLocation: true });
