import { RESERVED_WORDS } from "../text/typescript.js";

/** Global values that emitted code or an action may use, and the variables that every rule's function has. */
const UNAVAILABLE = `Array Boolean Date Error Infinity JSON Map Math NaN Number Object Reflect RegExp Set String Symbol
  exports globalThis module parseFloat parseInt require`.split(/\s+/);

const FIXED_LOCALS = ["p", "text", "codes", "depth", "indent"];

/** Global types, which a rule's type would hide from actions and from whoever imports it. */
const GLOBAL_TYPES = new Set(
  `Array ArrayBuffer ArrayLike AsyncGenerator AsyncIterable AsyncIterableIterator AsyncIterator Awaited BigInt Boolean
  Capitalize DataView Date Error Exclude Extract Function Generator Infinity Int32Array Intl Iterable IterableIterator
  Iterator JSON Lowercase Map Math NaN NonNullable Number Object Omit Parameters Partial Pick Promise PropertyKey Proxy
  RangeError Readonly ReadonlyArray ReadonlyMap ReadonlySet Record Reflect RegExp Required ReturnType Set String Symbol
  SyntaxError TypeError Uint8Array Uppercase WeakMap WeakRef WeakSet`.split(/\s+/),
);

export function pascalCase(text: string): string {
  const words = text.split(/[^\p{ID_Continue}]+|_/u).filter((word) => word !== "");
  const name = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join("");
  return /^\p{ID_Start}/u.test(name) ? name : `Rule${name}`;
}

export function camelCase(text: string): string {
  const name = pascalCase(text === text.toUpperCase() ? text.toLowerCase() : text);
  return name.replace(/^./u, (first) => first.toLowerCase());
}

export function constantCase(text: string): string {
  return pascalCase(text)
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, "_")
    .toUpperCase();
}

/** Gives out the names of one module, so that none hides another. */
export class Namer {
  readonly #topLevel: Set<string>;
  readonly #locals = new Set(FIXED_LOCALS);

  /** `declared` are the user's own top-level names. */
  constructor(declared: Iterable<string>) {
    this.#topLevel = new Set([...RESERVED_WORDS, ...UNAVAILABLE, ...declared]);
  }

  topLevel(wanted: string): string {
    const name = firstFree(wanted, (each) => this.#topLevel.has(each) || this.#locals.has(each));
    this.#topLevel.add(name);
    return name;
  }

  isTaken(name: string): boolean {
    return this.#topLevel.has(name);
  }

  type(wanted: string): string {
    return this.topLevel(GLOBAL_TYPES.has(wanted) || this.#topLevel.has(wanted) ? `${wanted}Value` : wanted);
  }

  /** A source of names that are unique within one function. `reserved` are already in use there. */
  forFunction(reserved: readonly string[] = []): LocalNames {
    const own = new Set([...FIXED_LOCALS, ...reserved]);
    const stems = new Map<string, string>();
    const next = new Map<string, number>();
    const give = (name: string): string => {
      this.#locals.add(name);
      return name;
    };
    return {
      fresh: (wanted) => {
        const name = firstFree(wanted, (each) => own.has(each) || this.#topLevel.has(each), next.get(wanted));
        if (name !== wanted) {
          next.set(wanted, Number(name.slice(wanted.length)) + 1);
          stems.set(name, wanted);
        }
        own.add(name);
        return give(name);
      },
      isNumbered: (name) => stems.has(name),
      lowestFree: (name, taken) => {
        const isTaken = (each: string): boolean =>
          taken.has(each) || this.#topLevel.has(each) || FIXED_LOCALS.includes(each);
        return give(firstFree(stems.get(name) ?? name, isTaken));
      },
    };
  }
}

/** The names of one function's variables and labels. */
export interface LocalNames {
  readonly fresh: (wanted: string) => string;
  /** Whether a number was added to make this name unique. */
  readonly isNumbered: (name: string) => boolean;
  /** `name` with the lowest number that makes it none of `taken`. */
  readonly lowestFree: (name: string, taken: ReadonlySet<string>) => string;
}

/** The first position after `p` is `p1`, but the second `value` is `value2`. */
function firstFree(wanted: string, isTaken: (name: string) => boolean, from = wanted === "p" ? 1 : 2): string {
  let name = wanted;
  for (let count = from; isTaken(name); count++) name = `${wanted}${count}`;
  return name;
}
