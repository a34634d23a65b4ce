import { eq, ne, sql } from "drizzle-orm";
import { numeric, uuid } from "drizzle-orm/pg-core";
import { createHost, defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import {
  check,
  column,
  insert,
  range,
  refusal,
  remove,
  rowsOf,
  save,
  update,
  VERSIONED,
  WRITABLE,
} from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { createDatabase } from "../support/database.js";
import { dialects } from "../support/dialects.js";
import { driver } from "../support/drivers.js";
import { needsServer } from "../support/needs.js";
import { until } from "../support/until.js";
import { billing, MISMATCH, matchesLines, sumOf, told, under } from "./billing.js";

const onlyBatches = !!driver?.onlyBatches;
const LOCK_WAITS = "select 1 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
const paths = dialects.flatMap((d) => ["plan", "careful"].map((path) => ({ d, path })));

describe.each(paths)("an invariant on $d.name, on the $path path", ({ d, path }) => {
  const { tables, withRules, start: startOn } = billing(d);
  const start = (service, options) => startOn(service, { path, ...options });
  const balanced = withRules({ invoices: { invariant: matchesLines } });

  it("refuses a document that does not add up, by whichever row it is written", async () => {
    const app = await start(balanced);
    const [invoice, line] = [await app.load("invoices", 1), await app.load("lines", 1)];
    const added = insert("lines", { invoice: 1, amount: 4 }, under(invoice));
    const broken = [
      update("invoices", invoice, { total: 1 }),
      update("lines", line, { amount: 1 }),
      remove("lines", line),
      added,
    ];
    for (const change of broken) {
      expect(await refusal(app.trpc, change)).toMatchObject({
        code: "UNPROCESSABLE_CONTENT",
        issues: [{ change: 0, set: "invoices", field: "total", message: MISMATCH }],
      });
    }
    expect(await app.load("invoices", 1)).toEqual(invoice);
    expect(await column(app, "select amount from lines where deleted is null order by id")).toEqual([10, 20, 5, 7]);

    await save(app.trpc, added, remove("lines", line), update("invoices", invoice, { total: 24 }));
    expect((await app.load("invoices", 1)).total).toBe(24);
    if (onlyBatches) expect(app.plans.committed).toBe(path === "plan" ? 1 : 0);
  });

  it("judges new documents, each by its own lines", async () => {
    const app = await start(balanced);
    const document = (ref, total, amounts) => [
      insert("invoices", { total }, { ref }),
      ...amounts.map((amount) => insert("lines", { invoice: { $ref: ref }, amount })),
    ];
    expect(told(await refusal(app.trpc, ...document("a", 3, [1, 2]), ...document("b", 3, [4])))).toEqual([
      [3, "total", MISMATCH],
    ]);
    await save(app.trpc, ...document("a", 3, [1, 2]), ...document("b", 4, [4]), ...document("c", 0, []));
    expect(await rowsOf(app.trpc, "invoices")).toHaveLength(6);
  });

  it("runs once for each row above a write, with whole rows and all living children, whatever the scope", async () => {
    const seen = [];
    const amounts = (rows) => rows.map(({ amount }) => amount);
    const app = await start(
      withRules({
        invoices: {
          invariant: ({ row, children }) =>
            void seen.push([row.id, row.secret, children.lines.map((line) => [line.amount, amounts(line.taxes)])]),
        },
        lines: {
          scope: () => ne(tables.lines.kind, "hidden"),
          invariant: ({ row, children }) => void seen.push([row.amount, amounts(children.taxes)]),
        },
      }),
      { sql: "insert into lines (id, invoice, amount, kind) values (5, 1, 50, 'hidden'), (6, 1, 60, 'open');" },
    );
    await save(app.trpc, remove("lines", await app.load("lines", 6)));
    seen.length = 0;
    const [line, tax, other] = [await app.load("lines", 1), await app.load("taxes", 1), await app.load("invoices", 2)];
    await save(
      app.trpc,
      update("taxes", tax, { amount: 8 }),
      insert("taxes", { line: 1, amount: 9 }, under(line)),
      check("invoices", other),
    );
    const document = [
      [10, [8, 9]],
      [20, [2]],
      [50, []],
    ];
    expect(seen).toEqual([
      [10, [8, 9]],
      [1, "kept", document],
    ]);
  });

  it("sees what handlers and actions have set", async () => {
    const app = await start(
      withRules({
        invoices: { invariant: matchesLines },
        lines: { onUpdate: ({ values }) => ({ amount: values.amount * 2 }) },
      }).action("invoices", "add", z.number(), ({ row, input }) => ({ total: row.total + input })),
    );
    const [invoice, line] = [await app.load("invoices", 2), await app.load("lines", 3)];
    const add = (input) => update("invoices", invoice, {}, { actions: [{ name: "add", input }] });
    expect(told(await refusal(app.trpc, add(1)))).toEqual([[0, "total", MISMATCH]]);
    expect(told(await refusal(app.trpc, update("lines", line, { amount: 6 }), add(1)))).toEqual([
      [1, "total", MISMATCH],
    ]);
    await save(app.trpc, update("lines", line, { amount: 6 }), add(7));
  });

  it("does not judge a document that is deleted, and judges one that is restored with its lines", async () => {
    const app = await start(balanced);
    await app.sql("update lines set amount = 11 where id = 1");
    await save(app.trpc, remove("invoices", await app.load("invoices", 1)));
    expect(told(await refusal(app.trpc, insert("invoices", { id: 1, total: 30 })))).toEqual([[0, "total", MISMATCH]]);
    await save(app.trpc, insert("invoices", { id: 1, total: 31 }));
    expect(await rowsOf(app.trpc, "lines", { where: { invoice: 1 } })).toHaveLength(2);
  });

  it("judges what onConflict has merged, and reports a conflict before it judges", async () => {
    const onConflict = ({ values }) => (values.note ? undefined : "ClientWins");
    const app = await start(withRules({ invoices: { invariant: matchesLines, onConflict } }));
    const [stale, line] = [await app.load("invoices", 2), await app.load("lines", 3)];
    await save(app.trpc, update("lines", line, { amount: 6 }), update("invoices", stale, { total: 6 }));
    expect(told(await refusal(app.trpc, update("invoices", stale, { total: 5 })))).toEqual([[0, "total", MISMATCH]]);
    expect((await refusal(app.trpc, update("invoices", stale, { total: 5, note: "x" }))).code).toBe("CONFLICT");
  });

  it("shows on the entry of the row that was edited, and lets the next edit of the document mend it", async () => {
    const client = await (await start(balanced)).client();
    await client.invoices.load({ include: ["lines"] });
    const line = client.lines.update(client.lines.get(1), { amount: 11 });
    expect((await failureOf(client.submit())).message).toBe(`invoices.total: ${MISMATCH}`);
    expect(client.lines.entry(line).errors).toEqual([{ field: null, message: MISMATCH }]);
    client.invoices.update(client.invoices.get(1), { total: 31 });
    await client.submit();
    expect([client.hasChanges, client.lines.get(1).amount]).toEqual([false, 11]);
  });

  it("sees what a deferred statement has written, or says that it cannot", async () => {
    const { lines, outbox } = tables;
    const onUpdate = ({ values, tx, defer }) => {
      defer(tx.insert(outbox).values({ event: values.note }));
      if (values.note === "add") defer(tx.insert(lines).values({ id: 9, invoice: 1, amount: 1 }));
      if (values.note === "mend") defer(tx.update(lines).set({ amount: 6 }).where(eq(lines.id, 3)));
      if (values.note === "alter") defer(tx.update(lines).set({ amount: 0 }).where(eq(lines.id, 1)));
    };
    const invariant = (event) => (event.row.extra?.isOff ? undefined : matchesLines(event));
    const app = await start(withRules({ invoices: { invariant, onUpdate } }));
    const invoice = await app.load("invoices", 1);
    for (const note of ["add", "alter"]) {
      const { message } = await refusal(app.trpc, update("invoices", invoice, { note }));
      expect(message).toMatch(onlyBatches ? /a deferred statement has changed \w+ needs an interactive/ : MISMATCH);
    }
    const mended = save(app.trpc, update("invoices", await app.load("invoices", 2), { note: "mend", total: 6 }));
    await (onlyBatches ? expect(mended).rejects.toThrow(/needs an interactive/) : mended);
    await app.sql("delete from outbox");
    const added = insert("lines", { invoice: 1, amount: 1 }, under(invoice));
    await save(app.trpc, added, update("invoices", invoice, { note: "harmless", total: 31, extra: { isOff: false } }));
    expect(await column(app, "select event from outbox")).toEqual(["harmless"]);
  });

  it("sees a value that the database computes, or says that it cannot, even if the rule catches that", async () => {
    const invariant = (event) => {
      try {
        return matchesLines(event);
      } catch {}
    };
    const onUpdate = () => ({ total: sql`${tables.invoices.total} + 1` });
    const app = await start(withRules({ invoices: { invariant, onUpdate } }));
    const { message } = await refusal(app.trpc, update("invoices", await app.load("invoices", 1), { note: "x" }));
    expect(message).toMatch(onlyBatches ? "reads invoices.total, which the database sets in this save" : MISMATCH);
  });
});

describe.each(dialects)("an invariant on $name", (d) => {
  const { tables, withRules, start } = billing(d);

  it("judges a line that comes back through a recycle bin", async () => {
    const { invoices, lines } = tables;
    const service = defineService("billing", {
      invoices: defineEntity("Invoice", invoices, VERSIONED),
      lines: defineEntity("Line", lines, { fields: { ...VERSIONED.fields, deleted: { softDelete: true } } }),
      bin: defineEntity("Binned", lines, VERSIONED),
    })
      .associations({ invoices: { lines: { many: "lines", by: ["invoice"], composition: true } } })
      .rules("invoices", { allow: WRITABLE, invariant: matchesLines })
      .rules("bin", { allow: ["update"] });
    const app = await start(service);
    await save(
      app.trpc,
      remove("lines", await app.load("lines", 1)),
      update("invoices", await app.load("invoices", 1), { total: 20 }),
    );
    const restore = update("bin", await app.load("bin", 1), { deleted: null });
    expect(told(await refusal(app.trpc, restore))).toEqual([[0, null, "Breaks a rule of the row that it is part of."]]);
    await save(app.trpc, restore, update("invoices", await app.load("invoices", 1), { total: 30 }));
  });

  it("sees what a trigger has written, or says that it cannot", async () => {
    const body = "update invoices set total = total + 1 where id = new.invoice and new.kind = 'fee';";
    const trigger =
      d.name === "sqlite"
        ? `create trigger fee after update on lines begin ${body} end;`
        : `create function fee() returns trigger language plpgsql as $$ begin ${body} return null; end $$;
           create trigger fee after update on lines for each row execute function fee();`;
    const app = await start(withRules({ invoices: { invariant: matchesLines } }), { sql: trigger });
    const edit = async (values) => update("lines", await app.load("lines", 1), values);
    await save(app.trpc, await edit({ kind: "free" }));
    expect(told(await refusal(app.trpc, await edit({ amount: 1 })))).toEqual([[0, "total", MISMATCH]]);
    const { message } = await refusal(app.trpc, await edit({ kind: "fee" }));
    expect(message).toMatch(onlyBatches ? "has changed invoices needs an interactive transaction" : MISMATCH);
  });

  it("refuses a save whose documents have more rows than maxIncludedRows", async () => {
    const app = await start(withRules({ invoices: { invariant: matchesLines } }), {
      host: { limits: { maxIncludedRows: 4 } },
    });
    await save(app.trpc, update("invoices", await app.load("invoices", 2), { note: "x" }));
    expect(await refusal(app.trpc, update("invoices", await app.load("invoices", 1), { note: "x" }))).toMatchObject({
      code: "PAYLOAD_TOO_LARGE",
      limit: { option: "maxIncludedRows", value: 4 },
    });
  });

  it("judges hundreds of documents in one save", async () => {
    const app = await start(withRules({ invoices: { invariant: matchesLines } }));
    const documents = range(300).flatMap((n) => [
      insert("invoices", { total: n, note: "bulk" }, { ref: `i${n}` }),
      insert("lines", { invoice: { $ref: `i${n}` }, amount: n }),
    ]);
    const { saved } = await save(app.trpc, ...documents);
    const invoices = saved.filter(({ set }) => set === "invoices").map(({ row }) => row);
    const edits = invoices.map((row, at) => update("invoices", row, at === 200 ? { total: 0 } : { note: "x" }));
    expect(told(await refusal(app.trpc, ...edits))).toEqual([[200, "total", MISMATCH]]);
  });

  it("hides what it throws, and saves nothing", async () => {
    const app = await start(withRules({ invoices: { invariant: () => JSON.parse("oops") } }));
    const invoice = await app.load("invoices", 1);
    expect((await refusal(app.trpc, update("invoices", invoice, { note: "x" }))).code).toBe("INTERNAL_SERVER_ERROR");
    expect(app.errors.map(({ error }) => error.name)).toEqual(["SyntaxError"]);
    expect(await app.load("invoices", 1)).toEqual(invoice);
  });

  it("needs a timestamp, and may be async only where handlers may", async () => {
    expect(() => withRules({ taxes: { invariant: () => undefined } })).toThrow(/Tax needs a timestamp/);
    const service = withRules({ invoices: { invariant: async () => "No." } });
    if (d.awaits)
      expect(told(await refusal((await start(service)).trpc, insert("invoices", {})))).toEqual([[0, null, "No."]]);
    else {
      const { store } = await createDatabase(d, tables);
      expect(() => createHost(service, store)).toThrow(/invoices.invariant is async/);
    }
  });

  it.runIf(d.name === "postgres")("sees a decimal as its column rounds it", async () => {
    const fees = d.table("fees", { id: d.id(), amount: numeric({ precision: 8, scale: 2 }), version: d.integer() });
    const seen = [];
    const service = defineService("fees", { fees: defineEntity("Fee", fees, VERSIONED) }).rules("fees", {
      allow: WRITABLE,
      invariant: ({ row }) => void seen.push(row.amount),
    });
    const app = await startApp(d, { fees }, service);
    await save(app.plain(), ...["1.005", "-1.005", "2", "-0.004", "1e2"].map((amount) => insert("fees", { amount })));
    expect(seen).toEqual(["1.01", "-1.01", "2.00", "0.00", "100.00"]);
  });

  it.runIf(d.name === "postgres")("judges a document however its keys are spelled, or refuses the save", async () => {
    const [ID, LINE] = ["a", "b"].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`);
    const key = () => ({ id: uuid().notNull(), part: numeric().notNull() });
    const ofKey = (table) => [d.primaryKey({ columns: [table.id, table.part] })];
    const orders = d.table("orders", { ...key(), version: d.integer().notNull().default(1) }, ofKey);
    const items = d.table("items", {
      id: uuid().primaryKey(),
      order: uuid().notNull(),
      part: numeric().notNull(),
      amount: d.integer(),
    });
    const service = defineService("orders", {
      orders: defineEntity("Order", orders, VERSIONED),
      items: defineEntity("Item", items),
    })
      .associations({ orders: { items: { many: "items", by: ["order", "part"], composition: true } } })
      .rules("orders", {
        allow: WRITABLE,
        invariant: ({ children }) => (sumOf(children.items) > 5 ? "Too much." : undefined),
      });
    const seed = `insert into orders values ('${ID}', 1, 1); insert into items values ('${LINE}', '${ID}', 1, 5)`;
    const trpc = (await startApp(d, { orders, items }, service, { seed })).plain();
    const [order] = await rowsOf(trpc, "orders");
    const added = (values) =>
      insert("items", { id: crypto.randomUUID(), order: ID, part: "1", amount: 1, ...values }, under(order));
    const edit = update("items", { id: LINE.toUpperCase(), $parentVersion: order.version }, { amount: 6 });
    for (const change of [added({ order: ID.toUpperCase() }), edit])
      expect((await refusal(trpc, change)).message).toBe("orders: Too much.");
    expect((await refusal(trpc, added({ part: "1.0" }))).message).toMatch(/spelled in two ways/);
  });

  // The two writers name different parents' versions, so neither conflicts with the other. A SQLite file has one writer.
  it.each(d.name === "postgres" || onlyBatches ? ["plan", "careful"] : [])(
    "refuses one of two overlapping saves that break it together, on the %s path",
    async (path) => {
      if (!onlyBatches) needsServer();
      let meanwhile: (() => Promise<unknown>) | undefined;
      const invariant = async ({ children }) => {
        const overlap = meanwhile;
        meanwhile = undefined;
        await overlap?.();
        return sumOf(children.lines.flatMap(({ taxes }) => taxes)) > 10 ? "Too much tax." : undefined;
      };
      const app = await start(withRules({ invoices: { invariant } }), { path });
      const taxes = await rowsOf(app.trpc, "taxes");
      const raise = (tax) =>
        save(app.trpc, update("taxes", tax, { amount: 7 })).then(
          () => "saved",
          ({ message }) => message,
        );
      // While the first is being judged, the second gets as far as it can: to its commit, or to the invoice's lock.
      let second: Promise<string> | undefined;
      const isWaiting = async () => (await app.sql(LOCK_WAITS)).length > 0;
      meanwhile = () => {
        second = raise(taxes[1]);
        return onlyBatches ? second : until(isWaiting, "the second save waits");
      };
      expect([await raise(taxes[0]), await second].sort()).toEqual(["invoices: Too much tax.", "saved"]);
      expect(sumOf(await rowsOf(app.trpc, "taxes"))).toBeLessThan(10);
    },
  );

  it("holds when onConflict settles two racing edits of one row", async () => {
    const invariant = ({ row }) => (row.total > 30 && row.note === "capped" ? "Is capped." : undefined);
    const onConflict = ({ values }) => ({ resolution: "Merge", merged: values });
    const app = await start(withRules({ invoices: { invariant, onConflict } }));
    for (const _ of range(8)) {
      const invoice = await app.load("invoices", 1);
      const edits = [{ total: 40 }, { note: "capped" }].map((values) => update("invoices", invoice, values));
      const outcomes = await Promise.allSettled(edits.map((edit) => save(app.trpc, edit)));
      expect(outcomes.map(({ reason }) => reason?.message).sort()).toEqual(["invoices: Is capped.", undefined]);
      await app.sql("update invoices set total = 30, note = null");
    }
  });
});

describe.each(dialects)("other ways into a document, on $name", (d) => {
  const { tables, withRules, start } = billing(d);
  const version = () => d.integer().notNull().default(1);
  const composition = { invoices: { lines: { many: "lines", by: ["invoice"], composition: true } } };

  it.each([
    ["cascade", 1],
    ["restrict", 0],
  ])("warns of a foreign key to another set only if its deletes %s", async (onDelete, count) => {
    const products = d.table("products", { id: d.id(), version: version() });
    const invoices = d.table("invoices", { id: d.id(), version: version() });
    const lines = d.table("lines", {
      id: d.id(),
      invoice: d
        .integer()
        .notNull()
        .references(() => invoices.id, { onDelete: "cascade" }),
      product: d.integer().references(() => products.id, { onDelete }),
    });
    const service = defineService("shop", {
      products: defineEntity("Product", products, VERSIONED),
      invoices: defineEntity("Invoice", invoices, VERSIONED),
      lines: defineEntity("Line", lines),
    })
      .associations(composition)
      .rules("products", { allow: WRITABLE })
      .rules("invoices", { allow: WRITABLE, invariant: () => undefined });
    const { warnings } = await startApp(d, { products, invoices, lines }, service);
    const expected = expect.stringContaining("products cascades to lines.product, and the invariant of invoices");
    expect(warnings.filter((text) => text.includes("invariant"))).toEqual(range(count).map(() => expected));
  });

  it("does not let a recycle bin move a line to another invoice", async () => {
    const service = defineService("billing", {
      invoices: defineEntity("Invoice", tables.invoices, VERSIONED),
      lines: defineEntity("Line", tables.lines, { fields: { ...VERSIONED.fields, deleted: { softDelete: true } } }),
      bin: defineEntity("Binned", tables.lines, VERSIONED),
    })
      .associations(composition)
      .rules("invoices", { allow: WRITABLE, invariant: matchesLines })
      .rules("bin", { allow: ["update"] });
    const app = await start(service);
    const [line, invoice] = [await app.load("bin", 1), await app.load("invoices", 2)];
    const refused = await refusal(
      app.trpc,
      update("bin", line, { invoice: 2 }),
      update("invoices", invoice, { total: 15 }),
    );
    expect(told(refused)).toEqual([[0, "invoice", "A row cannot move to another document."]]);
  });

  it("reads JSON that another program has written with spaces, beside a deferred statement", async () => {
    const onUpdate = ({ tx, defer }) => defer(tx.insert(tables.outbox).values({ event: "edited" }));
    const invariant = ({ row }) => (row.extra.isLocked ? "Is locked." : undefined);
    const sql = `update invoices set extra = '{"isLocked": false}';`;
    const app = await start(withRules({ invoices: { onUpdate, invariant } }), { sql });
    await save(app.trpc, update("invoices", await app.load("invoices", 1), { note: "Kept" }));
    expect(await column(app, "select note from invoices where id = 1")).toEqual(["Kept"]);
  });
});
