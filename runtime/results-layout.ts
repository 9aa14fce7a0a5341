/** Where each name's value stands in a result. Results of one shape share a layout, and copy it before changing it. */
export class Layout<Result = unknown> {
  /** Only a type: the result that this layout describes. */
  declare readonly "~result"?: Result;
  /** The name of each value. A dict's keys may repeat here; the last one counts. */
  readonly names: readonly string[];
  #slots: Map<string, number> | undefined;
  #shared: boolean;

  constructor(names: readonly string[], shared: boolean) {
    this.names = names;
    this.#shared = shared;
  }

  /** Each name's index among the values. Built on first use, so that parsing never pays for it. */
  get slots(): Map<string, number> {
    return (this.#slots ??= new Map(this.names.map((name, slot) => [name, slot])));
  }

  /** Whether several results may hold this layout. A shared layout never changes again. */
  get shared(): boolean {
    return this.#shared;
  }

  /** Whether results with this layout are lists rather than records or dicts. */
  get isList(): boolean {
    return this === listLayout;
  }

  /** This layout, for one more result to hold. */
  share(): this {
    this.#shared = true;
    return this;
  }

  /** An equal layout that one result may change. */
  unshare(): Layout {
    const layout = new Layout(this.names, false);
    layout.#slots = new Map(this.slots);
    return layout;
  }
}

/** The layout of every list. */
export const listLayout: Layout = /* @__PURE__ */ new Layout([], true);

/** The values of every list. Nothing writes to it, since `listLayout` has no slots. */
export const listValues: unknown[] = [];
