import { eq } from "drizzle-orm";
import { memoryStorage } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { until } from "../client/desk.js";
import { hostOn, idsIn, syncedClient, VERSION, versionedTable } from "../guest/existing.js";
import { VERSIONED, WRITABLE } from "../server/changes.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";

const syncSets = { jobs: { where: { status: "open" } } };
const SCRIPT = `create table jobs (id integer primary key, status text, team integer, deleted boolean, ${VERSION});
  insert into jobs (id, status, team, deleted) values (1, 'open', 1, false), (2, 'done', 1, false), (777, 'done', 2, false)`;

const ARRIVALS = {
  async added(client) {
    client.jobs.add({ id: 3, status: "done", team: 1 });
    await client.submit();
    return 3;
  },
  async loaded(client) {
    await client.jobs.load({ where: { id: 2 } });
    return 2;
  },
};
const ENDS = {
  "is deleted": "delete from jobs",
  "is soft-deleted": "update jobs set deleted = true",
  "leaves the scope": "update jobs set team = 2",
};

describe.each(dialects)("a row outside the sync filter of a scoped set, on $name", (d) => {
  const jobs = versionedTable(d, "jobs", { status: d.text(), team: d.integer(), deleted: d.boolean() });
  const service = defineService("app", {
    jobs: defineEntity("Job", jobs, { fields: { ...VERSIONED.fields, deleted: { softDelete: true } } }),
  })
    .identity(() => ({ id: "anyone" }))
    .rules("jobs", { allow: WRITABLE, scope: () => eq(jobs.team, 1) })
    .sync();
  const start = () => hostOn(d, SCRIPT, service);

  describe.each(Object.entries(ARRIVALS))("that was %s", (_, arrive) => {
    it.each(Object.entries(ENDS))("goes when it %s", async (_, sql) => {
      const app = await start();
      const client = await syncedClient(app, { syncSets });
      const id = await arrive(client);
      await app.sql(`update jobs set status = 'archived' where id = ${id}`);
      await client.sync();
      expect(idsIn(client.jobs)).toEqual([1, id]);
      await app.sql(`${sql} where id = ${id}`);
      await client.sync();
      expect(idsIn(client.jobs)).toEqual([1]);
    });
  });

  it("goes after a restart, and no key from outside the scope comes with it", async () => {
    const [app, storage, network] = [await start(), memoryStorage(), new Network()];
    const first = await syncedClient(app, { syncSets, storage });
    await ARRIVALS.added(first);
    await first.close();
    await app.sql("delete from jobs where id > 1");
    const second = await syncedClient(app, { syncSets, storage, fetch: network.fetch });
    expect(idsIn(second.jobs)).toEqual([1]);
    expect(network.log[0].received).not.toContain(",777]");
  });

  it("goes at once under a live stream", async () => {
    const app = await start();
    const client = await syncedClient(app, { syncSets });
    client.startSync({ pollInterval: 3_600_000 });
    await until(client, () => client.status.isLive);
    await ARRIVALS.added(client);
    await client.sync();
    await app.sql("delete from jobs where id = 3");
    await until(client, () => !client.jobs.get(3));
  });
});
