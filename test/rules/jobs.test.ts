import { TRPCError } from "@trpc/server";
import { eq, sql } from "drizzle-orm";
import { IfmatchError, SubmitConflictError } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { column, insert, update } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { billing, MISMATCH, matchesLines, told } from "./billing.js";

const paths = dialects.flatMap((d) => ["plan", "careful"].map((path) => ({ d, path })));

describe.each(dialects)("host.submit on $name", (d) => {
  const { tables, withRules, start } = billing(d);
  const robot = { user: { id: "robot", team: "red" } };

  it("saves under every rule, as the user in its context", async () => {
    const calls = [];
    const note = (name) => (event) => void calls.push([name, event.ctx.user?.id]);
    const service = withRules({
      invoices: {
        scope: () => eq(tables.invoices.team, "red"),
        invariant: matchesLines,
        afterCommit: note("afterCommit"),
      },
      customers: { authorize: ({ op }) => op === "read" },
    })
      .onTransaction(note("onTransaction"))
      .intercept({ uploadRequest: ({ requestHeaders }) => void calls.push([...requestHeaders]) });
    const app = await start(service, { host: { limits: { maxChanges: 2 } } });
    const invoice = await app.load("invoices", 1);
    const submit = (...changes) => app.host.submit(robot, { changes });

    calls.length = 0;
    const { saved } = await submit(update("invoices", invoice, { note: "Paid" }));
    expect(saved).toEqual([{ set: "invoices", key: { id: 1 }, row: await app.load("invoices", 1) }]);
    expect(calls).toEqual(expect.arrayContaining([[], ["onTransaction", "robot"], ["afterCommit", "robot"]]));

    const broken = await failureOf(submit(insert("invoices", { total: 1 })));
    expect([broken instanceof IfmatchError, told(broken)]).toEqual([true, [[0, "total", MISMATCH]]]);
    expect((await failureOf(submit(insert("invoices", { team: "blue" })))).code).toBe("FORBIDDEN");
    expect((await failureOf(submit(insert("customers", {})))).code).toBe("FORBIDDEN");
    expect((await failureOf(submit(insert("nothing", {})))).code).toBe("BAD_REQUEST");
    expect((await failureOf(submit(...Array(3).fill(insert("invoices", {}))))).limit.option).toBe("maxChanges");

    const stale = await failureOf(submit(update("invoices", invoice, { note: "Late" })));
    expect(stale).toBeInstanceOf(SubmitConflictError);
    expect(stale).toMatchObject({ code: "CONFLICT", conflicts: [{ kind: "update-update", store: saved[0].row }] });
    expect([app.errors, app.warnings.filter((warning) => warning.includes("headers"))]).toEqual([[], []]);
  });

  it("keeps each user's receipts apart, and reaches live clients", async () => {
    const app = await start(
      withRules()
        .identity(({ ctx }) => ({ id: ctx.user?.id ?? "guest" }))
        .sync(),
    );
    const client = await app.client();
    await client.sync();
    client.startSync();
    await expect.poll(() => client.status.isLive).toBe(true);
    const changeset = { id: "import-1", changes: [insert("invoices", { note: "Imported" })] };
    const first = await app.host.submit(robot, changeset);
    expect(await app.host.submit(robot, changeset)).toEqual(first);
    await app.host.submit({ user: { id: "other" } }, changeset);
    await expect.poll(() => client.invoices.list({ where: { note: "Imported" } }).length).toBe(2);
    expect((await failureOf(app.host.submit(robot, { ...changeset, changes: [] }))).message).toMatch(/used for other/);
  });

  it("keeps the cause of a fault, and the code of a rule's own refusal", async () => {
    const fault = new RangeError("The ledger is down.");
    const onInsert = ({ values }) => {
      throw values.note ? new TRPCError({ code: "FORBIDDEN", message: "Closed." }) : fault;
    };
    const { host } = await start(withRules({ invoices: { onInsert } }));
    const failure = await failureOf(host.submit(robot, { changes: [insert("invoices", {})] }));
    expect([failure.code, failure.cause]).toEqual(["INTERNAL_SERVER_ERROR", fault]);
    const refused = await failureOf(host.submit(robot, { changes: [insert("invoices", { note: "x" })] }));
    expect(refused).toMatchObject({ name: "IfmatchError", code: "FORBIDDEN", message: "Closed." });
    for (const options of [{ along: () => {} }, { alongside: 1 }, () => {}])
      expect((await failureOf(host.submit(robot, { changes: [] }, options))).message).toMatch(/alongside/);
  });

  it("carries JSON that superjson would refuse", async () => {
    const { host } = await start(withRules());
    const extra = { constructor: "Ferrari" };
    const { saved } = await host.submit(robot, { id: "a", changes: [insert("invoices", { extra })] });
    expect(saved[0].row.extra).toEqual(extra);
  });
});

