import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { errorFormatter, hostService } from "ifmatch/server";
import { sqliteStore } from "ifmatch/server/sqlite";
import superjson from "superjson";
import { openSqlite, type Seeded } from "../database.js";
import { createBoardClient, type Task } from "./board.gen.js";
import { type Screen, shownList } from "./screen.js";
import { board } from "./service.js";

export interface Board {
  readonly client: Awaited<ReturnType<typeof createBoardClient>>;
  close(): Promise<void>;
}

/** A client that has every task. The server is in this process, since no request is timed. */
export async function openBoard(database: Seeded): Promise<Board> {
  await database.query("create table notes (id integer primary key autoincrement, text text not null)");
  const sqlite = openSqlite(database.address);
  const t = initTRPC.create({ transformer: superjson, errorFormatter });
  const host = await hostService(board, sqliteStore(drizzle(sqlite)));
  const router = t.router({ board: host.router(t.procedure) });
  const client = await createBoardClient({
    url: "http://127.0.0.1/trpc",
    fetch: (url, init) => fetchRequestHandler({ endpoint: "/trpc", req: new Request(url, init), router }),
  });
  await client.sync();
  return {
    client,
    async close() {
      await client.close();
      await host.close();
      sqlite.close();
    },
  };
}

export async function openScreen(database: Seeded): Promise<Screen> {
  const { client, close } = await openBoard(database);
  const { tasks } = client;
  return {
    prepare() {},
    show: (take) =>
      shownList(() => tasks.list({ where: { status: "open" }, orderBy: { amount: "desc" }, take }), tasks.subscribe),
    edit: (id, patch) => void tasks.update(tasks.get(id) as Task, patch),
    async settle() {},
    save: async () => void (await client.submit()),
    async saveAnotherSet() {
      client.notes.add({ text: "A note" });
      await client.submit();
    },
    close,
  };
}
