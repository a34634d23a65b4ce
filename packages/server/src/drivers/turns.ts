import { requestsMayShareWork } from "../store/shared-work.js";
import { unavailable } from "../store/store.js";

/** A handler that calls its own service would wait for itself. */
const PATIENCE_MS = 30_000;

// Registered, because one process can hold several copies of this module, as after a hot reload.
const QUEUES: unique symbol = Symbol.for("ifmatch.turns");

/** Waits until no one else in this process has a turn under `name`. Gives what to call when done. */
export function takeTurn(name: unknown): Promise<() => void> {
  // The database is a server there, which makes its writers wait.
  if (!requestsMayShareWork) return Promise.resolve(() => {});
  const shared = globalThis as { [QUEUES]?: Map<unknown, (() => void)[]> };
  shared[QUEUES] ??= new Map();
  const queues = shared[QUEUES];
  const pass = (): void => {
    const next = queues.get(name)?.shift();
    if (next) next();
    else queues.delete(name);
  };
  const waiting = queues.get(name);
  if (!waiting) {
    queues.set(name, []);
    return Promise.resolve(pass);
  }
  return new Promise((resolve, reject) => {
    const begin = (): void => {
      clearTimeout(timer);
      resolve(pass);
    };
    const timer = setTimeout(() => {
      waiting.splice(waiting.indexOf(begin), 1);
      reject(unavailable("Another transaction of this process has long held the database.", undefined));
    }, PATIENCE_MS);
    waiting.push(begin);
  });
}
