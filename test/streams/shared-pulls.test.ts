import { AsyncLocalStorage } from "node:async_hooks";
import { eq, sql } from "drizzle-orm";
import { jsonb } from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it, vi } from "vitest";
import { decodeValue, encodeValue, unpackRows } from "../../dist/protocol/internal.js";
import { Rounds } from "../../dist/server/feed/rounds.js";
import { existingDatabase, VERSION, versionedTable } from "../guest/existing.js";
import { ownedDatabase } from "../guest/postgres-sessions.js";
import { range, VERSIONED } from "../server/changes.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, postgres } from "../support/dialects.js";
import { needsServer, needsUsualDriver } from "../support/needs.js";
import { deferred } from "../support/network.js";

const SCRIPT = `create table notes (id integer primary key, team integer, text text, ${VERSION});
  create table members (team integer, name text);
  insert into notes (id, team, text) values (1, 1, 'old'), (2, 2, 'old'), (3, 1, 'old');
  insert into members values (1, 'ann');`;

/** Teams have notes. `adapt` changes the service, `scope` replaces theirs, and `open` makes the database from a script. */
async function start(d, { scope, adapt = (service) => service, columns = {}, script = "", open } = {}) {
  // A kept reply is dropped for its age, and no test may depend on how long it takes.
  const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now());
  onCleanup(() => clock.mockRestore());
  const notes = versionedTable(d, "notes", { team: d.integer(), text: d.text(), ...columns });
  const service = defineService("app", { notes: defineEntity("Note", notes, VERSIONED) })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .rules("notes", { scope: ({ ctx }) => scope?.(ctx.user, notes) ?? eq(notes.team, ctx.user.team) })
    .sync();
  const statements = [];
  const logger = { logQuery: (text) => void statements.push(text) };
  const database = open ? await open(SCRIPT + script) : await existingDatabase(d, SCRIPT + script, { logger });
  const app = { ...database, ...(await serve(adapt(service), database.store)) };
  let users = 0;

  /** A new user's client, after its first download. `pull` gives the rows as `id text`, and those that left as `-id`. */
  async function join(team, where?) {
    const user = { id: `user${users++}`, team };
    const procedures = app.router.createCaller({ user, req: { headers: {} }, res: { setHeader() {} } }).app.$packed;
    const request = { v: 1, sets: ["notes"], ...(where && { filters: { notes: encodeValue(where) } }) };
    const client = {
      user,
      cursor: null,
      reply: undefined,
      async pull() {
        client.reply = JSON.parse(await procedures.pull(JSON.stringify({ ...request, cursor: client.cursor })));
        client.cursor = client.reply.cursor;
        // The rows of one statement are logged in no particular order.
        return unpackRows(client.reply.rows)
          .map(({ row, gone }) => (gone ? `-${row.id}` : `${row.id} ${row.text}`))
          .sort();
      },
    };
    await client.pull();
    return client;
  }

  /** Clients of these teams, at one position. Any commit on the server gives a later download another. */
  async function joinAll(teams) {
    const clients = [];
    for (const team of teams) clients.push(await join(team));
    const partsOf = ({ cursor }) => [...decodeValue(JSON.parse(Buffer.from(cursor, "base64url").toString()))];
    const position = partsOf(clients[0])[2];
    for (const client of clients) {
      const parts = partsOf(client).with(2, position);
      client.cursor = Buffer.from(JSON.stringify(encodeValue(parts))).toString("base64url");
    }
    return clients;
  }

  /** How often the notes and the log's entries are read during some work. */
  async function readsDuring(work) {
    statements.length = 0;
    await work();
    const count = (pattern) => statements.filter((text) => pattern.test(text)).length;
    return { rows: count(/from "notes" where/), log: count(/union all/) };
  }
  return { ...app, join, joinAll, readsDuring };
}

const pullAll = (clients) => Promise.all(clients.map((client) => client.pull()));

