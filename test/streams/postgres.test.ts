import { sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { ownedDatabase, session } from "../guest/postgres-sessions.js";
import { dialects, postgres } from "../support/dialects.js";
import { OPEN_NOTES, tenantsOn, until } from "./tenants.js";

describe.runIf(dialects.includes(postgres))("streams on PostgreSQL", () => {
  it("wake for a TRUNCATE, whether or not the log could keep its rows", async () => {
    const { listen, wokenBy, sql: run, settle } = await tenantsOn(postgres);
    const [first, second, third] = [
      await listen(1, OPEN_NOTES),
      await listen(2, OPEN_NOTES),
      await listen(3, OPEN_NOTES),
    ];
    await listen(1, { sets: ["tags"] });
    expect(await wokenBy("truncate notes cascade")).toEqual([first, second]);
    await run("insert into notes (id, team) select generate_series(1, 10001), 1");
    await settle();
    expect(await wokenBy("truncate notes cascade")).toEqual([first, second, third]);
  });

  it("keep apart callers whose scope has the same SQL, and reads what onTransaction has set", async () => {
    const { listen, wokenBy, statements } = await tenantsOn(postgres, {
      scope: (_, notes) => sql`${notes.team} = current_setting('app.team')::integer`,
      adapt: withTeam,
    });
    const [first, second] = [await listen(1, OPEN_NOTES), await listen(2, OPEN_NOTES)];
    expect(await wokenBy("update notes set status = 'open' where id = 2")).toEqual([second]);
    expect(await wokenBy("delete from notes where id = 1")).toEqual([first]);

    statements.length = 0;
    await wokenBy("update tags set status = 'new'");
    // Only the two bells are saved as a caller.
    expect(statements.filter((text) => text.includes("set_config('app.team'"))).toHaveLength(2);
  });

  it("follow row-level security with policies that are forced on the owner", async () => {
    const { admin, owner } = await ownedDatabase();
    const { listen, wokenBy } = await tenantsOn(postgres, {
      script: `alter table tags enable row level security; alter table tags force row level security;
        create policy own on tags using (id = current_setting('app.team')::integer)`,
      adapt: withTeam,
      open: (script) => owner.sql(script).then(() => owner),
    });
    const [first, second] = [await listen(1, { sets: ["tags"] }), await listen(2, { sets: ["tags"] })];
    expect(await wokenBy(() => admin.sql("insert into tags (id) values (2)"))).toEqual([second]);
    expect(await wokenBy(() => admin.sql("delete from tags where id = 1"))).toEqual([first]);
  });

  describe("with concurrent writers on PostgreSQL", () => {
    it("wake for a transaction that commits after later ones, also if they opened meanwhile", async () => {
      const app = await tenantsOn(postgres);
      const [first, second, late] = [await app.listen(1), await app.listen(2), await session(app)];
      await late("begin; delete from notes where id = 1");
      expect(await app.wokenBy("delete from notes where id = 2")).toEqual([second]);
      const newcomer = await app.listen(1);
      expect(await app.wokenBy(() => late("commit"))).toEqual([first, newcomer]);
    });

    it("wake for such a transaction when its entry is pruned before the server has seen it", async () => {
      const app = await tenantsOn(postgres);
      const [stream, late] = [await app.listen(1), await session(app)];
      await late("begin; delete from notes where id = 1");
      await app.settle();
      // What pruning leaves, in the same commit: no entry, the same newest one, and a note of the transaction.
      const pruned = `delete from _ifmatch_log_app where xid = pg_current_xact_id();
        insert into _ifmatch_meta select 'pruned:app:' || md5(system_identifier || ':' || '_ifmatch_log_app'::regclass::oid),
          pg_current_xact_id()::text from pg_control_system()`;
      await late(`${pruned}; commit`);
      await until(() => stream.signals > 0);
    });
  });
});

function withTeam(service) {
  return service.onTransaction(async ({ ctx, tx, defer }) => {
    await postgres.run(tx.execute(sql`select set_config('app.team', ${String(ctx.user.team)}, true)`), defer);
  });
}
