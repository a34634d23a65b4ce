import { Lazy } from "../store/lazy.js";
import type { Path } from "../store/plan/plan.js";
import type { Database, ReadSize, Session } from "../store/store.js";
import { unavailable } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Reaches } from "../store/watch.js";

/** A database that is checked and installed when it is first needed. If that fails, the next use tries again. */
export class LazyDatabase implements Database {
  readonly #opened: Lazy<Database>;
  #isClosed = false;

  constructor(open: () => Promise<Database>) {
    this.#opened = new Lazy(open, (spare) => spare.close());
  }

  async ready(): Promise<Database> {
    if (this.#isClosed && !this.#opened.value) throw unavailable("This host is closed.", undefined);
    return this.#opened.value ?? this.#opened.get();
  }

  async read<T>(work: (session: Session) => Task<T>, size?: ReadSize): Promise<T> {
    return (this.#opened.value ?? (await this.ready())).read(work, size);
  }

  async write<T>(work: (session: Session) => Task<T>, path?: Path): Promise<T> {
    return (this.#opened.value ?? (await this.ready())).write(work, path);
  }

  get hasPolicies(): boolean {
    return this.#opened.value?.hasPolicies ?? true;
  }

  get isDistant(): boolean {
    return !!this.#opened.value?.isDistant;
  }

  get reaches(): Reaches {
    return this.#opened.value?.reaches ?? new Map();
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    await (await this.#opened.ifBegun())?.close();
  }
}
