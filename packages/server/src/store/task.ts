import { builtInClassOf, IfmatchError, isPromise } from "#protocol";

/**
 * Work that runs inside a transaction. It yields the promises that it waits for, so that one pipeline runs on
 * PostgreSQL, which awaits them, and on a synchronous driver, where there are none and a transaction must never span an await.
 */
export type Task<T> = Generator<PromiseLike<unknown>, T, unknown>;

/** The result of a statement that a store may hold back, to send it along with the next one. */
export type Later<T> = () => Task<T>;

export type ResultsOf<Tasks extends readonly Task<unknown>[]> = {
  -readonly [At in keyof Tasks]: Tasks[At] extends Task<infer T> ? T : never;
};

export function* wait<T>(value: T | PromiseLike<T>): Task<T> {
  return (isPromise(value) ? yield value : value) as T;
}

export function runSync<T>(task: Task<T>): T {
  const step = task.next();
  if (step.done) return step.value;
  // The function behind it will go on to meet a dead `tx`. That rejection must not bring the process down.
  // To call `then` of a query would run it.
  if (builtInClassOf(step.value) === "Promise") step.value.then(undefined, () => {});
  throw new IfmatchError(
    "DEFINITION",
    "Code inside a SQLite transaction returned a promise or a query that was not run. Make it synchronous, and end each query with .run(), .get() or .all().",
  );
}

/** `first` is for a task that has taken its first step already. */
export async function runAsync<T>(task: Task<T>, first?: IteratorResult<PromiseLike<unknown>, T>): Promise<T> {
  let step = first ?? task.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => task.next(value),
      (error: unknown) => task.throw(error),
    );
  }
  return step.value;
}
