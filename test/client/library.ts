import { eq, sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { startApp } from "../support/app.js";
import { Network } from "../support/network.js";

const SEED = `
  insert into shelves (id, code) values (1, 'A'), (2, 'B'), (3, 'C');
  insert into folders (id, shelf_id, name) values (1, 1, 'One'), (2, 2, 'Two'), (3, 3, 'Three');
  insert into docs (id, folder_id, title) values (1, 1, 'First'), (2, 2, 'Second');
  insert into labels (id, doc_id, text) values (1, 1, 'Red')`;

/**
 * Shelves hold folders and folders docs, by keys that cascade. A label is let go of by its doc, and may name a shelf by
 * its code. A remark holds on to its doc, and adding one sets that doc's `status`, which has a SQL default.
 */
export function library(d) {
  const version = () => d.integer().notNull().default(1);
  const key = (name, target, onDelete) => d.integer(name).references(target, { onDelete });
  const shelves = d.table("shelves", { id: d.id(), code: d.text().notNull().unique(), version: version() });
  const folders = d.table("folders", {
    id: d.id(),
    shelfId: key("shelf_id", () => shelves.id, "cascade").notNull(),
    name: d.text().notNull(),
    version: version(),
  });
  const docs = d.table("docs", {
    id: d.id(),
    folderId: key("folder_id", () => folders.id, "cascade").notNull(),
    title: d.text().notNull(),
    body: d.text(),
    status: d.text().notNull().default(sql`(lower('NEW'))`),
    version: version(),
  });
  const labels = d.table("labels", {
    id: d.id(),
    docId: key("doc_id", () => docs.id, "set null"),
    shelfCode: d.text("shelf_code").references(() => shelves.code, { onDelete: "cascade" }),
    text: d.text().notNull(),
  });
  const remarks = d.table("remarks", { id: d.id(), docId: key("doc_id", () => docs.id, "restrict").notNull() });

  const timestamped = { fields: { version: { timestamp: true } } };
  const allow = ["insert", "update", "delete"];
  const service = defineService("library", {
    shelves: defineEntity("Shelf", shelves, timestamped),
    folders: defineEntity("Folder", folders, timestamped),
    docs: defineEntity("Doc", docs, timestamped),
    labels: defineEntity("Label", labels, { concurrencyCheck: true }),
    remarks: defineEntity("Remark", remarks, { concurrencyCheck: true }),
  })
    .rules("shelves", { allow })
    .rules("folders", { allow })
    .rules("docs", {
      allow,
      validate: ({ row }) => (row.title === "Refused" ? { title: "Is not wanted." } : undefined),
    })
    .rules("labels", { allow })
    .rules("remarks", {
      allow,
      onInsert: ({ values, tx, defer }) =>
        d.run(tx.update(docs).set({ status: "discussed" }).where(eq(docs.id, values.docId)), defer),
    });

  /** The application, and a client that has loaded `sets`. */
  return async (sets = ["shelves", "folders", "docs", "labels"], options = {}) => {
    const app = await startApp(d, { shelves, folders, docs, labels, remarks }, service, { seed: SEED });
    const network = new Network();
    const client = await app.client({ fetch: network.fetch, ...options });
    for (const set of sets) await client[set].load();
    return { app, client, network, column: async (text) => (await app.sql(text)).map((row) => Object.values(row)[0]) };
  };
}
