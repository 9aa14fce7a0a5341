/** Exit statuses other than 0. */
export const Status = {
  /** A grammar with errors, rejected input or stale output. */
  rejected: 1,
  /** A wrong call, or a file that cannot be read or written. */
  unusable: 2,
} as const;

export type Status = (typeof Status)[keyof typeof Status];

/** A command goes on after most errors, and exits with the worst status that it met. */
export function raiseStatus(status: Status): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

/** An error that the user can fix. It is shown as its message alone. */
export class Failure extends Error {
  readonly status: Status;
  /** `file:line:column`, where there is one. */
  readonly position: string | undefined;

  constructor(message: string, status: Status = Status.unusable, position?: string) {
    super(message);
    this.status = status;
    this.position = position;
  }
}
