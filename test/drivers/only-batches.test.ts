import { eq, sql as raw } from "drizzle-orm";
import { createHost, defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import {
  column,
  insert,
  placesOf,
  range,
  refusal,
  rowsOf,
  save,
  update,
  VERSIONED,
  WRITABLE,
} from "../server/changes.js";
import { failureOf, serve, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects } from "../support/dialects.js";
import { driver } from "../support/drivers.js";

const [d] = dialects;
const accounts = d.table("accounts", {
  id: d.id(),
  balance: d.integer().notNull().default(0),
  version: d.integer().notNull().default(1),
});
const branches = d.table("branches", { id: d.id(), cash: d.integer().notNull().default(0) });
const entries = d.table("entries", { note: d.text() });
const tables = { accounts, branches, entries };

const bank = (rules = {}) =>
  defineService("bank", {
    accounts: defineEntity("Account", accounts, VERSIONED),
    branches: defineEntity("Branch", branches),
  })
    .rules("accounts", { allow: WRITABLE, ...rules })
    .sync();

const seed = "insert into accounts (id) values (1), (2); insert into branches (id) values (1)";
const noting = ({ tx, defer }) => void defer(tx.insert(entries).values({ note: "written" }));

/** Hands each of the client's batches to `around`, with its statements as one text and a function that sends it. */
function intercept(db, around) {
  const client = db.$client;
  const method = d.name === "sqlite" ? "batch" : "transaction";
  const own = client[method];
  const textOf = (statements) => statements.map((each) => each.text ?? each.queryData.query).join(";");
  client[method] = (statements, ...rest) => around(textOf(statements), () => own(statements, ...rest));
  onCleanup(() => Object.assign(client, { [method]: own }));
}

/** Runs `act` once, before the first batch that matches. */
function before(db, pattern, act) {
  let isDue = true;
  intercept(db, async (text, send) => {
    if (isDue && pattern.test(text)) {
      isDue = false;
      await act();
    }
    return send();
  });
  return () => !isDue;
}

describe.runIf(driver?.onlyBatches)("a driver with only batches", () => {
  const WRITERS = 12;

  async function twoServers(service) {
    const app = await startApp(d, tables, service, { seed });
    const other = await serve(service, app.connect().store);
    return { app, plain: (n) => (n % 2 ? app : other).plain() };
  }

  it.each([
    ["no handler", {}],
    ["a handler that defers", { onUpdate: noting }],
  ])("lets exactly one of many writers of a row win, with %s", async (_, rules) => {
    const { app, plain } = await twoServers(bank(rules));
    for (const version of range(8)) {
      const outcomes = await Promise.all(
        range(WRITERS).map((n) =>
          save(plain(n), update("accounts", { id: 1, version }, { balance: version * 100 + n })).then(
            () => n,
            (error) => error.data.code,
          ),
        ),
      );
      const winners = outcomes.filter((each) => each !== "CONFLICT");
      expect(winners).toEqual([expect.any(Number)]);
      expect(await app.sql("select balance, version from accounts where id = 1")).toEqual([
        { balance: version * 100 + winners[0], version: version + 1 },
      ]);
    }
    expect(await app.sql("select * from entries")).toHaveLength(rules.onUpdate ? 8 : 0);
  });

  it("applies one id once, and gives each of its many senders the same answer", async () => {
    const { app, plain } = await twoServers(bank({ onInsert: noting }));
    for (const version of range(8)) {
      const changes = [insert("accounts", { balance: 7 })];
      if (version > 4) changes.push(update("accounts", { id: 1, version: version - 4 }, { balance: version }));
      const answers = await Promise.all(
        range(WRITERS).map((n) => plain(n).submit.mutate({ id: `changeset-${version}`, changes })),
      );
      for (const { saved } of answers) expect(saved).toEqual(answers[0].saved);
      expect(await app.sql("select * from accounts")).toHaveLength(2 + version);
      expect(await app.sql("select * from entries")).toHaveLength(version);
    }
  });

  it("lets exactly one of many inserts of a key win", async () => {
    const { app, plain } = await twoServers(bank({ onInsert: noting }));
    const outcomes = await Promise.allSettled(
      range(WRITERS).map((n) => save(plain(n), insert("accounts", { id: 50, balance: n }))),
    );
    const winner = outcomes.findIndex(({ status }) => status === "fulfilled");
    expect(outcomes.toSpliced(winner, 1).map(({ reason }) => reason?.data.code)).toEqual(
      range(WRITERS - 1).map(() => "CONFLICT"),
    );
    expect(await column(app, "select balance from accounts where id = 50")).toEqual([winner + 1]);
    expect(await app.sql("select * from entries")).toHaveLength(1);
  });

  it("applies a changeset once when the database's reply is lost", async () => {
    const app = await startApp(d, tables, bank({ onInsert: noting }), { seed });
    let isLost = false;
    intercept(app.db, async (text, send) => {
      const results = await send();
      if (isLost || !text.includes('insert into "entries"')) return results;
      isLost = true;
      throw new Error("Network connection lost.");
    });
    const submit = () => app.plain().submit.mutate({ id: "once", changes: [insert("accounts", { balance: 7 })] });
    await submit().catch((error) => expect(error.data.code).toBe("SERVICE_UNAVAILABLE"));
    expect((await submit()).saved).toHaveLength(1);
    expect([isLost, await column(app, "select balance from accounts where id > 2")]).toEqual([true, [7]]);
  });

  it.each([
    ["a write", (tx) => tx.insert(entries).values({ note: "own" })],
    ["a read", (tx) => tx.select().from(entries)],
    ["plain SQL", (tx) => tx[d.name === "sqlite" ? "run" : "execute"](raw`insert into entries values ('own')`)],
    ["a count", (tx) => tx.$count(entries)],
    ["a batch", (tx) => tx.batch([tx.insert(entries).values({ note: "own" })])],
    ["a transaction", (tx) => tx.transaction((inner) => inner.insert(entries).values({ note: "own" }))],
  ])("refuses %s that a handler awaits, even if the handler swallows that", async (_, query) => {
    async function onUpdate({ tx }) {
      try {
        await query(tx);
      } catch {}
    }
    const app = await startApp(d, tables, bank({ onUpdate }), { seed });
    await refusal(app.plain(), update("accounts", { id: 1, version: 1 }, { balance: 5 }));
    expect(app.errors[0].error.message).toMatch(/(Cloudflare D1|Neon over HTTP) does not have.*defer/);
    expect(await app.sql("select * from entries")).toEqual([]);
    expect(await column(app, "select balance from accounts")).toEqual([0, 0]);
  });

  it("takes a deferred write back when a later one fails", async () => {
    const onUpdate = ({ tx, defer }) => {
      defer(tx.update(branches).set({ cash: 1 }).where(eq(branches.id, 1)));
      defer(tx.insert(branches).values({ id: 1 }));
    };
    const app = await startApp(d, tables, bank({ onUpdate }), { seed });
    const { code } = await refusal(app.plain(), update("accounts", { id: 1, version: 1 }, { balance: 5 }));
    expect([code, await column(app, "select cash from branches")]).toEqual(["UNPROCESSABLE_CONTENT", [0]]);
  });

  it("names the changes at fault for a missing parent, a duplicate and a swap", async () => {
    const teams = d.table("teams", { id: d.id(), name: d.text().unique(), version: d.integer().notNull().default(1) });
    const players = d.table("players", { id: d.id(), team: d.integer().references(() => teams.id) });
    const league = defineService("league", {
      teams: defineEntity("Team", teams, VERSIONED),
      players: defineEntity("Player", players, { lastWriteWins: true }),
    })
      .rules("teams", { allow: WRITABLE })
      .rules("players", { allow: WRITABLE });
    const app = await startApp(d, { teams, players }, league, {
      seed: "insert into teams (id, name) values (1, 'a'), (2, 'b')",
    });
    const rename = (id, name) => update("teams", { id, version: 1 }, { name });
    const signings = [1, 99, 7].map((team) => insert("players", { team }));
    const orphan = await refusal(app.plain(), insert("teams", { id: 7 }), ...signings);
    expect(placesOf(orphan)).toEqual([[2, "team"]]);
    const duplicates = await refusal(app.plain(), ...["c", "a", "c"].map((name) => insert("teams", { name })));
    expect(placesOf(duplicates)).toEqual([
      [1, "name"],
      [2, "name"],
    ]);
    const swap = await refusal(app.plain(), rename(1, "b"), rename(2, "a"));
    expect(swap.message).toMatch(/gives up in the same save needs an interactive transaction.*two steps/);
  });

  it("starts many hosts at once", async () => {
    const database = await createDatabase(d, tables);
    const apps = await Promise.all(range(6).map(() => serve(bank(), database.connect().store)));
    await database.sql(seed);
    await save(apps[0].plain(), update("accounts", { id: 1, version: 1 }, { balance: 5 }));
    expect(await rowsOf(apps[5].plain(), "accounts", { take: 1 })).toEqual([{ id: 1, balance: 5, version: 2 }]);
  });

  it("does not install again over a host that was first", async () => {
    const database = await createDatabase(d, tables);
    let log: unknown;
    const readLog = () => database.sql("select seq, nonce from _ifmatch_log_bank order by seq");
    before(database.db, /create table if not exists _ifmatch_meta/, async () => {
      await serve(bank(), database.connect().store);
      await database.sql(seed);
      log = await readLog();
    });
    const { warnings } = await serve(bank(), database.store);
    expect([await readLog(), warnings]).toEqual([log, []]);
  });

  it.each(["a download", "a later pull"])("does not show half of a commit that lands during %s", async (when) => {
    const app = await startApp(d, tables, bank(), { seed });
    const client = await app.client();
    if (when === "a later pull") {
      await client.sync();
      await app.sql("update branches set cash = 0 where id = 1; update accounts set balance = 9 where id = 2");
    }
    const totals = new Set();
    client.subscribe(
      () => client.branches.get(1) && totals.add(client.branches.get(1).cash + client.accounts.get(1).balance),
    );
    const hasLanded = before(app.db, /from "branches"/, () =>
      app.sql("begin; update accounts set balance = -5 where id = 1; update branches set cash = 5; commit"),
    );
    await client.sync();
    expect([hasLanded(), [...totals], client.branches.get(1).cash]).toEqual([true, [0], 5]);
  });

  it("leaves no gap in the log unnoticed when two hosts prune at once", async () => {
    const app = await startApp(d, tables, bank(), { seed });
    const other = await serve(bank(), app.connect().store);
    const client = await app.client();
    await client.sync();
    const all = { before: new Date(Date.now() + 60_000) };
    before(app.db, /delete from "_ifmatch_log_bank"/, async () => {
      for (const id of [1, 2]) await app.sql(`update accounts set balance = ${id} where id = ${id}`);
      await other.host.prune(all);
    });
    await app.host.prune(all);
    await client.sync();
    expect(client.accounts.list().map(({ balance }) => balance)).toEqual([1, 2]);
  });

  it("gives a retryable error while the database is out of reach", async () => {
    const { db, store } = await createDatabase(d, tables);
    intercept(db, () => Promise.reject(new Error("Network connection lost.")));
    const host = createHost(bank(), store);
    onCleanup(host.close);
    expect(await failureOf(host.ready())).toMatchObject({ code: "SERVICE_UNAVAILABLE", retryable: true });
  });
});
