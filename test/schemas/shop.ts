import { defineEntity, defineService } from "ifmatch/server";
import { WRITABLE } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";

/**
 * One product, whose `value` is stored as `stored` and has these `marks`. Ana has loaded it, and `row` is what she saw.
 * `column` names the builder of its column.
 */
export async function shopWith(d, column, marks, stored, { rules, entity, softDelete, client } = {}) {
  const products = d.table("products", {
    id: d.integer().primaryKey(),
    name: d.text(),
    value: typeof column === "string" ? d[column]() : column,
    gone: d.boolean("gone"),
    version: d.integer().notNull().default(1),
  });
  const fields = {
    version: { timestamp: !entity?.lastWriteWins, readOnly: true },
    value: marks,
    gone: { softDelete: !!softDelete },
  };
  const service = defineService("shop", { products: defineEntity("Product", products, { ...entity, fields }) }).rules(
    "products",
    { allow: WRITABLE, ...rules },
  );
  const app = await startApp(d, { products }, service);
  await app.db.insert(products).values({ id: 1, name: "tea", value: stored });
  const ana = await app.client(client);
  const [row] = (await ana.products.load()).rows;
  return {
    app,
    ana,
    row,
    /** Another writer's update. */
    store: (values) => app.db.update(products).set(values),
    /** The tests' libSQL client reads integers as bigints. */
    stored: async () =>
      (await app.db.select().from(products)).map(({ value }) => (typeof value === "bigint" ? Number(value) : value)),
  };
}

/** The issues of a save that is refused, as `[field, message]`. */
export async function issuesOf(save) {
  const error = await failureOf(save);
  return (error.issues ?? error.data.issues).map(({ field, message }) => [field, message]);
}
