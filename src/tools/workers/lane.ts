// Calls into a worker, for Node and browsers alike.

export interface Request {
  readonly method: string;
  readonly args: unknown[];
}

export type Reply = { readonly value: unknown } | { readonly error: string };

export interface WorkerHandle {
  post(request: Request): void;
  terminate(): void;
}

/** Starts a worker. `hear` takes its replies, and `fail` the reason if it dies. */
export type Spawn = (hear: (reply: Reply) => void, fail: (reason: string) => void) => WorkerHandle;

export class TimedOut extends Error {}

export interface CallOptions {
  /** A later call with the same key replaces this one. */
  readonly key?: string | undefined;
  /** The milliseconds after which the worker is ended, and the call fails with `TimedOut`. */
  readonly timeLimit?: number;
}

interface Call extends Request, CallOptions {
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: Error) => void;
}

type Methods = Record<string, (...args: never[]) => unknown>;

/** A worker has this many times as long for its first call, which also loads its modules. */
const FIRST_CALL_FACTOR = 5;

/** One worker, which takes one call at a time and is started again whenever it has been ended. */
export class Lane<Api extends Methods> {
  readonly #spawn: Spawn;
  readonly #patience: number;
  #worker: WorkerHandle | undefined;
  #isWarm = false;
  #waiting: Call[] = [];
  #running: { call: Call; since: number; timers: ReturnType<typeof setTimeout>[] } | undefined;

  /** A call that has been replaced may run for `patience` milliseconds in all, since starting again has a cost too. */
  constructor(spawn: Spawn, patience: number) {
    this.#spawn = spawn;
    this.#patience = patience;
  }

  /** The result is undefined if the call is replaced or cancelled. */
  call<Name extends keyof Api & string>(
    method: Name,
    args: Parameters<Api[Name]>,
    options: CallOptions = {},
  ): Promise<Awaited<ReturnType<Api[Name]>> | undefined> {
    if (options.key !== undefined) this.cancel(options.key);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ ...options, method, args, resolve: resolve as Call["resolve"], reject });
      this.#next();
    });
  }

  cancel(key: string): void {
    for (const call of this.#waiting) if (call.key === key) call.resolve(undefined);
    this.#waiting = this.#waiting.filter((call) => call.key !== key);
    const running = this.#running;
    if (running?.call.key !== key) return;
    running.call.resolve(undefined);
    running.call = { ...running.call, key: undefined };
    const left = running.since + this.#patience * (this.#isWarm ? 1 : FIRST_CALL_FACTOR) - Date.now();
    running.timers.push(setTimeout(() => this.#end(new TimedOut()), left));
  }

  /** Ends the worker, and cancels every call. */
  close(): void {
    for (const call of [this.#running?.call, ...this.#waiting.splice(0)]) call?.resolve(undefined);
    this.#end(new TimedOut());
  }

  #next(): void {
    const call = this.#running ? undefined : this.#waiting.shift();
    if (!call) return;
    const { method, args, timeLimit } = call;
    const timers = timeLimit === undefined ? [] : [setTimeout(() => this.#end(new TimedOut()), timeLimit)];
    this.#running = { call, since: Date.now(), timers };
    (this.#worker ??= this.#start()).post({ method, args });
  }

  #start(): WorkerHandle {
    const hear = (reply: Reply): void => {
      if (this.#worker !== worker) return;
      this.#isWarm = true;
      this.#finish((call) => ("error" in reply ? call.reject(new Error(reply.error)) : call.resolve(reply.value)));
    };
    const worker = this.#spawn(hear, (reason) => this.#worker === worker && this.#end(new Error(reason)));
    return worker;
  }

  #end(error: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isWarm = false;
    this.#finish((call) => call.reject(error));
  }

  #finish(settle: (call: Call) => void): void {
    const running = this.#running;
    this.#running = undefined;
    running?.timers.forEach(clearTimeout);
    if (running) settle(running.call);
    this.#next();
  }
}

/** The worker's side. */
export async function answer(api: Methods, { method, args }: Request): Promise<Reply> {
  try {
    return { value: await api[method]?.(...(args as never[])) };
  } catch (error) {
    const cause = error instanceof Error && error.cause instanceof Error ? `: ${error.cause.message}` : "";
    return { error: (error instanceof Error ? error.message : String(error)) + cause };
  }
}
