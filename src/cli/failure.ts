/** Exit statuses other than 0. */
export const Status = {
  /** A faulty grammar, rejected input or stale output. */
  rejected: 1,
  /** A wrong call, or a file that cannot be read or written. */
  unusable: 2,
} as const;

export type Status = (typeof Status)[keyof typeof Status];

/** A command goes on after most faults, and exits with the worst status that it met. */
export function raiseStatus(status: Status): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

/** A fault that the user can mend. It is shown as its message alone. */
export class Failure extends Error {
  readonly status: Status;
  /** `file:line:column`, where there is one. */
  readonly place: string | undefined;

  constructor(message: string, status: Status = Status.unusable, place?: string) {
    super(message);
    this.status = status;
    this.place = place;
  }
}
