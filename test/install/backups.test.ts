import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeEach, expect, it } from "vitest";
import { openService, VERSION, versionedTable } from "../guest/existing.js";
import { ownedDatabase } from "../guest/postgres-sessions.js";
import { conflictsOf } from "../server/changes.js";
import { serve } from "../support/app.js";
import { scratchFolder } from "../support/cleanup.js";
import { postgres } from "../support/dialects.js";
import { needsPostgresPrograms } from "../support/needs.js";
import { postgresBinaries, programIn } from "../support/postgres-binaries.js";

beforeEach(needsPostgresPrograms);

const run = async (name, ...args) => promisify(execFile)(programIn(await postgresBinaries(), name), args);
const service = openService({ notes: versionedTable(postgres, "notes", { body: postgres.text() }) });
const SCRIPT = `create table notes (id integer primary key, body text, ${VERSION}); insert into notes (id) values (1)`;

it("remembers a deleted row's version through a dump that leaves our schema out", async () => {
  const { owner } = await ownedDatabase();
  await owner.sql(SCRIPT);
  const app = await serve(service, owner.store);
  const client = await app.client();
  await client.notes.load();
  client.notes.update(client.notes.get(1), { body: "of the old row" });
  await app.close();
  await owner.sql("delete from notes");

  const file = join(scratchFolder(), "dump");
  await run("pg_dump", "-n", "public", "-Fc", "-f", file, owner.address);
  const restored = (await ownedDatabase()).owner;
  await restored.sql("drop schema public").catch(() => {});
  await run("pg_restore", "--no-owner", "--no-acl", "-d", restored.address, file);
  await restored.sql("insert into notes (id, body) values (1, 'new row')");
  const { warnings } = await serve(service, restored.store, { port: app.port });
  expect(await conflictsOf(client)).toEqual(["update-update"]);
  expect(warnings).toEqual([expect.stringContaining("Add -n _ifmatch_public to the dump")]);
});

it("names a backup role that can no longer dump, with grants that let it, for good", async () => {
  const { owner, login } = await ownedDatabase();
  await owner.sql(`alter default privileges in schema public grant select on tables to ${login.role}; ${SCRIPT}`);
  const dump = () => run("pg_dump", login.address);
  await dump();
  const { warnings } = await serve(service.sync(), owner.store);
  await expect(dump()).rejects.toThrow("permission denied");
  expect(warnings).toEqual([expect.stringMatching(`^${login.role} .* pg_dump`)]);

  await owner.sql(warnings[0].split("run:")[1]);
  expect((await serve(service.sync(), owner.store)).warnings).toEqual([]);
  expect((await dump()).stdout).toContain("COPY public._ifmatch_receipts");
});
