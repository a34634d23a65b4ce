import { join } from "node:path";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { column, insert, range, refusal, rowsOf, save, update } from "../server/changes.js";
import { shop } from "../server/shop.js";
import { serve } from "../support/app.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { sqlite } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";
import { leaveOutIf } from "../support/leave-out.js";
import { answers } from "../support/until.js";

const { start } = shop(sqlite);
const rename = (id, name) => update("customers", { id, version: 1 }, { name });
const OWN_TIMEOUT = 7654;

/**
 * The shop on a file in this journal mode. `other` stands for another process. It can let go of a lock only while this
 * process runs, so a server that stood still would wait in vain.
 */
async function startIn(journalMode, rules = {}) {
  const seeded = await start(rules);
  const file = join(scratchFolder(), "copy.sqlite");
  await seeded.sql("vacuum into ?", file);
  const own = connect(file);
  onCleanup(own.close);
  own.client.exec(`pragma journal_mode = ${journalMode}; pragma busy_timeout = ${OWN_TIMEOUT}`);
  const other = new own.client.constructor(file);
  onCleanup(() => other.close());
  let calls = 0;
  const procedure = (t) =>
    t.procedure.use(({ next }) => {
      calls++;
      return next();
    });
  const app = await serve(seeded.service, own.store, { procedure });
  /** Resolves once that many calls have come, and the server has answered a later request. */
  async function isServing(count) {
    await expect.poll(() => calls).toBe(count);
    expect(await answers(app.url)).toBe(true);
  }
  return { ...app, ...own, trpc: app.plain(), other, isServing };
}

describe("a SQLite file that another connection has locked, on a synchronous driver", () => {
  beforeEach(() => leaveOutIf(runsOn("libsql", "libsql-server"), "test/drivers has this test for libSQL."));

  it.each(["wal", "delete"])("lets loads go on while saves wait for it, in journal mode %s", async (mode) => {
    const app = await startIn(mode);
    app.other.exec("begin immediate");
    const saves = Promise.all(range(3).map((id) => save(app.trpc, rename(id, `Name ${id}`))));
    await app.isServing(3);
    expect((await rowsOf(app.trpc, "customers"))[0].name).toBe("Ann");
    expect(await column(app, "pragma busy_timeout")).toEqual([OWN_TIMEOUT]);
    app.other.exec("rollback");
    await saves;
    expect(await column(app, "select name from customers order by id")).toEqual(["Name 1", "Name 2", "Name 3"]);
    expect(await column(app, "pragma busy_timeout")).toEqual([OWN_TIMEOUT]);
  });

  it("serves other requests while a load waits for it", async () => {
    const app = await startIn("delete");
    app.other.exec("begin exclusive");
    const loading = rowsOf(app.trpc, "customers");
    await app.isServing(1);
    app.other.exec("rollback");
    expect(await loading).toHaveLength(3);
  });

  it("does so while a commit waits for a reader, and runs the handler only once more", async () => {
    const onInsert = vi.fn();
    const app = await startIn("delete", { customers: { onInsert } });
    app.other.exec("begin; select * from customers");
    const saving = save(app.trpc, insert("customers", { name: "Dan" }));
    for (const _ of range(10)) await app.isServing(1);
    app.other.exec("rollback");
    await saving;
    expect(await column(app, "select name from customers where id > 3")).toEqual(["Dan"]);
    expect(onInsert).toHaveBeenCalledTimes(2);
  });

  it("lets a host start once it is free", async () => {
    const { service } = await start();
    const app = await startIn("wal");
    app.other.exec("begin immediate");
    const starting = serve(service.sync(), app.store);
    await app.isServing(0);
    app.other.exec("rollback");
    await save((await starting).plain(), rename(1, "Anne"));
  });

  it.each([0, 30])(
    "gives up after the connection's own busy timeout of %i ms, and leaves that as it is",
    async (ms) => {
      const app = await startIn("wal");
      app.client.exec(`pragma busy_timeout = ${ms}`);
      app.other.exec("begin immediate");
      const refusals = await Promise.all(range(3).map((id) => refusal(app.trpc, rename(id, `Name ${id}`))));
      for (const { code } of refusals) expect(code).toBe("SERVICE_UNAVAILABLE");
      expect(await column(app, "pragma busy_timeout")).toEqual([ms]);
    },
  );
});
