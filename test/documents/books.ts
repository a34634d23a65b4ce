import { eq } from "drizzle-orm";
import { openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { hostOn, VERSION, versionedTable } from "../guest/existing.js";
import { WRITABLE } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";

/** Invoices own lines, which own notes. Invoices and lines are deleted softly if `isSoft`. */
export function booksOn(
  d,
  { isSoft = false, isSynced = false, rules = {}, library = { defineEntity, defineService } } = {},
) {
  const gone = () => (isSoft ? { gone: d.date("gone") } : {});
  const invoices = versionedTable(d, "invoices", {
    title: d.text(),
    priority: d.integer(),
    secret: d.text(),
    ...gone(),
  });
  const lines = versionedTable(d, "lines", {
    invoice_id: d.integer().notNull(),
    item: d.text(),
    qty: d.integer(),
    cost: d.integer(),
    ...gone(),
  });
  const notes = d.table("notes", { id: d.integer().primaryKey(), line_id: d.integer().notNull(), body: d.text() });
  const fields = { version: { timestamp: true }, ...(isSoft && { gone: { softDelete: true } }) };
  const plain = library
    .defineService("app", {
      invoices: library.defineEntity("Invoice", invoices, { fields: { ...fields, secret: { exclude: true } } }),
      lines: library.defineEntity("Line", lines, { fields: { ...fields, cost: { exclude: true } } }),
      notes: library.defineEntity("Note", notes),
    })
    .identity(({ ctx }) => ({ id: ctx.user ?? "anyone" }))
    .associations({
      invoices: { lines: { many: "lines", by: ["invoice_id"], composition: true } },
      lines: { notes: { many: "notes", by: ["line_id"], composition: true } },
    })
    .rules("invoices", { allow: WRITABLE, ...rules.invoices })
    .rules("lines", { scope: ({ ctx }) => (ctx.user === "clerk" ? eq(lines.qty, 1) : undefined), ...rules.lines })
    .rules("notes", { ...rules.notes });
  const service = isSynced ? plain.sync() : plain;
  const flag = isSoft ? `gone ${d === sqlite ? "integer" : "timestamptz"},` : "";
  const script = `create table invoices (id integer primary key, title text, priority integer, secret text, ${flag} ${VERSION});
    create table lines (id integer primary key, invoice_id integer not null references invoices, item text, qty integer, cost integer, ${flag} ${VERSION});
    create table notes (id integer primary key, line_id integer not null references lines, body text);
    insert into invoices (id, title, priority, secret) values (1, 'March', 1, 'hush'), (2, 'April', 1, 'hush');
    insert into lines (id, invoice_id, item, qty, cost) values (1, 1, 'Pen', 1, 77), (2, 1, 'Ink', 1, 77), (3, 1, 'Pad', 1, 77), (9, 2, 'Box', 1, 77);
    insert into notes values (1, 1, 'blue'), (2, 3, 'ruled');`;
  return { service, script, start: (options) => hostOn(d, script, service, options) };
}

export async function loaded(app, options) {
  const client = await app.client(options);
  await client.invoices.load({ include: ["lines.notes"] });
  return client;
}

/** Two users who have loaded everything. The first works in an editor. */
export async function twoUsers(app, options) {
  const [client, other] = [await loaded(app, options), await loaded(app)];
  return { client, other, editor: openEditor(client) };
}

export const edit = (set, id, patch) => set.update(set.get(id), patch);
export const addLine = ({ lines }, id, item) => lines.add({ id, invoice_id: 1, item, qty: 1 });

/** The other user changes line 2, removes 3 and adds 4. */
export async function rework(other) {
  edit(other.lines, 2, { qty: 5 });
  other.lines.remove(other.lines.get(3));
  addLine(other, 4, "Clip");
  await other.submit();
}

export const conflictsOf = async (writer) => (await failureOf(writer.submit())).conflicts;

/** The first invoice as a screen shows it. */
export function screenOf({ invoices, lines, notes }) {
  const byId = { orderBy: { id: "asc" } };
  const { title, priority } = invoices.get(1) ?? {};
  return {
    title,
    priority,
    lines: lines.list({ where: { invoice_id: 1 }, ...byId }).map(({ item, qty }) => `${item} ${qty}`),
    notes: notes.list(byId).map(({ body }) => body),
  };
}

export const storedIn = async (app) => screenOf(await loaded(app));
