import { eq, sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { vi } from "vitest";
import { encodeValue } from "../../dist/protocol/internal.js";
import { existingDatabase, VERSION, versionedTable } from "../guest/existing.js";
import { insert, save, VERSIONED, WRITABLE } from "../server/changes.js";
import { serve } from "../support/app.js";

const SCRIPT = `create table notes (id integer primary key, team integer, status text, gone boolean not null default false, ${VERSION});
  create table steps (id integer primary key, note integer not null references notes on delete cascade, body text);
  create table folders (id integer primary key, team integer, ${VERSION});
  create table files (id integer primary key, folder integer references folders on delete cascade, status text, ${VERSION});
  create table tags (id integer primary key, status text, ${VERSION});
  create table bells (id integer primary key, ${VERSION});
  insert into notes (id, team, status) values (1, 1, 'open'), (2, 2, 'open'), (3, 1, 'closed');
  insert into folders (id, team) values (1, 1), (2, 2);
  insert into files (id, folder) values (1, 1), (2, 2);
  insert into tags (id, status) values (1, 'open');`;

export const OPEN_NOTES = { sets: ["notes"], filters: { notes: { status: "open" } } };
export const until = (check) => vi.waitUntil(check, { timeout: 30_000, interval: 2 });

/**
 * Teams have notes, which own steps and are soft-deleted, and folders, through which they see files. All share the tags.
 * `scope` replaces that of the notes, and `adapt` changes the service.
 */
function serviceOn(d, onIdentify, { scope, adapt = (service) => service }) {
  const notes = versionedTable(d, "notes", { team: d.integer(), status: d.text(), gone: d.boolean().notNull() });
  const steps = d.table("steps", { id: d.integer().primaryKey(), note: d.integer().notNull(), body: d.text() });
  const folders = versionedTable(d, "folders", { team: d.integer() });
  const files = versionedTable(d, "files", { folder: d.integer(), status: d.text() });
  const service = defineService("app", {
    notes: defineEntity("Note", notes, { fields: { ...VERSIONED.fields, gone: { softDelete: true } } }),
    steps: defineEntity("Step", steps),
    folders: defineEntity("Folder", folders, VERSIONED),
    files: defineEntity("File", files, VERSIONED),
    tags: defineEntity("Tag", versionedTable(d, "tags", { status: d.text() }), VERSIONED),
    bells: defineEntity("Bell", versionedTable(d, "bells", {}), VERSIONED),
  })
    .associations({ notes: { steps: { many: "steps", by: ["note"], composition: true } } })
    .identity(async ({ ctx }) => {
      await onIdentify(ctx);
      return { id: ctx.user.id, scopeVersion: ctx.user.scopeVersion };
    })
    .rules("notes", { allow: WRITABLE, scope: ({ ctx }) => scope?.(ctx.user, notes) ?? eq(notes.team, ctx.user.team) })
    .rules("folders", { scope: ({ ctx }) => eq(folders.team, ctx.user.team) })
    .rules("files", {
      scope: ({ ctx }) =>
        sql`${files.folder} in (select ${folders.id} from ${folders} where ${folders.team} = ${ctx.user.team})`,
    })
    .rules("bells", { allow: WRITABLE, scope: ({ ctx }) => (ctx.user.id === "ringer" ? undefined : sql`false`) })
    .sync();
  return adapt(service);
}

/**
 * That service on one or more servers, with streams whose signals can be counted exactly. `script` runs after the tables
 * are made, and `open` makes the database from the whole script.
 */
export async function tenantsOn(d, { servers = 1, script = "", open, ...options } = {}) {
  const statements = [];
  const logger = { logQuery: (text) => void statements.push(text) };
  const database = open ? await open(SCRIPT + script) : await existingDatabase(d, SCRIPT + script, { logger });
  const service = serviceOn(
    d,
    (ctx) => {
      if (ctx.stream) ctx.stream.looks++;
      return ctx.stream?.gate;
    },
    options,
  );
  const apps = [await serve(service, database.store)];
  while (apps.length < servers) apps.push(await serve(service, database.connect().store));
  const streams = [];
  let [users, bells] = [0, 0];

  const procedures = (server, ctx) =>
    apps[server].router.createCaller({ ...ctx, req: { headers: {} }, res: { setHeader() {} } }).app.$packed;

  /** A new user's stream, after its opening signal. While its `gate` is a pending promise, its rules do not answer. */
  async function listen(team, { filters, ...named } = {}, server = 0) {
    const encoded = Object.entries(filters ?? {}).map(([set, where]) => [set, encodeValue(where)]);
    const request = { ...named, ...(filters && { filters: Object.fromEntries(encoded) }) };
    const user = { id: `user${users++}`, team };
    const stream = { user, signals: -1, looks: 0, hasEnded: false, gate: undefined, pull };
    let cursor = null;
    async function pull() {
      const reply = JSON.parse(await procedures(server, { user }).pull(JSON.stringify({ v: 1, ...request, cursor })));
      cursor = reply.cursor;
      return reply;
    }
    const signals = await procedures(server, { user, stream }).changes(JSON.stringify({ v: 1, ...request }));
    void (async () => {
      for await (const hasNews of signals) stream.signals += Number(hasNews);
      stream.hasEnded = true;
    })();
    await until(() => stream.signals >= 0);
    streams.push(stream);
    return stream;
  }

  /**
   * Resolves when every stream has dealt with all earlier writes. A bell, which concerns nobody, makes each look at the
   * log. A stream asks who its user is as it begins a look, so a second bell shows that the first look is over.
   */
  async function settle() {
    for (let ring = 0; ring < 2; ring++) {
      const before = streams.map(({ looks }) => looks);
      for (const app of apps) await save(app.plain({ id: "ringer", team: 0 }), insert("bells", { id: ++bells }));
      await until(() => streams.every(({ looks, hasEnded, gate }, at) => hasEnded || gate || looks > before[at]));
    }
  }

  /** The streams that some SQL, or some work, wakes. */
  async function wokenBy(work) {
    const before = streams.map(({ signals }) => signals);
    await (typeof work === "string" ? database.sql(work) : work());
    await settle();
    return streams.filter(({ signals }, at) => signals > (before[at] ?? 0));
  }

  return { ...database, ...apps[0], apps, statements, listen, settle, wokenBy };
}
