import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as postgresTables from "../../examples/helpdesk/src/db/postgres-tables.js";
import * as sqliteTables from "../../examples/helpdesk/src/db/sqlite-tables.js";
import { createHelpdeskClient } from "../../examples/helpdesk/src/helpdesk.gen.js";
import { failureOf } from "../support/app.js";
import { onCleanup, ROOT, scratchFolder } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { serverUrl } from "../support/needs.js";
import { runExample } from "./run.js";

const newFile = () => ({ HELPDESK_FILE: join(scratchFolder(), "helpdesk.sqlite") });

async function newDatabase() {
  const name = `helpdesk_test_${randomBytes(6).toString("hex")}`;
  const server = connect(serverUrl());
  await server.sql(`create database ${name}`);
  onCleanup(() => server.sql(`drop database ${name}`).finally(server.close));
  return { DATABASE_URL: Object.assign(new URL(serverUrl()), { pathname: name }).href };
}

async function start(env) {
  const { output, stop } = runExample("start.ts", { ...env, PORT: "0" });
  await expect.poll(output, { timeout: 60_000 }).toContain("Ctrl+C");
  const [origin] = output().match(/http:\/\/127\.0\.0\.1:\d+/);
  const signIn = async (agent) => {
    const desk = await createHelpdeskClient({ url: `${origin}/trpc`, headers: { "x-agent": agent } });
    onCleanup(desk.close);
    await desk.sync();
    return desk;
  };
  return { origin, signIn, stop };
}

describe.each([
  ["SQLite", newFile],
  ["PostgreSQL", newDatabase],
])("the help desk's server on %s", (_, database) => {
  it("seeds once, stops cleanly under a live client, and keeps what was saved", async () => {
    const env = await database();
    const first = await start(env);
    const desk = await first.signIn("a");
    const customer = desk.customers.add({ name: "Sample Shop", email: "shop@example.com" });
    desk.tickets.add({ customerId: customer.id, title: "Kept" });
    await desk.submit();
    desk.startSync();
    await expect.poll(() => desk.status.isLive, { timeout: 20_000 }).toBe(true);
    expect(await first.stop()).toEqual({ code: 0, output: expect.stringMatching(/Ctrl\+C\s*$/) });

    const again = await (await start(env)).signIn("b");
    expect(again.tickets.list()).toHaveLength(25);
    expect(again.tickets.get(28)).toMatchObject({ title: "Kept", customerId: 7, teamId: 1 });
  });

  it("enforces its rules, through tRPC and through plain HTTP", async () => {
    const { origin, signIn } = await start(await database());
    const [a, billing] = [await signIn("a"), await signIn("billing")];
    const refusal = async () => {
      const { code, message } = await failureOf(a.submit());
      a.rejectChanges();
      return `${code} ${message}`;
    };
    expect(billing.tickets.list().map(({ id }) => id)).toEqual([25, 26, 27]);
    expect([billing.comments.list(), billing.steps.list()]).toEqual([[], []]);
    a.tickets.remove(a.tickets.get(1));
    expect(await refusal()).toMatch(/^FORBIDDEN/);
    a.tickets.update(a.tickets.get(1), { assignee: "billing" });
    expect(await refusal()).toMatch(/agent of this team/);
    a.comments.add({ ticketId: 1, body: "0000-0000-0000-0000" });
    expect(await refusal()).toMatch(/card number/);

    const lead = await signIn("lead");
    lead.tickets.remove(lead.tickets.get(4));
    await lead.submit();
    a.tickets.update(a.tickets.get(4), { title: "Undeleted" });
    const [deleted] = (await failureOf(a.submit())).conflicts;
    expect(deleted).toMatchObject({ canRestore: false, options: ["StoreWins"] });
    a.rejectChanges();

    a.tickets.update(a.tickets.get(1), { status: "closed" });
    a.tickets.actions.escalate(a.tickets.get(3), { reason: "Outage" });
    await a.submit();
    expect([a.tickets.get(1).closedAt, a.tickets.get(3).priority]).toEqual([expect.any(Date), 3]);
    expect((await a.tickets.queries.overdue({ days: 3 })).rows).toHaveLength(13);
    expect(await billing.invoke.workload()).toEqual([{ assignee: "billing", tickets: 2 }]);

    const url = `${origin}/api/tickets/2`;
    expect((await fetch(url)).status).toBe(401);
    const read = await fetch(url, { headers: { "x-agent": "a" } });
    expect(await read.json()).not.toHaveProperty("internalNote");
    const headers = { "x-agent": "a", "content-type": "application/json", "if-match": read.headers.get("etag") };
    const patch = async (title) =>
      (await fetch(url, { method: "PATCH", headers, body: JSON.stringify({ title }) })).status;
    expect([await patch("First"), await patch("Second")]).toEqual([200, 412]);
    expect((await fetch(`${origin}/assets/..%2f..%2fpackage.json`)).status).toBe(404);
  });
});

describe("starting the help desk", () => {
  it("says that its port is taken, and how to choose another", async () => {
    const holder = createServer().listen(0, "127.0.0.1");
    await once(holder, "listening");
    onCleanup(() => holder.close());
    const PORT = String(holder.address().port);
    const { code, output } = await runExample("start.ts", { ...newFile(), PORT }).ended;
    expect([code, output]).toEqual([1, expect.stringMatching(`^Port ${PORT} is in use.*set PORT`)]);
  });

  it("refuses a port that is not a number", async () => {
    const { code, output } = await runExample("start.ts", { ...newFile(), PORT: "eighty" }).ended;
    expect([code, output]).toEqual([1, expect.stringMatching(/^PORT must be a number/)]);
  });
});

it("has a migration for every change to the example's tables", async () => {
  const kit = createRequire(import.meta.url)("drizzle-kit/api");
  const latest = (name) => {
    const folder = join(ROOT, "examples/helpdesk/migrations", name, "drizzle/meta");
    const file = readdirSync(folder)
      .sort()
      .findLast((each) => each.endsWith("_snapshot.json"));
    return JSON.parse(readFileSync(join(folder, file), "utf8"));
  };
  expect(
    await kit.generateSQLiteMigration(latest("sqlite"), await kit.generateSQLiteDrizzleJson(sqliteTables)),
  ).toEqual([]);
  expect(await kit.generateMigration(latest("postgres"), kit.generateDrizzleJson(postgresTables))).toEqual([]);
});
