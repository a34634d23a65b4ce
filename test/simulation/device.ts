import { memoryStorage } from "ifmatch/client";
import { marksIn } from "./marks.js";
import { User } from "./user.js";

const never = () => new Promise(() => {});

/** One user's machine: a storage, with one or two tabs on it. A crash ends them all, wherever they are. */
export class Device {
  tabs = [];
  /** Writes that have begun, and have not reached the disk. */
  writes = [];
  isSlow;
  #disk = memoryStorage();
  #life = 0;

  constructor(
    readonly name,
    readonly team,
    private readonly tabCount,
    private readonly run,
  ) {
    // Tabs learn of each other's edits from the disk, and a user cannot be held to what they could not see.
    this.isSlow = tabCount === 1;
  }

  async start() {
    const { create, wire, history, random, sets, isAlone, trace } = this.run;
    const life = ++this.#life;
    const witness = (event, ...details) => {
      if (life !== this.#life) return;
      if (event !== "stored") trace(`  ${this.name} ${event} ${details.join(" ")}`);
      history[event](this.name, ...details);
    };
    const send = wire.fetchFor(this.name, { id: this.name, team: this.team });
    const storage = {
      name: `${this.#disk.name}:${life}`,
      open: async () => {
        const connection = await this.#disk.open();
        const write = async (expected, batch) => {
          if (this.isSlow && life === this.#life) await new Promise((resolve) => this.writes.push(resolve));
          if (life !== this.#life) return never();
          const isWritten = await connection.write(expected, batch);
          if (isWritten) witness("stored", marksIn(batch.modifications.join()));
          return isWritten;
        };
        return { ...connection, write };
      },
    };
    const fetch = (url, init) => (life === this.#life ? send(url, init) : Promise.reject(new TypeError("Crashed")));
    this.tabs = [];
    for (let tab = 0; tab < this.tabCount; tab++) {
      const client = await create({ url: "http://127.0.0.1/trpc", fetch, storage, timeout: 2 ** 30 });
      this.tabs.push(new User(client, `${this.name}${life}_${tab}`, { sets, isAlone }, random, witness));
    }
  }

  async crash() {
    this.writes = [];
    this.run.history.crashed(this.name);
    await this.start();
  }
}

/** Stands in for BroadcastChannel, whose messages come when the event loop likes. */
export function promptChannels() {
  const open = new Set();
  return class {
    constructor(readonly name) {
      open.add(this);
    }

    postMessage(data) {
      for (const other of open)
        if (other !== this && other.name === this.name) queueMicrotask(() => other.onmessage({ data }));
    }

    close() {
      open.delete(this);
    }
  };
}
