import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { hostService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { compileService, postgresMigration, sqliteMigration } from "../../dist/server/internal.js";
import { failureOf, serve } from "../support/app.js";
import { cleanUp, ROOT } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";
import { frozen } from "./frozen.js";
import { pad, USER } from "./story.js";

const { server, storages } = frozen("v1");

describe.each(dialects)("an upgrade from format 1 on $name", (d) => {
  const { service } = pad(d);
  const formatOf = async ({ sql }) => (await sql("select value from _ifmatch_meta where name = 'format'"))[0].value;

  /** A database of table format 1 that has lost a row at version 50. */
  async function ofFormat1() {
    const database = await server(d);
    await database.sql("insert into notes (id, title, version) values (9, 'Gone', 50); delete from notes where id = 9");
    return database;
  }

  /** The next start leaves nothing to install, and keeps the floor, and the receipt that the device is waiting for. */
  async function expectToComplete(database) {
    const { store, sql } = database;
    const app = await serve(service, store);
    expect([await formatOf(database), (await serve(service, store, { host: { install: false } })).warnings]).toEqual([
      "2",
      [],
    ]);
    await sql("insert into notes (id, title) values (9, 'Back')");
    const client = await app.client({ user: USER, storage: await storages[d.name]() });
    await client.sync();
    expect(await sql("select title, version from notes where title in ('Back', 'New') order by title")).toMatchObject([
      { title: "Back", version: 51 },
      { title: "New" },
    ]);
    expect([client.notes.get(2).count, client.notes.get(9).title, app.errors]).toEqual([5, "Back", []]);
  }

  // By then, the old triggers and the log have gone.
  it("completes after a kill just before its first new trigger", async () => {
    needsUsualDriver(d);
    const database = await ofFormat1();
    const args = [
      "--import",
      "tsx",
      join(ROOT, "test/formats/killed-host.ts"),
      d.name,
      database.address,
      "create trigger",
    ];
    const [, signal] = await once(spawn(process.execPath, args, { stdio: "inherit" }), "exit");
    expect([signal, await formatOf(database)]).toEqual(["SIGKILL", "1"]);
    await expectToComplete(database);
  });

  it("changes nothing if its last statement fails, and completes at the next start", async () => {
    const database = await ofFormat1();
    const { sql, store } = database;
    const [block, unblock] =
      d.name === "sqlite"
        ? [
            "create trigger block before update on _ifmatch_meta when new.name = 'format' begin select raise(abort, 'no'); end; select 1",
            "drop trigger block",
          ]
        : [
            "alter table _ifmatch_meta add constraint block check (value <> '2')",
            "alter table _ifmatch_meta drop constraint block",
          ];
    await sql(block);
    await failureOf(hostService(service, store));
    expect(await sql("select name from _ifmatch_meta")).toEqual([{ name: "format" }]);
    await sql(unblock);
    await expectToComplete(database);
  });

  it('completes after the output of "ifmatch sql" has stopped halfway, outside a transaction', async () => {
    const script = (d.name === "sqlite" ? sqliteMigration : postgresMigration)(
      compileService(service),
      undefined,
      false,
    );
    // Every fourth statement, counting back from the last but one.
    for (let last = script.length - 2; last >= 0; last -= 4) {
      const database = await ofFormat1();
      await database.sql(`${script.slice(0, last + 1).join(";\n")}; select 1`);
      await expectToComplete(database).catch((error) =>
        expect.soft(`${error.message}\nafter: ${script[last].slice(0, 120)}`).toBe(""),
      );
      await cleanUp();
    }
  });
});
