import { describe, expect, it } from "vitest";
import { helpdesk, ids } from "../client/desk.js";
import { range } from "../server/changes.js";
import { postgres } from "../support/dialects.js";
import { pulled } from "../sync/pulled.js";

const { start, scoped } = helpdesk(postgres);
const ANN = { user: { id: "ann", team: 1 } };

/**
 * PGlite's clock counts milliseconds, so the times of entries tie and their random nonces order them. This is the worst
 * that could come of it: every entry has the same time, and each sorts before all earlier ones.
 */
async function withStoppedClock() {
  const app = await start(scoped, { host: { limits: { maxPageSize: 3 } } });
  const [time] = await app.column("select (max(seq) + 1)::text from _ifmatch_log_desk");
  await app.sql(`create sequence falling increment -1 maxvalue 1000000;
    alter table _ifmatch_log_desk alter seq set default ${time}, alter nonce set default nextval('falling')`);
  await app.sql("update tickets set note = 'The newest entry from now on' where id = 2");
  return app;
}

describe("entries of PostgreSQL's log whose times tie", () => {
  it("are each pulled, over several batches and with no new download", async () => {
    const app = await withStoppedClock();
    const { desk, network } = await app.loaded(ANN);
    pulled(network);
    const added = range(10).map((n) => n + 10);
    await app.sql(`insert into tickets (id, title) values ${added.map((id) => `(${id}, 'New')`)};
      update tickets set team = 2 where id = 1; update tickets set title = 'Secret' where id = 1;
      delete from tickets where id = 2; insert into tickets (id, title) values (2, 'Back');
      update tickets set team = 1 where id = 3; delete from tickets where id = 20`);
    await app.sql("update tickets set title = 'Later' where id = 11");
    await desk.sync();
    expect(ids(desk.tickets.list())).toEqual([2, 3, ...added.slice(0, -1)]);
    expect([desk.tickets.get(2).title, desk.tickets.get(11).title]).toEqual(["Back", "Later"]);
    expect(pulled(network).filter(({ reset }) => reset)).toEqual([]);
  });

  it("are not lost to a client when one is pruned and the older one that it knows stays", async () => {
    const app = await withStoppedClock();
    const { desk } = await app.loaded(ANN);
    await app.sql("update tickets set title = 'Pruned' where id = 1");
    await app.host.prune({ before: new Date(Date.now() + 60_000) });
    expect(await app.column("select count(*)::int from _ifmatch_log_desk")).toEqual([1]);
    await desk.sync();
    expect(desk.tickets.get(1).title).toBe("Pruned");
  });
});
