import { PRINT_MARKS } from "../../../../runtime/writer/buffer.js";
import type { Levels, Step } from "../../plan/printer/steps.js";
import type { RecordKind } from "../../plan/printer/value-kinds.js";
import { quote } from "../../text/typescript.js";
import { constantCase } from "../../types/namer.js";
import {
  all,
  any,
  assign,
  compare,
  holds,
  not,
  run,
  variable,
  when,
  type Statement,
  type Test,
} from "../code/statements.js";
import { emitChoice, emitLoop } from "./control.js";
import { callOut, declare, fieldOf, Glance, localFor, type Cursor, type Frame } from "./frame.js";
import { regexLiteral } from "./notation.js";

function unless(test: Test, { fail, known }: Frame): Statement[] {
  return known.has(test.yes) ? [] : when(not(test), [fail]);
}

/** Goes on if `call` returns true. */
function attempt(call: string, frame: Frame): Statement[] {
  const { done, fail } = frame;
  const passesOn = done?.kind === "return" && done.value === "true" && fail.kind === "return";
  return passesOn ? [{ kind: "return", value: call }] : unless(holds(call), frame);
}

function levelArguments(levels: Levels | undefined, { parameters, supply }: Frame): string[] {
  if (!levels) return [];
  const [before, after] = levels;
  const last =
    typeof after === "object"
      ? `${supply?.at} === ${supply?.of}.length - 1 ? ${parameters.after} : ${after.unlessLast}`
      : after === "outer"
        ? parameters.after
        : after;
  return [before === "outer" ? parameters.before : String(before), String(last)];
}

/** Whether `step` succeeds only with nothing left of its supply. */
function usesUp(step: Step): boolean {
  if (step.kind === "sequence") return step.steps.some(usesUp);
  if (step.kind === "choice") return false;
  return step.kind === "loop" && step.isLast && !step.mayStall && step.max === Infinity;
}

