import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { metrics, SpanStatusCode, trace } from "@opentelemetry/api";
import { describe, expect, it } from "vitest";
import { filesOf } from "../docs/blocks.js";
import { session } from "../guest/postgres-sessions.js";
import { insert, save } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { Network } from "../support/network.js";
import { project } from "../support/project.js";
import { ANN, edit, startBooks } from "./books.js";
import { startSdk } from "./sdk.js";

const outcomes = (spans) => spans.map(({ attributes }) => attributes["ifmatch.outcome"]);

describe.each(dialects)("telemetry on $name", (d) => {
  async function start(options = {}) {
    const sdk = startSdk();
    return { sdk, app: await startBooks(d, { ...options, host: { telemetry: sdk.telemetry, ...options.host } }) };
  }

  it("has a span for a save, with the statements that Drizzle's logger was shown", async () => {
    const logged = [];
    const { sdk, app } = await start({ drizzle: { logger: { logQuery: (text) => logged.push(text) } } });
    const client = await app.open();
    edit(client, 1, { amount: 6 });
    client.notes.add({ body: "Hello" });
    logged.length = 0;
    const { id } = await client.submit();
    expect(logged.length).toBeGreaterThan(1);
    expect(sdk.spans("ifmatch.save").map(({ attributes }) => attributes)).toEqual([
      {
        "ifmatch.service": "books",
        "ifmatch.operation": "save",
        "ifmatch.outcome": "applied",
        "ifmatch.sets": ["entries", "notes"],
        "ifmatch.changeset.id": id,
        "ifmatch.changes": 2,
        "ifmatch.statements": logged.length,
      },
    ]);
  });

  it("has spans for loads, aggregates and pulls, by either kind of client", async () => {
    const { sdk, app } = await start();
    const client = await app.open();
    await app.plain(ANN).entries.load.query({ take: 1 });
    await client.entries.aggregate({ count: true });
    await client.sync();
    await client.sync();
    const summaries = sdk
      .spans()
      .map(({ name, attributes: each }) => [name, each["ifmatch.outcome"], each["ifmatch.rows"]]);
    expect(summaries).toEqual([
      ["ifmatch.load", "ok", 2],
      ["ifmatch.load", "ok", 1],
      ["ifmatch.aggregate", "ok", 1],
      ["ifmatch.pull", "reset", 2],
      ["ifmatch.pull", "ok", 0],
    ]);
  });

  it("tells outcomes apart, counts conflicts and replays, and carries no value", async () => {
    const SECRET = "Zebra";
    const validate = ({ row }) => (row.amount < 0 ? `${SECRET} is refused.` : undefined);
    const onUpdate = ({ values }) => {
      if (values.amount === 13) throw new Error(`${SECRET} has failed.`);
    };
    const { sdk, app } = await start({ rules: { validate, onUpdate } });
    const network = new Network();
    const client = await app.open({ fetch: network.fetch });
    const attempt = async (values) => {
      edit(client, 1, { memo: SECRET, ...values });
      await failureOf(client.submit());
      client.rejectChanges();
    };
    await attempt({ amount: -1 });
    await attempt({ amount: 13 });
    await app.sql("update entries set amount = 7 where id = 1");
    await attempt({ amount: 8 });
    network.dropReply("submit");
    edit(client, 2, { memo: SECRET });
    await client.submit().catch(() => client.submit());

    const saves = sdk.spans("ifmatch.save");
    expect(outcomes(saves)).toEqual(["refused", "failed", "conflict", "applied", "replayed"]);
    expect(outcomes(saves.filter(({ status }) => status.code === SpanStatusCode.ERROR))).toEqual(["failed"]);
    expect(await sdk.points("ifmatch.conflicts", "ifmatch.set", "ifmatch.conflict.kind")).toEqual([
      ["entries", "update-update", 1],
    ]);
    expect(await sdk.points("ifmatch.conflicts.fields", "ifmatch.field")).toEqual([
      ["memo", 1],
      ["amount", 1],
    ]);
    expect(await sdk.points("ifmatch.receipts.replayed")).toEqual([[1]]);
    const durations = await sdk.points("ifmatch.operation.duration", "ifmatch.operation", "error.type");
    expect(durations).toContainEqual(["save", "CONFLICT", expect.objectContaining({ count: 1 })]);
    const told = sdk.spans().map(({ attributes, status, events }) => [attributes, status, events]);
    expect(JSON.stringify([told, await sdk.allMetrics()])).not.toMatch(/Zebra|"ann"/);
  });

  it("has a span for each changeset of a batch, and counts a follower's conflict once", async () => {
    const { sdk, app } = await start();
    const network = new Network();
    const client = await app.open({ fetch: network.fetch });
    await app.sql("update entries set amount = 7 where id = 2");
    network.isOffline = true;
    for (const id of [1, 2]) {
      edit(client, id, { amount: 9 });
      await client.enqueue();
    }
    network.isOffline = false;
    await failureOf(client.submit());
    expect(outcomes(sdk.spans("ifmatch.save"))).toEqual(["applied", "conflict", "conflict"]);
    expect(await sdk.points("ifmatch.conflicts")).toEqual([[1]]);
  });

  it("is the parent of a handler's spans, and the child of a job's", async () => {
    const onInsert = () => void sdk.telemetry.tracer.startSpan("handler").end();
    const { sdk, app } = await start({ rules: { onInsert } });
    await sdk.telemetry.tracer.startActiveSpan("job", async (span) => {
      await app.host.submit({ user: ANN }, { changes: [insert("entries", {})] });
      span.end();
    });
    const [handler, saved, job] = ["handler", "ifmatch.save", "job"].map((name) => sdk.spans(name)[0]);
    expect([handler, saved].map((span) => span.parentSpanContext.spanId)).toEqual(
      [saved, job].map((span) => span.spanContext().spanId),
    );
  });

  it("counts open streams, and has a lag only while there are any", async () => {
    const { sdk, app } = await start();
    expect(await sdk.points("ifmatch.log.lag")).toEqual([]);
    const client = await app.open();
    client.startSync();
    await expect.poll(() => sdk.points("ifmatch.streams.open")).toEqual([[1]]);
    expect(await sdk.points("ifmatch.log.lag", "ifmatch.service")).toEqual([["books", expect.any(Number)]]);
    client.stopSync();
    await expect.poll(() => sdk.points("ifmatch.streams.open")).toEqual([[0]]);
  });
});

