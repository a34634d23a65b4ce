import type { Seeded } from "../database.js";
import type { DatabaseClient } from "../database-client.js";
import type { Name } from "../entrant.js";

/** The number of rows in one save. */
export type Size = 1 | 100 | 1000 | 10_000;

/** By the name of the work: the least speed-up of ifmatch without `.sync()`. */
type Targets = Readonly<Record<string, number>>;

/** Who saves what, through which database client. */
export interface Race {
  readonly title: string;
  readonly client: DatabaseClient;
  readonly names: readonly Name[];
  readonly sizes: Readonly<Record<"consecutive" | "scattered", readonly Size[]>>;
  readonly targets: Readonly<Partial<Record<Name, Targets>>>;
  seed(): Promise<Seeded>;
}

const COMPARED: readonly Name[] = ["hand-written", "lean", "ifmatch", "ifmatch with sync"];

const timesAsLong = (times: number): number => 1 / times;

export const sqliteRace = (seed: Race["seed"], peers: readonly Name[]): Race => ({
  title: "SQLite",
  client: "better-sqlite3",
  names: ["floor", "hand-written", "lean", "lean, prepared", "ifmatch", "ifmatch with sync", ...peers],
  sizes: { consecutive: [1, 100, 1000, 10_000], scattered: [100, 1000, 10_000] },
  targets: {
    "hand-written": { "Save 1": timesAsLong(1.15), "Load 10,000": 2.5 },
    "lean, prepared": {
      "Save 100": timesAsLong(1.25),
      "Save 1,000": timesAsLong(1.25),
      "Save 10,000": timesAsLong(1.25),
    },
  },
  seed,
});

export const postgresRace = (seed: Race["seed"]): Race => ({
  title: "PostgreSQL",
  client: "node-postgres",
  names: COMPARED,
  // 10,000 hand-written updates take seconds of round trips, wherever their rows lie.
  sizes: { consecutive: [1, 100, 1000, 10_000], scattered: [100, 1000] },
  targets: { "hand-written": { "Save 1,000": 5 } },
  seed,
});

/** A second client of a database runs only the shorter saves, which show its cost for a call and for a row. */
export const clientRace = (client: DatabaseClient, seed: Race["seed"]): Race => ({
  title: client,
  client,
  names: COMPARED,
  sizes: { consecutive: [1, 100, 1000], scattered: [] },
  targets: {},
  seed,
});
