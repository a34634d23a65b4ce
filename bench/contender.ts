import type { RequestListener } from "node:http";
import type { DatabaseClient } from "./database-client.js";
import type { Edit, Task } from "./tables.js";

/** One way of doing the job: the module of each contender exports these. `variant` is the contender's name. */
export interface Contender {
  /** Runs in a process of its own. A contender without it works in the benchmark's process. */
  serve?(address: string, variant: string, client?: DatabaseClient): Promise<RequestListener>;
  connect(url: string, address: string, variant: string): Promise<Driver>;
}

export interface Driver {
  /** Fetches the rows, which is not timed, and gives the work that is: to edit and save them. */
  prepare(edits: readonly Edit[]): Promise<() => Promise<unknown>>;
  /** Brings the first rows of the table, with their dates as dates, to a client that has none. */
  load(take: number): Promise<readonly Task[]>;
  /** For a contender whose connections would keep the benchmark's process from ending. */
  close?(): Promise<void>;
}