it("has a lag that grows while the log cannot be read", async () => {
  needsServer();
  const sdk = startSdk();
  const app = await startBooks(postgres, { host: { telemetry: sdk.telemetry, logPollMs: 10 } });
  const lag = async () => (await sdk.points("ifmatch.log.lag"))[0]?.[0];
  const [client, other] = [await app.open(), await session(app)];
  client.startSync();
  await expect.poll(() => client.status.isLive).toBe(true);
  await other("begin; lock table _ifmatch_log_books");
  await expect.poll(lag).toBeGreaterThan(0.5);
  await other("rollback");
  await expect.poll(lag).toBeLessThan(0.5);
});

it.each(["tracer", "meter"])("works with only a %s", async (part) => {
  const sdk = startSdk();
  const app = await startBooks(sqlite, { host: { telemetry: { [part]: sdk.telemetry[part] } } });
  await save(app.plain(ANN), insert("notes", {}));
  const counts = [sdk.spans().length, (await sdk.points("ifmatch.operation.duration")).length];
  expect(counts).toEqual(part === "tracer" ? [1, 0] : [0, 1]);
});

it("refuses a provider in a tracer's place", async () => {
  const telemetry = { tracer: startSdk().tracers };
  await expect(startBooks(sqlite, { host: { telemetry } })).rejects.toThrow(/telemetry.tracer must be a tracer/);
});

it("has a page whose samples compile with OpenTelemetry's own types, and do what it says", async () => {
  const { folder, typeErrors } = project(filesOf("docs/monitoring.md"));
  symlinkSync(new URL("./node_modules", import.meta.url), join(folder, "node_modules"));
  expect(await typeErrors()).toBe("");
  const sdk = startSdk();
  trace.setGlobalTracerProvider(sdk.tracers);
  metrics.setGlobalMeterProvider(sdk.meters);
  const { entries } = await import(join(folder, "service.ts"));
  const database = await createDatabase(sqlite, { entries });
  await database.sql(
    "create trigger closed before insert on entries begin select raise(abort, 'The period is closed'); end",
  );
  const host = (await import(join(folder, "host.ts"))).hostLedger(database.db);
  onCleanup(async () => {
    await host.close();
    trace.disable();
    metrics.disable();
  });
  const error = await failureOf(host.submit({}, { changes: [insert("entries", { amount: 1 })] }));
  expect([error.message, outcomes(sdk.spans())]).toEqual(["entries: The period is closed", ["refused"]]);
});
