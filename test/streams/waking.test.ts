import { sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { save, update } from "../server/changes.js";
import { dialects } from "../support/dialects.js";
import { deferred } from "../support/network.js";
import { outlastOthers } from "../support/outlast-others.js";
import { OPEN_NOTES, tenantsOn, until } from "./tenants.js";

const many = (length, make) => Promise.all(Array.from({ length }, (_, at) => make(at)));

describe.each(dialects)("a write on $name", (d) => {
  it("wakes a filtered stream only for a row that enters, changes in or leaves its filter", async () => {
    const { listen, wokenBy } = await tenantsOn(d);
    const [open, all] = [await listen(1, OPEN_NOTES), await listen(1, { sets: ["notes"] })];
    await listen(2, OPEN_NOTES);
    for (const [statement, expected] of [
      ["insert into notes (id, team, status) values (4, 1, 'closed')", [all]],
      ["update notes set status = 'held' where id = 4", [all]],
      ["insert into steps values (1, 4, 'a')", [all]],
      ["update notes set status = 'open' where id = 4", [open, all]],
      ["update steps set body = 'b'", [open, all]],
      ["delete from steps", [open, all]],
      ["update notes set status = 'closed' where id = 4", [open, all]],
      ["delete from notes where id = 4", [all]],
      ["update notes set gone = true where id = 1", [open, all]],
      ["update notes set status = 'open' where id = 1", []],
      ["update notes set gone = false where id = 1", [open, all]],
      ["delete from notes where id = 1", [open, all]],
    ])
      expect(await wokenBy(statement), statement).toEqual(expected);
  });

  it("wakes the streams that sync or watch its set, and those that name no sets", async () => {
    const { listen, wokenBy } = await tenantsOn(d);
    const [released, tags] = [await listen(1), await listen(1, { sets: ["tags", "dropped"] })];
    const [child, both] = [
      await listen(1, { watched: ["steps"] }),
      await listen(1, { ...OPEN_NOTES, watched: ["notes"] }),
    ];
    expect(await wokenBy("update tags set status = 'new'")).toEqual([released, tags]);
    expect(await wokenBy("update notes set status = 'held' where id = 3")).toEqual([released, child, both]);
  });

  it("wakes a filter on a set with no scope for any update, since the log has only the old row's key", async () => {
    const { listen, wokenBy } = await tenantsOn(d);
    const stream = await listen(1, { sets: ["tags"], filters: { tags: { status: "open" } } });
    expect(await wokenBy("insert into tags (id, status) values (2, 'closed')")).toEqual([]);
    expect(await wokenBy("update tags set status = 'closed' where id = 1")).toEqual([stream]);
  });

  it("wakes a scope that reads another table, also when that row goes with it", async () => {
    const { listen, wokenBy } = await tenantsOn(d);
    const [first, second] = [await listen(1, { sets: ["files"] }), await listen(2, { sets: ["files"] })];
    expect(await wokenBy("update files set status = 'new' where id = 2")).toEqual([second]);
    await second.pull();
    expect(await wokenBy("delete from folders where id = 1")).toEqual([first]);
    expect(await second.pull()).toMatchObject({ reset: false, rows: { rows: [] } });
  });

  it("wakes the streams of another server", async () => {
    const { listen, wokenBy, plain } = await tenantsOn(d, { servers: 2 });
    const [here, there] = [await listen(1, OPEN_NOTES, 0), await listen(1, OPEN_NOTES, 1)];
    await listen(2, OPEN_NOTES, 1);
    const close = () => save(plain(here.user), update("notes", { id: 1, version: 1 }, { status: "closed" }));
    expect(await wokenBy(close)).toEqual([here, there]);
  });

  it("is found behind more entries than one batch holds", async () => {
    const { listen, wokenBy } = await tenantsOn(d);
    const [first, second] = [await listen(1), await listen(2), await listen(3)];
    const bulk = `insert into notes (id, team) with recursive n (i) as (select 10 union all select i + 1 from n where i < 5100)
      select i, case i when 5100 then 2 else 1 end from n`;
    expect(await wokenBy(bulk)).toEqual([first, second]);
  });

  it("is judged by the scope that a caller has now, and a new scopeVersion wakes too", async () => {
    const { listen, wokenBy } = await tenantsOn(d);
    const stream = await listen(1, OPEN_NOTES);
    stream.user.team = 2;
    expect(await wokenBy("update notes set status = 'open' where id = 2")).toEqual([stream]);
    expect(await wokenBy(() => Object.assign(stream.user, { scopeVersion: "2" }))).toEqual([stream]);
  });

  it("does not take scopes for one whose values only look alike", async () => {
    const byStatus = ({ team }, notes) => sql`${notes.status} = ${team}`;
    const { listen, wokenBy } = await tenantsOn(d, { scope: byStatus });
    const [, text] = [await listen(null, { sets: ["notes"] }), await listen("null", { sets: ["notes"] })];
    expect(await wokenBy("update notes set status = 'null' where id = 1")).toEqual([text]);
  });
});

describe.each(dialects)("a server's streams on $name", (d) => {
  /** The statements on the notes, and the tests of a team in them, that one write causes. */
  async function costWith(teams, streams) {
    const { listen, wokenBy, statements } = await tenantsOn(d);
    await many(streams, (at) => listen((at % teams) + 1, { sets: ["notes"] }));
    statements.length = 0;
    expect(await wokenBy("update notes set status = 'held' where id = 1")).toHaveLength(streams / teams);
    const checks = statements.filter((text) => text.includes('"notes"."team"'));
    return { statements: checks.length, tests: checks.join().split('"notes"."team" =').length - 1 };
  }

  it("test each distinct scope once, on the rows as they are and as they were", async () => {
    // The writer's team has the row, so its old row is not looked at.
    expect(await costWith(5, 50)).toEqual({ statements: 2, tests: 5 + 4 });
    expect(await costWith(50, 50)).toEqual({ statements: 2, tests: 50 + 49 });
  });

  it("are each answered when their scopes fill several statements", async () => {
    const { listen, wokenBy } = await tenantsOn(d);
    const streams = await many(300, (at) => listen(at + 1, { sets: ["notes"] }));
    const teams = async (statement) => (await wokenBy(statement)).map(({ user }) => user.team).sort((a, b) => a - b);
    expect(await teams("update notes set team = 299 where id = 1")).toEqual([1, 299]);
    expect(await teams("update notes set team = 251 where id = 1")).toEqual([251, 299]);
    expect(streams.some(({ hasEnded }) => hasEnded)).toBe(false);
  });

  it("do not wait for one whose rules are slow, which misses nothing", async () => {
    const { listen, wokenBy } = await tenantsOn(d);
    const [slow, quick, gate] = [await listen(1), await listen(1), deferred()];
    slow.gate = gate.promise;
    expect(await wokenBy("delete from notes where id = 1")).toEqual([quick]);
    slow.gate = undefined;
    expect(await wokenBy(gate.resolve)).toEqual([slow]);
  });

  it("wake when the log was pruned before they could look", async () => {
    const { listen, wokenBy, host, sql: run } = await tenantsOn(d);
    const [stream, gate] = [await listen(1), deferred()];
    stream.gate = gate.promise;
    await run("delete from notes where id = 1");
    if (d.name === "postgres") await outlastOthers(run, "app");
    await host.prune({ before: new Date(Date.now() + 60_000) });
    stream.gate = undefined;
    expect(await wokenBy(gate.resolve)).toEqual([stream]);
    expect(await wokenBy("delete from notes where id = 2")).toEqual([]);
  });

  it("go on when one's scope fails, and that one ends, so that its client asks again", async () => {
    const broken = ({ team }) => (team === 3 ? sql`exists (select 1 from no_such_table)` : undefined);
    const { listen, wokenBy } = await tenantsOn(d, { scope: broken });
    const [first, second, third] = [await listen(1), await listen(2), await listen(3)];
    expect(await wokenBy("delete from notes where id = 1")).toEqual([first]);
    await until(() => third.hasEnded);
    expect(await wokenBy("delete from notes where id = 2")).toEqual([second]);
  });

  it("refuse a filter as a pull does", async () => {
    const { listen } = await tenantsOn(d);
    await expect(listen(1, { sets: ["notes"], filters: { notes: { colour: 1 } } })).rejects.toThrow(/colour/);
    await expect(listen(1, { watched: "notes" })).rejects.toThrow(/"watched" must be an array/);
  });
});
