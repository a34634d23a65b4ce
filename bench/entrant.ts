import { fork } from "node:child_process";
import { once } from "node:events";
import type { Contender, Driver } from "./contender.js";
import type { Seeded } from "./database.js";
import { type DatabaseClient, usualClient } from "./database-client.js";

const MODULES = {
  floor: "./contenders/floor.js",
  "hand-written": "./contenders/hand-written.js",
  lean: "./contenders/hand-written.js",
  "lean, prepared": "./contenders/hand-written.js",
  "hand-written with rules": "./contenders/hand-written.js",
  "ifmatch with rules": "./contenders/ifmatch.js",
  ifmatch: "./contenders/ifmatch.js",
  "ifmatch with sync": "./contenders/ifmatch.js",
  "ifmatch with a scope and sync": "./contenders/ifmatch.js",
  Remult: "./peers/remult.js",
  MikroORM: "./peers/mikro-orm.js",
} as const;

export type Name = keyof typeof MODULES;

/** A contender that is running on its own database. */
export interface Entrant {
  readonly name: Name;
  readonly url: string;
  readonly database: Seeded;
  connect(): Promise<Driver>;
  /** The server's, after a collection. */
  memory(): Promise<NodeJS.MemoryUsage>;
  stop(): Promise<void>;
}

/** Runs a module's `serve` in a process of its own, with these arguments. */
export async function startServer(
  module: string,
  ...args: string[]
): Promise<Pick<Entrant, "url" | "memory" | "stop">> {
  const child = fork(new URL("./server-process.ts", import.meta.url), [module, ...args]);
  const failed = (): never => {
    throw new Error(`The server of ${module} ended.`);
  };
  child.on("exit", failed);
  return {
    url: `http://127.0.0.1:${(await once(child, "message"))[0]}`,
    async memory() {
      child.send("memory");
      return (await once(child, "message"))[0];
    },
    async stop() {
      child.off("exit", failed).disconnect();
      await once(child, "exit");
    },
  };
}

export async function enter(
  name: Name,
  database: Seeded,
  client: DatabaseClient = usualClient(database.address),
): Promise<Entrant> {
  const contender: Contender = await import(MODULES[name]);
  const server = contender.serve && (await startServer(MODULES[name], database.address, name, client));
  const url = server?.url ?? "";
  return {
    name,
    url,
    database,
    connect: () => contender.connect(url, database.address, name),
    memory: async () => (await server?.memory()) ?? process.memoryUsage(),
    async stop() {
      await server?.stop();
      await database.remove();
    },
  };
}