export function emitStep(step: Step, frame: Frame): Statement[] {
  const { module, value, parameters } = frame;
  const { table, plan, functionFor } = module;
  const { of, at } = frame.supply ?? { of: "", at: "" };
  const midway = { ...frame, done: undefined };
  switch (step.kind) {
    case "fail":
      return [frame.fail];
    case "sequence":
      return step.steps.flatMap((each, index) => emitStep(each, index === step.steps.length - 1 ? frame : midway));
    case "choice":
      return emitChoice(step, frame);
    case "loop":
      return emitLoop(step, frame);
    case "require": {
      const glance = new Glance(frame);
      const test = glance.test(step.condition);
      return [...glance.declarations, ...unless(test, frame)];
    }
    case "mark":
      return [run(callOut(frame, "mark", `${PRINT_MARKS[step.mark]} /* ${step.mark} */`))];
    case "put": {
      const { token, node } = step;
      if (token.spare) return node && plan.tested.has(node) ? [run(callOut(frame, "put", table.argument(token)))] : [];
      const mayBeRefused = node && plan.refusable.has(node);
      return mayBeRefused
        ? attempt(callOut(frame, "offer", table.argument(token)), frame)
        : [run(callOut(frame, "put", table.argument(token)))];
    }
    case "text":
      return attempt(
        callOut(
          frame,
          "text",
          table.argument({ ...step.token, isSole: !plan.contested.has(step.token) }),
          step.name === undefined ? value : `String(${frame.fields.get(step.name)})`,
        ),
        frame,
      );
    case "custom":
      return attempt(callOut(frame, "custom", table.argument(step.token), value), frame);
    case "convert": {
      const convert = /^\w+$/.test(step.code) ? step.code : `(text) => ${step.code}(text)`;
      return attempt(callOut(frame, "converted", value, convert, functionFor(step.writer)), frame);
    }
    case "join": {
      const start = frame.names.fresh("token");
      const end = callOut(frame, "endToken", table.argument(step.token), start);
      return [
        { kind: "declare", name: start, value: callOut(frame, "beginToken"), effect: true },
        ...emitStep(step.body, midway),
        ...attempt(end, frame),
      ];
    }
    case "call": {
      const { writer, parentheses } = step;
      const name = functionFor(writer);
      if (writer.supply === "items" || writer.supply === "characters")
        return [assign(at, `${name}(${parameters.out}, ${of}, ${at})`), ...unless(compare(at, ">=", 0), frame)];
      if (parentheses !== undefined) return attempt(callOut(frame, "enclosed", name, value, parentheses), frame);
      const args = [
        parameters.out,
        ...(writer.supply === "value" ? [value] : []),
        ...(writer.isOperator ? [parameters.before, parameters.after] : []),
      ];
      return attempt(`${name}(${args.join(", ")})`, frame);
    }
    case "array":
      return emitSupply("items", callOut(frame, "array", value), step.body, frame);
    case "dict": {
      const flags = step.keysAreNumbers ? [String(step.all), "true"] : step.all ? ["true"] : [];
      return emitSupply("entries", callOut(frame, "entries", value, ...flags), step.body, frame);
    }
    case "characters": {
      const supply = { of: frame.names.fresh("string"), at: frame.names.fresh("at") };
      return [
        declare(supply.of, `typeof ${value} === "string" ? ${value} : undefined`),
        ...unless(compare(supply.of, "!==", "undefined"), frame),
        variable(supply.at, 0),
        ...emitStep(step.body, { ...midway, supply }),
        ...unless(compare(supply.at, ">=", `${supply.of}.length`), frame),
      ];
    }
    case "record":
      return emitRecord(step.record, step.body, frame);
    case "result":
      return emitResult(step, frame);
    case "field":
      return attempt(
        callOut(
          frame,
          "field",
          functionFor(step.writer),
          frame.fields.get(step.name),
          quote(step.name),
          ...levelArguments(step.levels, frame),
        ),
        frame,
      );
    case "name":
      return emitStep(step.body, { ...frame, value: frame.fields.get(step.name) ?? value, supply: undefined });
    case "list":
      return emitStep(step.body, { ...frame, supply: frame.lists.get(step.name) });
    case "item":
      return [
        ...attempt(
          callOut(frame, "item", functionFor(step.writer), of, at, ...levelArguments(step.levels, frame)),
          midway,
        ),
        assign(at, 1, "+="),
      ];
    case "take": {
      const taken = frame.names.fresh(step.amount === "character" ? "character" : "rest");
      const code = {
        character: `[...${of}.slice(${at}, ${at} + 2)][0] ?? ""`,
        rest: `${of}.slice(${at})`,
        nothing: "[]",
      }[step.amount];
      const type = step.amount === "character" ? "string" : step.amount === "nothing" ? "unknown" : `typeof ${of}`;
      const body = emitStep(step.body, { ...midway, value: taken, supply: undefined });
      return [
        { kind: "declare", name: taken, value: code, type },
        ...body,
        ...(step.amount === "nothing" ? [] : [assign(at, `${taken}.length`, "+=")]),
      ];
    }
    case "prefix":
      return step.text === ""
        ? []
        : [...unless(holds(`${of}.startsWith(${quote(step.text)}, ${at})`), frame), assign(at, step.text.length, "+=")];
    case "piece": {
      const { regex, token } = step;
      const literal = regex && regexLiteral(regex);
      const pattern =
        literal &&
        module.emitter.once(`piece ${literal}`, "constants", constantCase("piece"), (name) => ({
          text: `const ${name} = ${literal};`,
          uses: [],
        }));
      return [
        assign(at, callOut(frame, "piece", table.argument(token), of, at, pattern)),
        ...unless(compare(at, ">=", 0), frame),
      ];
    }
  }
}

function emitSupply(wanted: string, code: string, body: Step, frame: Frame): Statement[] {
  const supply = { of: frame.names.fresh(wanted), at: frame.names.fresh("at") };
  return [
    declare(supply.of, code),
    ...unless(holds(supply.of), frame),
    variable(supply.at, 0),
    ...emitStep(body, { ...frame, supply, done: undefined }),
    ...(usesUp(body) ? [] : attempt(callOut(frame, "usesUp", supply.of, supply.at), frame)),
  ];
}

