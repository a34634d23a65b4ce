import "fake-indexeddb/auto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { indexedDbStorage } from "ifmatch/client/indexeddb";
import { sqliteStorage } from "ifmatch/client/sqlite";
import { compileService, postgresMigration } from "../../dist/server/internal.js";
import { failureOf, startApp } from "../support/app.js";
import { cleanUp } from "../support/cleanup.js";
import { ddlOf } from "../support/database.js";
import { postgres, sqlite } from "../support/dialects.js";
import { clientSource } from "../support/generated.js";
import { Network } from "../support/network.js";
import { providePostgres } from "../support/provide-postgres.js";
import { dump } from "./indexeddb-dump.js";
import { converse, leaveUnfinished, pad, queueChain, SEED, USER } from "./story.js";

// Writes the fixtures of a new format: pnpm tsx test/formats/write.ts test/formats/v3. It never touches an existing folder.

const folder = process.argv[2];
mkdirSync(folder);
const write = (name, text) => writeFileSync(join(folder, name), text);
const stopPostgres = await providePostgres();

async function start(d, storage) {
  const { tables, service } = pad(d);
  const [app, network] = [await startApp(d, tables, service, { seed: SEED }), new Network()];
  return {
    tables,
    service,
    sql: app.sql,
    network,
    client: await app.client({ user: USER, fetch: network.fetch, storage }),
  };
}

const first = await start(sqlite, sqliteStorage(join(folder, "client.sqlite")));
await leaveUnfinished(first.client, first.network, first.sql);
await first.sql("vacuum into ?", join(folder, "server.sqlite"));
write("pad.gen.ts", clientSource(first.service));

const storage = indexedDbStorage("pad");
const second = await start(postgres, storage);
await leaveUnfinished(second.client, second.network, second.sql);
write("indexeddb.json", JSON.stringify(await dump(storage.name), null, 1));
const script = [
  await ddlOf(postgres, second.tables),
  ...postgresMigration(compileService(second.service), undefined, false),
];
for (const table of ["notes", "steps", "_ifmatch_receipts"]) {
  const [{ rows }] = await second.sql(`select quote_literal(json_agg(t)) as rows from ${table} t`);
  script.push(`insert into ${table} select * from json_populate_recordset(null::${table}, ${rows})`);
}
write("server-postgres.sql", `${script.join(";\n")};\n`);

const third = await start(sqlite);
await converse(third.client, third.sql);
write("wire.json", JSON.stringify(third.network.log, null, 1));

// A device whose batch was applied, and which never heard so.
const fourth = await start(sqlite, sqliteStorage(join(folder, "batch-client.sqlite")));
await fourth.client.sync();
await queueChain(fourth.client);
fourth.network.dropReply("submit");
await failureOf(fourth.client.submit());
await fourth.client.close();
await fourth.sql("vacuum into ?", join(folder, "batch-server.sqlite"));
write("batch-wire.json", JSON.stringify(fourth.network.log.at(-1), null, 1));

await cleanUp();
await stopPostgres?.();
