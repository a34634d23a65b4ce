import { sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { session } from "../guest/postgres-sessions.js";
import { failureOf } from "../support/app.js";
import { dialects, postgres } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { Network } from "../support/network.js";
import { ANN, edit, startBooks } from "../telemetry/books.js";
import { column, insert, refusal } from "./changes.js";

const CLOSED = "The period is closed";
const GENERIC = "A trigger in the database refused this change.";
const failing = () => {
  throw new Error("Broken");
};

describe.each(dialects)("what onError is told, on $name", (d) => {
  it("has the changeset, the user and the sets of a save, before its commit or after", async () => {
    const app = await startBooks(d, { rules: { onInsert: failing, afterCommit: failing } });
    const client = await app.open();
    edit(client, 1, { amount: 2 });
    client.notes.add({});
    const { id } = await client.submit();
    await failureOf(app.plain(ANN).submit.mutate({ id: "second", changes: [insert("entries", {})] }));
    expect(app.errors).toMatchObject([
      { committed: true, changesetId: id, user: "ann", sets: ["entries", "notes"] },
      { committed: false, changesetId: "second", user: "ann", sets: ["entries"] },
    ]);
  });

  it("names the follower that has failed, and not the first of its batch", async () => {
    const app = await startBooks(d, { rules: { onUpdate: failing } });
    const network = new Network();
    const client = await app.open({ fetch: network.fetch });
    network.isOffline = true;
    client.notes.add({});
    await client.enqueue();
    edit(client, 1, { amount: 2 });
    await client.enqueue();
    const { id } = client.pending[1];
    network.isOffline = false;
    await failureOf(client.submit());
    expect(app.errors[0]).toMatchObject({ changesetId: id, user: "ann", sets: ["entries"] });
  });

  it("has the user and the sets of a load", async () => {
    const app = await startBooks(d, { rules: { scope: failing } });
    await failureOf(app.open());
    expect(app.errors).toEqual([{ error: new Error("Broken"), committed: false, user: "ann", sets: ["entries"] }]);
  });
});

describe.each(dialects)("a trigger's message on $name", (d) => {
  async function start({ errcode = "P0001", isDeferred = false, ...options } = {}) {
    const app = await startBooks(d, options);
    const when = isDeferred
      ? "constraint trigger closed after insert on entries initially deferred"
      : "trigger closed before insert on entries";
    await app.sql(
      d.name === "sqlite"
        ? `create trigger closed before insert on entries begin select raise(abort, '${CLOSED}'); end`
        : `create function closed() returns trigger language plpgsql
             as $$ begin raise '${CLOSED}' using errcode = '${errcode}'; end $$;
           create ${when} for each row execute function closed()`,
    );
    return app;
  }
  const messagesOf = async (app, ...changes) =>
    (await refusal(app.plain(ANN), ...changes)).issues.map(({ message }) => message);
  const passingOn = (service) => service.intercept({ triggerRefusal: async ({ message }) => `${message}.` });

  it("goes to onError once, and not to the client", async () => {
    const app = await start();
    const messages = await messagesOf(app, insert("entries", {}), insert("entries", {}));
    expect(new Set(messages)).toEqual(new Set([GENERIC]));
    expect(app.errors).toMatchObject([{ error: { message: expect.stringContaining(CLOSED) }, user: "ann" }]);
  });

  const kinds = d.name === "sqlite" ? [{}] : [{}, { errcode: "check_violation" }, { isDeferred: true }];
  it.each(kinds)("is the issue's if the service passes it on, with %j", async (kind) => {
    const app = await start({ ...kind, more: passingOn });
    expect([await messagesOf(app, insert("entries", {})), app.errors]).toEqual([[`${CLOSED}.`], []]);
  });

  it("is passed on from a handler's statement too", async () => {
    const onUpdate = ({ defer }) => defer(sql`insert into entries (amount) values (1)`);
    const client = await (await start({ rules: { onUpdate }, more: passingOn })).open();
    const row = edit(client, 1, { amount: 2 });
    await failureOf(client.submit());
    expect(client.entries.entry(row).errors).toEqual([{ field: null, message: `${CLOSED}.` }]);
  });
});

describe("a save that runs past statement_timeout", () => {
  const more = (service) => service.onTransaction(({ defer }) => defer(sql`set local statement_timeout = 1000`));

  it("fails by that name, runs once, and holds up no other", async () => {
    needsServer();
    let runs = 0;
    const onUpdate = ({ defer }) => {
      runs++;
      defer(sql`select pg_sleep(30)`);
    };
    const app = await startBooks(postgres, { rules: { onUpdate }, more });
    const client = await app.open();
    edit(client, 1, { amount: 2 });
    const { code, retryable, message } = await failureOf(client.submit());
    expect([code, retryable, runs]).toEqual(["INTERNAL_SERVER_ERROR", false, 1]);
    expect([message, app.errors[0].error.message]).toEqual([expect.stringContaining("statement_timeout"), message]);
    client.notes.add({ body: "Goes on" });
    await client.submit();
    expect(await column(app, "select body from notes")).toEqual(["Goes on"]);
  });

  it("may be tried again if it was only waiting for a row", async () => {
    needsServer();
    const app = await startBooks(postgres, { more });
    const client = await app.open();
    const other = await session(app);
    await other("begin; update entries set memo = 'Held' where id = 1");
    edit(client, 1, { amount: 2 });
    const { retryable, message } = await failureOf(client.submit());
    expect([retryable, message]).toEqual([true, expect.stringContaining("another transaction held a row")]);
  });
});
