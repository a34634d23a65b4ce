import { gt, ne } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { hostOn, VERSION, versionedTable } from "../../guest/existing.js";
import { statementLog, VERSIONED } from "../../server/changes.js";
import { failureOf } from "../../support/app.js";
import { sqlite } from "../../support/dialects.js";

/** A user's scopes hide the rows of team 2. A caller who is not signed in has all. */
export const CLERK = { id: "clerk" };
/** May also see a customer's credit. */
export const BANKER = { id: "banker", isBanker: true };
/** May read every set but one. */
export const barredFrom = (set) => ({ id: "barred", barredFrom: set });

const SEED = `
  insert into staff values (1, 'Zoe', null, 1), (2, 'Max', 1, 1), (3, 'Abe', 2, 1), (4, 'Secret boss', 1, 2);
  insert into customers (id, name, rep, team, credit, photo, deleted) values
    (1, 'Moe', 2, 1, 10, 'm', null), (2, 'Ann', 3, 1, 30, 'a', null), (3, 'Secret', 1, 2, 20, 's', null),
    (4, 'Gone', 1, 1, 40, 'g', 1), (5, null, 4, 1, 50, 'n', null);
  insert into invoices (id, customer_id, country, total, quantity, team) values
    (1, 1, 'Norway', 0.1, 1, 1), (2, 2, 'Norway', 0.2, 2, 1), (3, 3, 'Chile', 10.25, 4, 1), (4, 4, null, 1.99, null, 1),
    (5, null, null, null, 3, 1), (6, 1, 'Chile', 5.01, 1, 1), (7, 5, 'Peru', null, null, 1), (8, 2, 'Norway', 100.01, 9, 2);
  insert into lines values (1, 1, 1), (2, 1, 1), (3, 1, 2), (4, 2, 2), (5, 3, 1);
  insert into playlists values (1, 'Calm'), (2, 'Loud'), (3, 'Empty');
  insert into tracks (id, name, team, deleted, lyrics) values
    (1, 'Air', 1, null, 'la'), (2, 'Bolero', 1, null, 'da'), (3, 'Secret', 2, null, 'sh'), (4, 'Gone', 1, 1, 'oh');
  insert into listings values (1, 2, 1), (1, 1, 1), (1, 3, 1), (1, 4, 1), (2, 1, 1), (2, 2, 2);`;

/** A music shop. `statements` has the text of each read of its tables. */
export function musicOn(d) {
  const { numeric } = d === sqlite ? lite : pg;
  const id = () => d.integer().primaryKey();
  const [team, deleted] = [d.integer, d.integer];
  const tables = {
    staff: d.table("staff", { id: id(), name: d.text(), boss_id: d.integer(), team: team() }),
    customers: versionedTable(d, "customers", {
      name: d.text(),
      rep: d.integer(),
      team: team(),
      credit: d.integer(),
      photo: d.text(),
      deleted: deleted(),
    }),
    invoices: d.table("invoices", {
      id: id(),
      customer_id: d.integer(),
      country: d.text(),
      total: numeric(),
      quantity: d === sqlite ? d.integer() : pg.bigint({ mode: "number" }),
      points: d === sqlite ? numeric({ mode: "bigint" }) : pg.bigint({ mode: "bigint" }),
      paid: d.boolean(),
      team: team(),
    }),
    lines: d.table("lines", { id: id(), invoice_id: d.integer(), team: team() }),
    playlists: d.table("playlists", { id: id(), name: d.text() }),
    tracks: versionedTable(d, "tracks", { name: d.text(), team: team(), deleted: deleted(), lyrics: d.text() }),
    listings: d.table(
      "listings",
      { playlist: d.integer().notNull(), track: d.integer().notNull(), team: team() },
      (t) => [d.primaryKey({ columns: [t.playlist, t.track] })],
    ),
  };
  const script = `create table staff (id integer primary key, name text, boss_id integer, team integer);
    create table customers (id integer primary key, name text, rep integer, team integer, credit integer, photo text, deleted integer, ${VERSION});
    create table invoices (id integer primary key, customer_id integer, country text, total numeric, quantity bigint,
      points ${d === sqlite ? "numeric" : "bigint"}, paid boolean, team integer);
    create table lines (id integer primary key, invoice_id integer, team integer);
    create table playlists (id integer primary key, name text);
    create table tracks (id integer primary key, name text, team integer, deleted integer, lyrics text, ${VERSION});
    create table listings (playlist integer not null, track integer not null, team integer, primary key (playlist, track));`;

  const softly = { ...VERSIONED.fields, deleted: { softDelete: true } };
  const unruled = defineService("music", {
    staff: defineEntity("Employee", tables.staff),
    customers: defineEntity("Customer", tables.customers, {
      fields: { ...softly, credit: { restricted: true }, photo: { lazy: true } },
    }),
    invoices: defineEntity("Invoice", tables.invoices),
    lines: defineEntity("Line", tables.lines),
    playlists: defineEntity("Playlist", tables.playlists),
    tracks: defineEntity("Track", tables.tracks, { fields: { ...softly, lyrics: { lazy: true } } }),
    listings: defineEntity("Listing", tables.listings),
  })
    .associations({
      staff: { boss: { one: "staff", by: ["boss_id"] }, reports: { many: "staff", by: ["boss_id"] } },
      customers: { agent: { one: "staff", by: ["rep"] }, invoices: { many: "invoices", by: ["customer_id"] } },
      invoices: { customer: { one: "customers", by: ["customer_id"] }, lines: { many: "lines", by: ["invoice_id"] } },
      playlists: { tracks: { many: "tracks", through: "listings", by: ["playlist"], to: ["track"] } },
      tracks: { playlists: { many: "playlists", through: "listings", by: ["track"], to: ["playlist"] } },
    })
    .query("invoices", "above", z.number(), ({ input }) => gt(tables.invoices.quantity, input))
    .query("invoices", "in", z.string(), ({ input }) => ({ country: input }));
  const service = Object.entries(tables).reduce(
    (each, [name, table]) =>
      each.rules(name, {
        authorize: ({ ctx }) => ctx.user?.barredFrom !== name,
        scope: ({ ctx }) => (ctx.user && table.team ? ne(table.team, 2) : undefined),
        ...(name === "customers" && { access: ({ ctx }) => ({ credit: ctx.user?.isBanker ? "read" : "none" }) }),
      }),
    unruled,
  );

  async function start({ seed = SEED, limits, extend = (given) => given } = {}) {
    const { statements, logger } = statementLog();
    const app = await hostOn(d, script + seed, extend(service), { drizzle: { logger }, host: { limits } });
    async function statementsOf(work) {
      statements.length = 0;
      await work();
      return [...statements];
    }
    return { ...app, clerk: app.plain(CLERK), statementsOf };
  }
  return { start, service, script: script + SEED };
}

export const ids = (rows) => rows.map(({ id }) => id);

/** Follows `next` to the end. `read` takes a cursor. */
export async function pagesOf(read) {
  const pages = [await read(undefined)];
  while (pages.at(-1).next && pages.length < 1000) pages.push(await read(pages.at(-1).next));
  return pages;
}

/** The code, the limit and the message of a plain call's failure. */
export async function refusalOf(call) {
  const { data, message } = await failureOf(call);
  return { code: data.code, limit: data.limit?.option, message };
}
