/** A record's tokens: a string is itself, `n` the value in slot `n`, and `~n` that value unless it is undefined. */
export type TokenTemplate = readonly (string | number)[];

/** Where each name's value stands in a result. Results of one shape share a layout, and copy it before changing it. */
export class Layout<Result = unknown> {
  /** Only a type: the result that this layout describes. */
  declare readonly "~result"?: Result;
  /** The name of each value, unless the layout was made from entries. */
  readonly names: readonly string[];
  /** Set if results with this layout are packed. */
  readonly template: TokenTemplate | undefined;
  /** The names that gather items, as `name[]:` does. */
  lists: readonly string[] | undefined;
  #unpacked: Layout | undefined;
  #slots: Map<string, number> | readonly { key: string | number }[] | undefined;
  #shared: boolean;

  constructor(names: readonly string[], shared: boolean, template?: TokenTemplate, lists?: readonly string[]) {
    this.lists = lists;
    this.names = names;
    this.template = template;
    this.#shared = shared;
  }

  /** The layout of a dict. Of equal keys the last counts. `entries` must not change before `slots` is first read. */
  static ofEntries(entries: readonly { key: string | number }[]): Layout {
    const layout = new Layout(listLayout.names, false);
    layout.#slots = entries;
    return layout;
  }

  /** Each name's index among the values. Built on first use, so that parsing never pays for it. */
  get slots(): Map<string, number> {
    if (this.#slots instanceof Map) return this.#slots;
    const names = this.#slots?.map((entry) => String(entry.key)) ?? this.names;
    return (this.#slots = new Map(names.map((name, slot) => [name, slot])));
  }

  /** Whether several results may hold this layout. A shared layout never changes again. */
  get shared(): boolean {
    return this.#shared;
  }

  /** Whether results with this layout are lists rather than records or dicts. */
  get isList(): boolean {
    return this === listLayout;
  }

  /** The layout that its results have once they are unpacked. */
  withoutTemplate(): Layout {
    return (this.#unpacked ??= new Layout(this.names, true, undefined, this.lists));
  }

  /** This layout, for one more result to hold. */
  share(): this {
    this.#shared = true;
    return this;
  }

  /** An equal layout that one result may change. */
  unshare(): Layout {
    const layout = new Layout(this.names, false, undefined, this.lists);
    layout.#slots = new Map(this.slots);
    return layout;
  }
}

/** The layout of every list. */
export const listLayout: Layout = /* @__PURE__ */ new Layout([], true);

/** The values of every list. Nothing writes to it, since `listLayout` has no slots. */
export const listValues: unknown[] = [];
