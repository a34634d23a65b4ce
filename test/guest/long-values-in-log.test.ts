import { like, sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { VERSIONED } from "../server/changes.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { hostOn, idsIn, storedByIfmatch, syncedClient, VERSION, versionedTable } from "./existing.js";

const readers = (name) => `'${name},${"nobody,".repeat(300)}'`;

describe.each(dialects)("a scope that reads a long value, which the log leaves out, on $name", (d) => {
  const docs = versionedTable(d, "docs", { n: d.integer(), folder: d.text(), readers: d.text() });
  const service = defineService("app", { docs: defineEntity("Doc", docs, VERSIONED) })
    .rules("docs", { scope: () => like(sql`${docs.folder} || ${docs.readers}`, "open:ann,%") })
    .identity(() => ({ id: "ann" }))
    .sync();
  const script = (
    count,
  ) => `create table docs (id integer primary key, n integer, folder text, readers text, ${VERSION});
    with recursive numbers (i) as (select 1 union all select i + 1 from numbers where i < ${count})
    insert into docs (id, folder, readers) select i, 'open:', case i % 2 when 1 then ${readers("ann")} else ${readers("bob")} end from numbers;`;
  const CLOSE = "update docs set folder = 'closed:'";

  // Only the first write's entry can show who saw the row, and it lacks the readers.
  it.each([
    ["the row still has it", [CLOSE]],
    ["the row has gone since", [CLOSE, "update docs set n = 1", "delete from docs"]],
    [
      "the row has traded it since",
      [CLOSE, `update docs set readers = case id when 1 then ${readers("bob")} else ${readers("ann")} end`],
    ],
    ["the row has another key now", [CLOSE, "update docs set id = id + 10"]],
  ])("tells of just the rows that the client had, when %s", async (_, writes) => {
    const app = await hostOn(d, script(2), service);
    const network = new Network();
    const client = await syncedClient(app, { fetch: network.fetch });
    expect(idsIn(client.docs)).toEqual([1]);
    await app.sql(writes[0]);
    expect(await storedByIfmatch(d, app)).not.toContain("nobody");
    for (const write of writes.slice(1)) await app.sql(write);
    await client.sync();
    const { rows, reset } = JSON.parse(JSON.parse(network.log.at(-1).received).result.data.json);
    expect({ reset, rows: rows.rows }).toEqual({ reset: false, rows: [[0, 1]] });
    expect(idsIn(client.docs)).toEqual([]);
  });

  it("does so for thousands of rows", async () => {
    const app = await hostOn(d, script(4000), service);
    const client = await syncedClient(app);
    await app.sql(`${CLOSE} where id > 2`);
    await app.sql("delete from docs where id > 2000");
    await client.sync();
    expect(idsIn(client.docs)).toEqual([1]);
  });
});
