import type { Store } from "ifmatch/server";
import type { SampleData } from "./sample-data.js";

/** What the help desk needs of a database. */
export interface Database {
  readonly store: Store;
  /** Writes the sample data, unless the database has data already. */
  seed(data: SampleData): Promise<void>;
  /** How many unclosed tickets each agent of a team has. */
  workload(teamId: number): Promise<{ assignee: string | null; tickets: number }[]>;
  close(): Promise<void>;
}

/** Opens and migrates a database. `address` is a PostgreSQL URL when DATABASE_URL is set, and otherwise a file's path. */
export async function openDatabase(address: string): Promise<Database> {
  const { open } = await (process.env.DATABASE_URL ? import("./postgres.js") : import("./sqlite.js"));
  return open(address);
}
