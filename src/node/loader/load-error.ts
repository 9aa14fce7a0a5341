/** A grammar's `%code`, or a module that it imports, cannot be run. `cause` is what it threw, if it got that far. */
export class LoadError extends Error {
  override readonly name = "LoadError";
}
