import { defineEntity, defineService } from "ifmatch/server";
import { expect, it } from "vitest";
import { range } from "../server/changes.js";
import { serve } from "../support/app.js";
import { createDatabase } from "../support/database.js";
import { sqlite } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";

const documents = sqlite.table("documents", { id: sqlite.id(), body: sqlite.text().notNull() });
const archive = defineService("archive", { documents: defineEntity("Document", documents) });
const maxReplyBytes = 2 ** 20;

/** Adds up the text that a client hands over. */
function meter(client) {
  const read = { bytes: 0 };
  const count = (rows) => {
    for (const row of rows ?? []) for (const cell of Array.from(row)) read.bytes += cell?.length ?? 0;
  };
  const after = (target, method, then) => {
    const own = target[method].bind(target);
    target[method] = (...input) => {
      const result = own(...input);
      if (result instanceof Promise) result.then(then, () => {});
      else then(result);
      return result;
    };
  };
  if (runsOn("bun")) after(client, "prepare", (statement) => after(statement, "values", count));
  else {
    const countBatch = (results) => count(results.flatMap(({ rows }) => rows));
    after(client, "batch", countBatch);
    after(client, "transaction", (transaction) => {
      after(transaction, "execute", ({ rows }) => count(rows));
      after(transaction, "batch", countBatch);
    });
  }
  return read;
}

// These clients hold every row of a result, so the statement itself has to stop.
it.runIf(runsOn("bun", "libsql", "libsql-server"))("reads no more of 20 MB of rows than a reply can hold", async () => {
  const { db, store, sql } = await createDatabase(sqlite, { documents });
  await sql(`with recursive n(i) as (select 1 union all select i + 1 from n where i < 400)
    insert into documents select i, hex(zeroblob(25000)) from n`);
  const read = meter(db.$client);
  const trpc = (await serve(archive, store, { host: { limits: { maxReplyBytes } } })).plain();

  const first = await trpc.documents.load.query({});
  expect(read.bytes).toBeGreaterThanOrEqual(first.rows.length * 50_000);
  expect(read.bytes).toBeLessThan(2 * maxReplyBytes);
  const second = await trpc.documents.load.query({ after: first.next });
  const ids = [...first.rows, ...second.rows].map(({ id }) => id);
  expect([ids, typeof second.next]).toEqual([range(ids.length), "string"]);
});