describe.each(dialects)("pulls that come together, on $name,", (d) => {
  it("each get their own team's rows and removals, and nothing of another's", async () => {
    const app = await start(d);
    const clients = await app.joinAll([1, 2, 3, 1, 2, 3, 1, 2, 3]);
    await app.sql("update notes set text = 'new', team = case id when 3 then 2 else team end");
    const byTeam = [["-3", "1 new"], ["2 new", "3 new"], []];
    expect(await pullAll(clients)).toEqual([...byTeam, ...byTeam, ...byTeam]);
    expect(await pullAll(clients)).toEqual(clients.map(() => []));
  });

  it("each get the rows of their own filter", async () => {
    const app = await start(d);
    const clients = [await app.join(1), await app.join(1, { id: 1 }), await app.join(1, { id: 3 })];
    await app.sql("update notes set text = 'new'");
    expect(await pullAll(clients)).toEqual([["1 new", "3 new"], ["1 new"], ["3 new"]]);
  });

  it("each get a cursor that serves no other user", async () => {
    const app = await start(d);
    const [first, ann, bob] = await app.joinAll([1, 1, 1]);
    await app.sql("update notes set text = 'new'");
    await pullAll([first, ann, bob]);
    bob.cursor = ann.cursor;
    await pullAll([ann, bob]);
    expect([ann.reply.reset, bob.reply.reset]).toEqual([false, true]);
  });

  it("get a write that was committed after another client's read", async () => {
    const app = await start(d);
    const [ann, bob] = await app.joinAll([1, 1]);
    await app.sql("update notes set text = 'first' where id = 1");
    expect(await ann.pull()).toEqual(["1 first"]);
    await app.sql("update notes set text = 'second' where id = 1");
    expect(await bob.pull()).toEqual(["1 second"]);
    expect(await ann.pull()).toEqual(["1 second"]);
  });

  it("get no row that a table outside the log has hidden since another client's read", async () => {
    const scope = (_, notes) => sql`${notes.team} in (select team from members where name = 'ann')`;
    const app = await start(d, { scope });
    const [laptop, phone] = await app.joinAll([1, 1]);
    await app.sql("update notes set text = 'secret' where id = 1");
    expect(await laptop.pull()).toEqual(["1 secret"]);
    await app.sql("delete from members");
    expect(await phone.pull()).toEqual([]);
  });
});