/** `body` with a cursor over each of the `arrays`, all of which it has to use up. */
function withLists(
  arrays: ReadonlyMap<string, string>,
  body: Step,
  frame: Frame,
  refuse: (name: string) => Statement,
): Statement[] {
  const lists = new Map(
    [...arrays.keys()].map((name): [string, Cursor] => [
      name,
      { of: localFor(name, frame), at: localFor(`${name}At`, frame) },
    ]),
  );
  return [
    ...[...lists].flatMap(([name, { of, at }]) => [
      declare(of, callOut(frame, "array", arrays.get(name))),
      ...when(not(holds(of)), [refuse(name)]),
      variable(at, 0),
    ]),
    ...emitStep(body, { ...frame, lists, supply: undefined, done: lists.size > 0 ? undefined : frame.done }),
    ...[...lists.values()].flatMap(({ of, at }) => unless(holds(callOut(frame, "usesUp", of, at)), frame)),
  ];
}

function emitRecord(kind: RecordKind, body: Step, frame: Frame): Statement[] {
  const { names, fixed, tagField, needs, ignores } = kind;
  const record = frame.names.fresh("record");
  const read = (name: string): string => fieldOf(record, name, frame);
  const refuse = (name: string): Statement => ({ kind: "return", value: callOut(frame, "refuseField", quote(name)) });
  const fields = new Map(
    [...names].flatMap(([name, isList]) => (isList ? [] : [[name, localFor(name, frame)] as const])),
  );
  const isAmong = ([name, ...values]: RecordKind["fixed"][number]): Test =>
    any(...values.map((each) => compare(fields.get(name) ?? read(name), "===", quote(each))));
  const [tag, others] = tagField === undefined ? [undefined, fixed] : [fixed[0], fixed.slice(1)];
  const rivals = frame.module.plan.rivalNames.get(kind);
  const isSure = (name: string): boolean => needs.includes(name) || !!names.get(name);
  const expected = [
    ...(tagField === undefined ? [] : [tagField]),
    ...[...names.keys(), ...ignores].map((name) => (isSure(name) ? name : `${name}?`)),
  ];
  const tellsApart = all(
    ...(rivals ? needs : []).map((name) => compare(fields.get(name) ?? read(name), "!==", "undefined")),
    ...[...(rivals ?? [])].map((name) => compare(read(name), "===", "undefined")),
  );
  const arrays = new Map([...names].flatMap(([name, isList]) => (isList ? [[name, read(name)] as const] : [])));
  return [
    declare(record, callOut(frame, "record", frame.value)),
    ...unless(
      all(
        holds(record),
        ...(tag ? [isAmong(tag)] : []),
        holds(callOut(frame, "hasNames", record, quote(expected.join(" ")))),
      ),
      frame,
    ),
    ...[...fields].map(([name, local]) => declare(local, read(name))),
    ...unless(tellsApart, frame),
    ...others.flatMap((row) => when(not(isAmong(row)), [refuse(row[0])])),
    ...withLists(arrays, body, { ...frame, fields, known: new Set(others.map((row) => isAmong(row).yes)) }, refuse),
  ];
}

function emitResult({ result, isList, counter, body }: Step & { kind: "result" }, frame: Frame): Statement[] {
  const { value } = frame;
  const count = counter === undefined ? undefined : localFor(counter, frame);
  const length = `typeof ${value} === "string" ? [...${value}].length : ${callOut(frame, "array", value)}?.length`;
  const fields = new Map([[result, value], ...(counter !== undefined && count ? [[counter, count] as const] : [])]);
  return [
    ...(count ? [{ kind: "declare", name: count, value: length, type: "unknown" } as const] : []),
    ...withLists(new Map(isList ? [[result, value]] : []), body, { ...frame, fields }, () => frame.fail),
  ];
}
