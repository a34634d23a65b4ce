import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { hostService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { serve } from "../support/app.js";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { createDatabase } from "../support/database.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { column, conflictsOf } from "./changes.js";
import { bank } from "./fixtures/bank.js";

async function printedSql(d, ...flags) {
  const command = ["bin/ifmatch.js", "sql", "test/server/fixtures/bank-services.ts", "--export", d.name, ...flags];
  return (await promisify(execFile)(process.execPath, command, { cwd: ROOT })).stdout;
}

/** A connection as a new role, which has `rights` on these tables and may create nothing. */
async function connectAsRole(database, rights, tables) {
  const url = new URL(database.address);
  const [schema] = await column(database, "select current_schema()");
  [url.username, url.password] = [`role_${randomUUID().replaceAll("-", "")}`, randomUUID()];
  await database.sql(`create role ${url.username} login password '${url.password}';
    grant usage on schema ${schema} to ${url.username};
    grant ${rights} on ${tables ?? `all tables in schema ${schema}`} to ${url.username}`);
  onCleanup(() => database.sql(`drop owned by ${url.username}; drop role ${url.username}`));
  const connection = connect(url.href);
  onCleanup(connection.close);
  return connection;
}

describe.each(dialects)("ifmatch sql on $name", (d) => {
  const { tables, service } = bank(d);
  const verify = (store) => hostService(service, store, { install: false }).then((host) => host.close());

  it("prints all that a host which may not install needs, in a script that can run twice", async () => {
    needsServer(d);
    const database = await createDatabase(d, tables);
    await expect(verify(database.store)).rejects.toThrow(/_ifmatch_meta is missing.*"ifmatch sql"/);
    await expect(database.sql("select * from _ifmatch_meta")).rejects.toThrow();
    const script = await printedSql(d);
    await database.sql(script);
    for (const statement of script.split("--> statement-breakpoint")) await database.sql(statement);

    const server = d === postgres ? await connectAsRole(database, "select, insert, update, delete") : database;
    const clerk = d === postgres ? await connectAsRole(database, "update", "entries") : database;
    if (d === postgres) await expect(server.sql("create table mine ()")).rejects.toThrow("permission denied");
    const app = await serve(service, server.store, { host: { install: false } });
    const [ann, bob] = [await app.client(), await app.client()];
    await bob.sync();
    ann.entries.add({ account: ann.accounts.add({ balance: 5 }).id, amount: 5 });
    await ann.submit();
    await clerk.sql("update entries set amount = 6");
    ann.accounts.remove(ann.accounts.list()[0]);
    expect(await conflictsOf(ann)).toEqual(["delete-update"]);
    await bob.sync();
    expect(bob.entries.list()).toMatchObject([{ amount: 6 }]);
    bob.accounts.remove(bob.accounts.list()[0]);
    await bob.submit();
    expect(await app.host.prune({ before: new Date(Date.now() + 1000) })).toMatchObject({ receipts: 2 });
    expect([...app.errors, ...app.warnings]).toEqual([]);
  });

  it("with --drop clears the way for a migration that the triggers would block", async () => {
    const database = await createDatabase(d, tables);
    await (await serve(service, database.store)).close();
    await database.sql(await printedSql(d, "--drop"));
    await expect(verify(database.store)).rejects.toThrow(/the trigger .* is missing/);
    if (d === sqlite) {
      await database.sql(`create table rebuilt (id integer primary key autoincrement, balance integer not null, version integer not null default 1);
        drop table accounts; alter table rebuilt rename to accounts`);
    }
    await serve(service, database.store);
    await verify(database.store);
  });
});