describe("pulls on PostgreSQL", () => {
  const startOnServer = (options?) => {
    needsServer();
    return start(postgres, options);
  };

  it("read the log once for many teams, and each team's rows once", async () => {
    const app = await startOnServer();
    const clients = await app.joinAll(range(30).map((at) => 1 + (at % 3)));
    await app.sql("update notes set text = 'new'");
    const reads = await app.readsDuring(() => pullAll(clients));
    // The teams' later pulls then share a look at the log, but for the first, which waits for nobody.
    expect(reads).toEqual({ rows: 3, log: 1 + 2 });
  });

  it("take an earlier read from another position, if the same entries follow both", async () => {
    const app = await startOnServer();
    const ann = await app.join(1);
    await app.sql("insert into members values (2, 'bob')");
    const bob = await app.join(1);
    await app.sql("update notes set text = 'new' where id = 1");
    await ann.pull();
    const reads = await app.readsDuring(async () => expect(await bob.pull()).toEqual(["1 new"]));
    expect(reads).toEqual({ rows: 0, log: 1 });
    await app.sql("update notes set text = 'newer' where id = 3");
    expect(await bob.pull()).toEqual(["3 newer"]);
  });

  it("get a write that began before another client's read, and was committed after it", async () => {
    const app = await startOnServer();
    const [ann, bob] = await app.joinAll([1, 1]);
    const slow = await app.connect().client.connect();
    onCleanup(() => slow.release());
    await slow.query("begin; update notes set text = 'slow' where id = 3");
    await app.sql("update notes set text = 'quick' where id = 1");
    expect(await ann.pull()).toEqual(["1 quick"]);
    await slow.query("commit");
    expect(await bob.pull()).toEqual(["1 quick", "3 slow"]);
  });

  it.each([
    ["under onTransaction", { adapt: (service) => service.onTransaction(() => {}) }],
    [
      "with a scope that has no fingerprint",
      { scope: (_, notes) => sql`${notes.team} = ${{ toPostgres: () => "1" }}` },
    ],
  ])("share nothing %s", async (_, options) => {
    const app = await startOnServer(options);
    const clients = await app.joinAll([1, 1, 1, 1]);
    await app.sql("update notes set text = 'new'");
    expect(await app.readsDuring(() => pullAll(clients))).toEqual({ rows: 4, log: 4 });
  });

  it("take no earlier read where the scope looks at the clock", async () => {
    const app = await startOnServer({ scope: () => sql`current_date > '2000-01-01'` });
    const [ann, bob] = await app.joinAll([1, 1]);
    await app.sql("update notes set text = 'new'");
    await ann.pull();
    expect(await app.readsDuring(bob.pull)).toEqual({ rows: 1, log: 1 });
  });

  it("get no row that a policy has hidden since another client's read", async () => {
    const open = async (script) => {
      const { owner, admin } = await ownedDatabase();
      await owner.sql(`${script} alter table notes enable row level security, force row level security;
        create policy members on notes using (team in (select team from members))`);
      return { store: owner.store, sql: admin.sql };
    };
    const app = await startOnServer({ open });
    const [ann, bob] = await app.joinAll([1, 1]);
    await app.sql("update notes set text = 'secret' where id = 1");
    expect(await ann.pull()).toEqual(["1 secret"]);
    await app.sql("delete from members");
    expect(await bob.pull()).toEqual([]);
  });

  it("get no other user's rows where a wrapper around the pool tells the policies who calls", async () => {
    const team = new AsyncLocalStorage();
    const open = async (script) => {
      const { owner, admin } = await ownedDatabase();
      await owner.sql(`${script} alter table notes enable row level security, force row level security;
        create policy own on notes using (team::text = current_setting('app.team', true))`);
      const connect = owner.client.connect.bind(owner.client);
      owner.client.connect = (done) => {
        const setting = `set app.team = '${team.getStore()}'`;
        connect((error, client) => (error ? done(error) : client.query(setting, () => done(null, client))));
      };
      return { store: owner.store, sql: admin.sql };
    };
    needsUsualDriver(postgres);
    const app = await startOnServer({ open, scope: (_, notes) => sql`${notes.id} > 0` });
    const teams = [1, 2, 1, 2];
    const clients = await app.joinAll(teams);
    await app.sql("update notes set text = 'new' where id < 3");
    const pulled = await Promise.all(clients.map((client) => team.run(client.user.team, client.pull)));
    expect(pulled).toEqual(teams.map((id) => [`${id} new`]));
  });

  it("are not failed by another team's scope", async () => {
    const app = await startOnServer();
    const [ann, bob] = await app.joinAll([1, 2]);
    await app.sql("update notes set text = 'new'");
    bob.user.team = "no number";
    const [own, other] = await Promise.allSettled([ann.pull(), bob.pull()]);
    expect([own.value, other.reason.code]).toEqual([["1 new", "3 new"], "BAD_REQUEST"]);
  });

  it("run each caller's interceptors, on values that are that caller's own", async () => {
    const seen = [];
    const downloadResponse = ({ ctx, rows }) => {
      for (const { tags } of rows) {
        seen.push([ctx.user.id, [...tags]]);
        tags.push(ctx.user.id);
      }
    };
    const app = await startOnServer({
      columns: { tags: jsonb() },
      script: "alter table notes add tags jsonb default '[]'",
      adapt: (service) => service.intercept({ downloadResponse }),
    });
    const clients = await app.joinAll([2, 2, 2]);
    await app.sql("update notes set text = 'new'");
    seen.length = 0;
    expect((await app.readsDuring(() => pullAll(clients))).rows).toBe(1);
    expect(seen.sort()).toEqual(clients.map(({ user }) => [user.id, []]));
    expect(clients.map(({ reply }) => unpackRows(reply.rows)[0].row.tags)).toEqual([[], [], []]);
  });
});

describe("rounds of shared work", () => {
  it("never give a caller a run that began before it asked, nor the failure of one", async () => {
    const [rounds, runs] = [new Rounds(), []];
    const ask = () => rounds.share("key", () => runs[runs.push(deferred()) - 1].promise.then((give) => give()));
    const [first, second, third] = [ask(), ask(), ask()];
    expect(runs).toHaveLength(1);
    runs[0].resolve(() => Promise.reject(new Error("lost")));
    await expect(first).rejects.toThrow("lost");
    await expect.poll(() => runs.length).toBe(2);
    const fourth = ask();
    runs[1].resolve(() => "two");
    await expect.poll(() => runs.length).toBe(3);
    runs[2].resolve(() => "three");
    expect(await Promise.all([second, third, fourth])).toEqual(["two", "two", "three"]);
  });
});