describe.each(paths)("alongside on $d.name, on the $path path", ({ d, path }) => {
  const { tables, withRules, start } = billing(d);
  const service = withRules({ invoices: { invariant: matchesLines } });
  const events = (app) => column(app, "select event from outbox order by event");
  const announcing = (event, runs = []) => ({
    alongside({ tx, defer }) {
      runs.push(event);
      defer(tx.insert(tables.outbox).values({ event }));
    },
  });

  it("commits with its changeset, once for an id, and not with a refusal or a conflict", async () => {
    const app = await start(service, { path });
    const [runs, customer] = [[], await app.load("customers", 1)];
    const changes = [update("customers", customer, { team: "green" })];
    for (const _ of [1, 2]) await app.host.submit({}, { id: "one", changes }, announcing("saved", runs));
    expect(runs).toEqual(["saved"]);

    expect((await failureOf(app.host.submit({}, { id: "two", changes }, announcing("stale", runs)))).code).toBe(
      "CONFLICT",
    );
    const broken = { changes: [insert("invoices", { total: 1 })] };
    expect(told(await failureOf(app.host.submit({}, broken, announcing("broken"))))).toEqual([[0, "total", MISMATCH]]);
    expect(await events(app)).toEqual(["saved"]);
  });

  it("runs for an empty changeset, once for an id", async () => {
    const app = await start(service, { path });
    const runs = [];
    for (const id of ["a", "a", undefined]) await app.host.submit({}, { id, changes: [] }, announcing(id ?? "b", runs));
    expect([runs, await events(app)]).toEqual([
      ["a", "b"],
      ["a", "b"],
    ]);
  });

  it("undoes the changeset if it fails, and leaves the id free", async () => {
    const app = await start(service, { path, sql: "insert into outbox values ('taken');" });
    const changeset = { id: "one", changes: [insert("customers", { team: "new" })] };
    const fault = new Error("No.");
    const alongside = () => {
      throw fault;
    };
    expect((await failureOf(app.host.submit({}, changeset, { alongside }))).cause).toBe(fault);
    expect(await failureOf(app.host.submit({}, changeset, announcing("taken")))).toMatchObject({
      code: "UNPROCESSABLE_CONTENT",
      issues: [{ change: null, message: "Another row already has this value." }],
    });
    expect(await column(app, "select id from customers where team = 'new'")).toEqual([]);
    await app.host.submit({}, changeset, announcing("free"));
    expect(await events(app)).toEqual(["free", "taken"]);
  });

  it("comes after the changeset's writes, and has its side effects told", async () => {
    const app = await start(service, { path });
    const { customers } = tables;
    const copy = { team: sql`(select team from customers where id = 1)` };
    const alongside = ({ tx, defer }) => d.run(tx.update(customers).set(copy).where(eq(customers.id, 2)), defer);
    const changes = [update("customers", await app.load("customers", 1), { team: "green" })];
    const { effects, stale } = await app.host.submit({}, { id: "one", changes }, { alongside });
    expect([...effects.map(({ set }) => set), ...stale]).toEqual(["customers"]);
    expect(await column(app, "select team from customers")).toEqual(["green", "green"]);
  });
});

describe.each(dialects)("a job on $name", (d) => {
  const { tables, withRules, start } = billing(d);

  it("saves its input as that was at the call", async () => {
    const app = await start(withRules({}));
    const values = {};
    const saveNote = (note) => app.host.submit({}, { changes: [insert("invoices", Object.assign(values, { note }))] });
    await Promise.all([saveNote("a"), saveNote("b")]);
    expect(await column(app, "select note from invoices where note is not null order by 1")).toEqual(["a", "b"]);
  });

  it("is not told of an invariant that its statements alongside would mend", async () => {
    const app = await start(withRules({ invoices: { invariant: matchesLines } }));
    const changes = [update("invoices", await app.load("invoices", 2), { total: 6, number: "A" })];
    const alongside = ({ tx, defer }) => defer(tx.insert(tables.lines).values({ id: 50, invoice: 2, amount: 1 }));
    const error = await failureOf(app.host.submit({}, { changes }, { alongside }));
    expect(error.issues.map(({ field }) => field)).toEqual(["number"]);
  });
});
