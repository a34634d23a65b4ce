import { defineEntity, defineService } from "ifmatch/server";
import { hostOn, VERSION, versionedTable } from "../guest/existing.js";
import { column, VERSIONED, WRITABLE } from "../server/changes.js";
import { postgres as d } from "../support/dialects.js";

const SCRIPT = `create table orders (id integer primary key, note text, gone timestamptz, ${VERSION});
  create table lines (id integer primary key, order_id integer not null references orders on delete cascade, item text, gone timestamptz, ${VERSION});
  create table marks (id integer primary key, line_id integer not null references lines on delete cascade, item text);
  insert into orders (id) values (1), (2);
  insert into lines (id, order_id, item) values (1, 1, 'tea'), (2, 1, 'jam'), (3, 2, 'oil');
  insert into marks values (1, 1, 'new');`;

/** A synced host of orders, which own their lines, which own their marks. `isSoft`: orders and lines are only flagged. */
export async function hostFamilies({ isSoft = false, script = "" } = {}) {
  const options = isSoft ? { fields: { ...VERSIONED.fields, gone: { softDelete: true } } } : VERSIONED;
  const orders = versionedTable(d, "orders", { note: d.text(), gone: d.date() });
  const lines = versionedTable(d, "lines", { order_id: d.integer().notNull(), item: d.text(), gone: d.date() });
  const marks = d.table("marks", { id: d.integer().primaryKey(), line_id: d.integer().notNull(), item: d.text() });
  const service = defineService("app", {
    orders: defineEntity("Order", orders, options),
    lines: defineEntity("Line", lines, options),
    marks: defineEntity("Mark", marks),
  })
    .associations({
      orders: { lines: { many: "lines", by: ["order_id"], composition: true } },
      lines: { marks: { many: "marks", by: ["line_id"], composition: true } },
    })
    .rules("orders", { allow: WRITABLE })
    .sync();
  const app = await hostOn(d, SCRIPT + script, service);
  const versionOf = async (id) => Number((await column(app, `select version from orders where id = ${id}`))[0]);
  return { ...app, service, versionOf };
}
