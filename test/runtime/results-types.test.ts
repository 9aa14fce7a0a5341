import { expect, test } from "vitest";
import { strictErrors } from "../support/strict.js";

const uses = `
import { defineLayout, makeDict, makeList, makeRecord, ParseResults, type NoNames, type Results } from "./index.js";

type Item = Results<(string | Item)[], { a: Item; b?: string | undefined; length: string }>;
type List = Results<(string | List)[], NoNames>;
type Entry = Results<(string | Dict)[], { key: string; value: Dict | string }>;
type Dict = Results<Entry[], { [key: string]: Dict | string }>;
type Tree = Results<Tree[], { type: "Pair"; left: Tree }> | Results<number[], { type: "Leaf"; n: number }>;
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<B>(...wrong: Same<A, B> extends true ? [] : [never]): void };
declare const tree: Tree;

const item = makeRecord(defineLayout<Item>(["a", "b", "length"]), [], []);
const list: List = makeList<string | List>(["a"]);
const entry: Entry = makeRecord(defineLayout<Entry>(["key", "value"]), [], []);
const dict = makeDict<Dict>([entry], false);
export const general: ParseResults[] = [item, list, dict, tree];
export const wider: List = makeList(["a"]);

typeOf(item.a.a.b).is<string | undefined>();
typeOf(item.length).is<number>();
typeOf(item.get("length")).is<string>();
typeOf(item.get("b", 0 as number)).is<string | number>();
typeOf(item.keys()).is<("a" | "b" | "length")[]>();
typeOf(item.toJSON().a.a.length).is<string>();
typeOf(item.asDict().a.b).is<string | undefined>();
typeOf(item.set("c", 1).c).is<number>();
typeOf(item.set("b", 1).b).is<number>();
typeOf(item.deepCopy()).is<Item>();
typeOf(item.concat(entry).key).is<string>();
typeOf([...list]).is<(string | List)[]>();
typeOf(dict["x"]).is<Dict | string | undefined>();
typeOf(dict.get("x")).is<Dict | string | undefined>();
typeOf(dict.at(0)).is<Entry | undefined>();
typeOf(tree.type === "Leaf" ? tree.n : tree.left.length).is<number>();
typeOf(tree.get("n")).is<unknown>();
typeOf(ParseResults.from({ item, n: 1 }).item).is<Item>();
typeOf(ParseResults.from([makeList([1])]).asList()).is<number[][]>();
typeOf(makeList([{ at: [makeList([1])] }]).toJSON()).is<{ at: number[][] }[]>();

type Nested = (string | Nested)[];
type PlainDict = { [key: string]: PlainDict | string };
type PlainTree = { type: "Pair"; left: PlainTree } | { type: "Leaf"; n: number };
export const plain: [Nested, Nested, PlainDict, PlainTree] = [list.asList(), list.toJSON(), dict.toJSON(), tree.toJSON()];

// @ts-expect-error: no such name
item.c;
// @ts-expect-error: not one of its tokens
list.append(1);
// @ts-expect-error: a list has no names
export const wrong: Item = list;
`;

test("the types are exact, under the strictest options", () => {
  expect(strictErrors([{ path: "runtime/uses.ts", text: uses }])).toEqual([]);
});
