import type { Path } from "../store/plan/plan.js";
import type { Database, Session } from "../store/store.js";
import { unavailable } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Reaches } from "../store/watch.js";

/** A database that is checked and installed when it is first needed. If that fails, the next use tries again. */
export class LazyDatabase implements Database {
  #opening: Promise<Database> | undefined;
  #opened: Database | undefined;
  #isClosed = false;

  constructor(private readonly open: () => Promise<Database>) {}

  async ready(): Promise<Database> {
    if (this.#opened) return this.#opened;
    if (this.#isClosed) throw unavailable("This host is closed.", undefined);
    this.#opening ??= this.open().finally(() => {
      this.#opening = undefined;
    });
    this.#opened = await this.#opening;
    return this.#opened;
  }

  async read<T>(work: (session: Session) => Task<T>, size?: "one statement"): Promise<T> {
    return (this.#opened ?? (await this.ready())).read(work, size);
  }

  async write<T>(work: (session: Session) => Task<T>, path?: Path): Promise<T> {
    return (this.#opened ?? (await this.ready())).write(work, path);
  }

  get isDistant(): boolean {
    return !!this.#opened?.isDistant;
  }

  get reaches(): Reaches {
    return this.#opened?.reaches ?? new Map();
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    await (this.#opened ?? (await this.#opening?.catch(() => undefined)))?.close();
  }
}
