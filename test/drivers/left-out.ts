// The tests of the shared suites that a driver with only batches cannot pass. Each reason is a limit that docs/drivers.md
// states, or a way in which the test does not reach the driver. A test is named by its file and a part of its title.

interface Limit {
  readonly reason: string;
  /** Absent for both drivers. */
  readonly driver?: "d1" | "neon-http";
  /** An empty part stands for the whole file. */
  readonly tests: Readonly<Record<string, readonly string[]>>;
}

const LIMITS: readonly Limit[] = [
  {
    reason: "With only batches, a handler cannot await a query.",
    tests: {
      "guest/other-writers": ["stops write skew on PostgreSQL"],
      "postgres/concurrency": ["after a deadlock with other code", "endless serialization failures"],
      "postgres/lock-waits": ["while handlers wait", "has one of five seconds", "choose the isolation level"],
      "postgres/outages": ["in the middle of a transaction"],
      "postgres/statements": ["leave nothing behind in the session"],
      "server/handlers": ["relational queries and nested transactions"],
    },
  },
  {
    reason: "With only batches, a save names the sets in which it had side effects, and not their rows.",
    tests: {
      "client/side-effects": [
        "cause no conflict with an edit",
        "move a queued edit",
        "when they come from a receipt",
        "resolved conflict come back",
        "take a cascade's rows",
        "settle a queued removal",
        "settle the removal",
        "reach another tab",
      ],
      "queries/soft-delete": ["restores them by an action on the bin"],
    },
  },
  {
    reason: "With only batches, a row cannot take a unique value that another gives up in the same save.",
    tests: {
      "guest/constraints": ["swapped and rotated", "swaps unique positions", "can be moved together"],
      "server/handlers": ["alter a JSON value in place"],
      "server/linked-rows": ["are swapped", "through a swap"],
      "server/write-order": [
        "takes the old one's unique name",
        "wait for a unique value",
        "reuses unique values",
        "1,500 unique values",
        "swaps a nullable unique value",
      ],
    },
  },
  {
    reason: "With only batches, a save cannot write a row that one of its own cascades moves or deletes.",
    tests: {
      "server/linked-rows": ["given to a child and renamed", "renamed before a child", "renamed after the edit"],
      "server/write-order": ["lets an edited row go with its parent", "sent as it was for no move"],
    },
  },
  {
    reason: "With only batches, a save cannot read what it has just written or generated.",
    tests: {
      "server/linked-rows": ["links new rows, when it comes from", "links the rows of a plain client"],
      "server/operations": ["on a new row too", "the real key of a row"],
      "server/values": ["which field superjson cannot carry"],
      "values/settings": ["a key that is bytes is the same"],
      "guest/unseen-rows": [""],
    },
  },
  {
    reason: "With only batches, a write that a trigger skips is refused.",
    tests: {
      "guest/skipped-writes": [
        "is refused if it is an insert",
        "is traced to its row",
        "is saved if",
        "suppress_redundant_updates_trigger",
      ],
      "server/linked-rows": ["if triggers only flag them"],
    },
  },
  {
    reason: "With only batches, a refusal names the first constraint that failed, and not always its change and field.",
    tests: {
      "postgres/types": ["reports a value that its column cannot hold"],
      "server/operations": ["rolls everything back"],
      "server/scope": ["also by way of a handler"],
      "server/submit": ["reports every broken constraint", "reports a trigger's refusal on its change"],
      "server/write-order": ["only the database knows the foreign key"],
    },
  },
  {
    reason: "With only batches, a refusal names the first constraint that failed, and not always its change and field.",
    driver: "neon-http",
    tests: {
      "guest/checks": ["a domain's check"],
      "guest/exact-values": ["an issue for text that is no number"],
    },
  },
  {
    reason: "On Neon over HTTP, a handler cannot change the search_path, and a delete needs the right to update.",
    driver: "neon-http",
    tests: {
      "postgres/search-path": ["once a handler has picked it"],
      "guest/rights": ["a DELETE right and no UPDATE one"],
    },
  },
  {
    reason: "They watch a connection's locks from one statement to the next. Over HTTP, a lock ends with its request.",
    driver: "neon-http",
    tests: {
      "postgres/concurrency": ["deleted and put back while it waited"],
      "postgres/lock-waits": ["once its own row is free"],
    },
  },
  {
    reason: "They count a pull's reads of the log. With only batches, it reads the log again after its rows.",
    tests: { "streams/shared-pulls": ["read the log once", "share nothing", "take no earlier read"] },
  },
  {
    reason: "D1 has no FTS4, and no busy_timeout.",
    driver: "d1",
    tests: { "guest/own-triggers": ["FTS4"], "server/submit": ["answers a busy database"] },
  },
  {
    reason: "They reach the database from another process, or hold its file, which D1 does not allow.",
    driver: "d1",
    tests: { "guest/small-heap": [""], "server/race": [""], "server/create-host": ["holds the locks of a"] },
  },
];

/** Why this driver cannot pass a test, if it cannot. `file` is its path. */
export function limitMetBy(driver: string, file: string, title: string): string | undefined {
  const name = /.*\/test\/(.*)\.test\.tsx?$/.exec(file)?.[1] ?? "";
  const isMet = (limit: Limit): boolean =>
    (limit.driver ?? driver) === driver && !!limit.tests[name]?.some((part) => title.includes(part));
  return LIMITS.find(isMet)?.reason;
}
