import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type BenchClient, createBenchClient } from "../bench.gen.js";
import type { Usage } from "./server.js";

export interface Listener {
  readonly owner: string;
  readonly client: BenchClient;
}

interface Server {
  readonly url: string;
  readonly child: ChildProcess;
}

/** Two server processes on one database, and the clients that listen to them. */
export class Cluster {
  readonly listeners: Listener[] = [];

  private constructor(private readonly servers: readonly Server[]) {}

  static async start(address: string): Promise<Cluster> {
    const startServer = async (): Promise<Server> => {
      const child = fork(new URL("../server-process.ts", import.meta.url), ["./live/server.js", address]);
      return { child, url: `http://127.0.0.1:${(await once(child, "message"))[0]}` };
    };
    return new Cluster(await Promise.all([startServer(), startServer()]));
  }

  /** A user of their own. Each owner's users go to the two servers in turn. */
  connect(owner: string): Promise<BenchClient> {
    const count = this.listeners.filter((each) => each.owner === owner).length;
    const { url } = this.servers[(count + Number(owner.at(-1))) % this.servers.length] as Server;
    return createBenchClient({ url, headers: { "x-owner": owner, "x-user": `${owner}.${count}` } });
  }

  /** Adds a listener for each of the owners, and resolves when all have their rows and a stream. */
  async listen(owners: readonly string[]): Promise<void> {
    for (const owner of owners) {
      const client = await this.connect(owner);
      this.listeners.push({ owner, client });
      client.startSync();
    }
    await this.settle();
  }

  /** Waits until every client is idle and none has pulled for longer than a server takes to notice a write. */
  async settle(): Promise<void> {
    const isIdle = ({ client: { status } }: Listener): boolean => status.isLive && status.activity === "idle";
    for (let before = -1; ; await sleep(400)) {
      const { pulls } = await this.usage();
      if (pulls === before && this.listeners.every(isIdle)) return;
      before = pulls;
    }
  }

  /** What both servers spend during some work. */
  async spentOn(work: () => Promise<unknown>): Promise<Usage> {
    const before = await this.usage();
    await work();
    const after = await this.usage();
    return usageBy((name) => after[name] - before[name]);
  }

  private async usage(): Promise<Usage> {
    const all: Usage[] = await Promise.all(this.servers.map(async ({ url }) => (await fetch(`${url}/usage`)).json()));
    return usageBy((name) => all.reduce((sum, each) => sum + each[name], 0));
  }

  /** The mean of the servers, in bytes, after a collection. */
  async memory(): Promise<{ heap: number; resident: number }> {
    let [heap, resident] = [0, 0];
    for (const { child } of this.servers) {
      child.send("memory");
      const { heapUsed, rss }: NodeJS.MemoryUsage = (await once(child, "message"))[0];
      heap += heapUsed / this.servers.length;
      resident += rss / this.servers.length;
    }
    return { heap, resident };
  }

  async stop(): Promise<void> {
    await Promise.all(this.listeners.map(({ client }) => client.close()));
    for (const { child } of this.servers) {
      child.disconnect();
      await once(child, "exit");
    }
  }
}

const usageBy = (value: (name: keyof Usage) => number): Usage => ({
  pulls: value("pulls"),
  statements: value("statements"),
  cpuMs: value("cpuMs"),
});
