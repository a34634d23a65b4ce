import { expect, it } from "vitest";
import { check, insert, refusal, save } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { sqlite as d } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";
import { hostOn, openService, syncedClient, VERSION, versionedTable } from "./existing.js";

it.each(["table", "view"])("neither saves nor pulls on SQLite while a temporary %s hides a table", async (kind) => {
  needsUsualDriver(d);
  const script = `create table notes (id integer primary key, ${VERSION}); insert into notes (id) values (1);`;
  const app = await hostOn(d, script, openService({ notes: versionedTable(d, "notes", {}) }).sync());
  const client = await syncedClient(app);
  app.db.$client.exec(`create temp ${kind} Notes as select * from main.notes`);
  await refusal(app.trpc, insert("notes", { id: 2 }));
  await refusal(app.trpc, check("notes", { id: 1, version: 1 }));
  await failureOf(client.sync());
  expect(app.errors.map(({ error }) => error.message)).toEqual(Array(3).fill(expect.stringContaining('temp."notes"')));
  app.db.$client.exec(`drop ${kind} temp.notes`);
  await save(app.trpc, insert("notes", { id: 2 }));
});
