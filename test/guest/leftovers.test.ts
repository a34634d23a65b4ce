import { describe, expect, it } from "vitest";
import { serve } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import {
  hostOn,
  openService,
  statementsIn,
  storedByIfmatch,
  syncedClient,
  VERSION,
  versionedTable,
} from "./existing.js";

const SCRIPT = ["notes", "tags"]
  .map((name) => `create table ${name} (id integer primary key, body text, ${VERSION});`)
  .join("\n");

const tablesOn = (d) => ({
  notes: versionedTable(d, "notes", { body: d.text() }),
  tags: versionedTable(d, "tags", { body: d.text() }),
});

describe.each(dialects)("a service that was renamed, on $name", (d) => {
  const [before, after] = ["former", "latter"].map((name) => openService(tablesOn(d), name).sync());

  it("warns with the statements that remove the old one, and they leave the new one whole", async () => {
    const database = await hostOn(d, SCRIPT, before);
    await database.close();
    const renamed = await serve(after, database.store);
    const warnings = renamed.warnings.filter((warning) => warning.includes("former"));
    expect(warnings).toHaveLength(1);
    await database.sql(statementsIn(warnings[0]));
    await renamed.close();

    const app = await serve(after, database.connect().store, { host: { install: false } });
    expect(app.warnings.filter((warning) => warning.includes("former"))).toEqual([]);
    const client = await syncedClient(app);
    await database.sql("insert into notes (id) values (987654321)");
    await client.sync();
    const [row] = client.notes.list();
    await app.host.prune({ before: new Date() });
    expect(await storedByIfmatch(d, database)).not.toContain("987654321");

    await database.sql("update notes set body = 'plain'");
    await client.sync();
    expect(client.notes.get(row.id).version).toBeGreaterThan(row.version);
  });
});

it("tells a SQLite host that may not install how to remove the triggers of a set that is gone", async () => {
  const { notes, tags } = tablesOn(sqlite);
  const app = await hostOn(sqlite, SCRIPT, openService({ notes, tags }).sync());
  await app.close();
  const { warnings } = await serve(openService({ notes }).sync(), app.connect().store, { host: { install: false } });
  await app.sql(statementsIn(warnings.find((warning) => warning.includes("does not need"))));
  expect(await app.sql("select name from sqlite_master where type = 'trigger' and tbl_name = 'tags'")).toEqual([]);
});
