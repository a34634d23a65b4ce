import type { Seeded } from "../database.js";
import type { Task } from "../tables.js";

export type Patch = Partial<Pick<Task, "title" | "amount">>;

/** The open tasks with the highest amounts, as a screen shows them: it reads them again whenever it is told of a change. */
export interface ShownList {
  readonly rows: readonly Task[];
  /** The milliseconds that it has spent on being told. */
  readonly busy: number;
  close(): unknown;
}

/** A client that has every task in memory. */
export interface Screen {
  /** Builds what the library wants built before a list is opened, such as an index. */
  prepare(): void;
  show(take: number): ShownList;
  /** An edit that shows at once. */
  edit(id: number, patch: Patch): void;
  /** Waits until the last edit has had all its effects. It is not timed. */
  settle(): Promise<void>;
  /** Saves the edits so far. It is not timed. */
  save(): Promise<void>;
  saveAnotherSet(): Promise<void>;
  close(): Promise<void>;
}

/** What the module of each contender exports. */
export interface ScreenMaker {
  openScreen(database: Seeded, tasks: readonly Task[]): Promise<Screen>;
}

/** A list that gets its rows from `read`, now and whenever `subscribe`'s listener is called. */
export function shownList(read: () => readonly Task[], subscribe: (listener: () => void) => () => unknown): ShownList {
  const list = { rows: read(), busy: 0, close: (): unknown => stop() };
  const stop = subscribe(() => {
    const start = performance.now();
    list.rows = read();
    list.busy += performance.now() - start;
  });
  return list;
}
