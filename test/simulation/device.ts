import { memoryStorage } from "ifmatch/client";
import { marksIn } from "./marks.js";
import { Session } from "./session.js";
import { Gate } from "./tabs.js";
import { User } from "./user.js";

const never = () => new Promise(() => {});

/** One user's machine: a storage, with one or two tabs on it. A crash ends them all, wherever they are. */
export class Device {
  /** `{ client, user, gate }` for each. */
  tabs = [];
  /** Writes that have begun, and have not reached the disk. */
  writes = [];
  isSlow = false;
  /** What its tabs give to `startSync`. Undefined if they sync only when their user asks. */
  background;
  session;
  #disk = memoryStorage();
  #life = 0;

  constructor(
    readonly name,
    readonly team,
    private readonly tabCount,
    private readonly run,
  ) {
    this.session = new Session({ id: name, team });
  }

  /** Opens the tabs for the first time, on a network that is still perfect. */
  async setUp({ hasSynced, background }) {
    await this.#open();
    if (hasSynced) await this.tabs[0].client.sync();
    this.session.admitsGuests = hasSynced;
    this.background = background;
    // Tabs learn of each other's edits from the disk, and a user cannot be held to what they could not see.
    this.isSlow = this.tabCount === 1;
  }

  startSync() {
    if (this.background) for (const { client } of this.tabs) client.startSync(this.background);
  }

  stopSync() {
    for (const { client } of this.tabs) client.stopSync();
  }

  async #open() {
    const { create, history, random, habits, trace } = this.run;
    const life = ++this.#life;
    const isAlive = () => life === this.#life;
    const witness = (event, ...details) => {
      if (!isAlive()) return;
      if (event !== "stored") trace(`  ${this.name} ${event} ${details.join(" ")}`);
      history[event](this.name, ...details);
    };
    const storage = this.#storage(isAlive, witness);
    this.tabs = [];
    for (let tab = 0; tab < this.tabCount; tab++) {
      const gate = new Gate();
      BroadcastChannel.gate = gate;
      const client = await create({ url: "http://127.0.0.1/trpc", fetch: this.#fetch(isAlive, gate), storage });
      this.tabs.push({ client, gate, user: new User(client, `${this.name}${life}_${tab}`, habits, random, witness) });
    }
  }

  #storage(isAlive, witness) {
    const open = async () => {
      const connection = await this.#disk.open();
      const write = async (expected, batch) => {
        if (this.isSlow && isAlive()) await new Promise((resolve) => this.writes.push(resolve));
        if (!isAlive()) return never();
        const isWritten = await connection.write(expected, batch);
        if (isWritten) witness("stored", marksIn(batch.modifications.join()));
        return isWritten;
      };
      return { ...connection, write };
    };
    return { name: `${this.#disk.name}:${this.#life}`, open };
  }

  #fetch(isAlive, gate) {
    return async (url, init) => {
      await gate.opened();
      if (!isAlive()) throw new TypeError("Crashed");
      return this.session.request((user) =>
        this.run.wire.send(this.name, user, url, init).finally(() => gate.opened()),
      );
    };
  }

  /** One random act in a tab that is awake. What it starts may end much later. */
  async act() {
    const { random, trace } = this.run;
    const tab = random.pick(this.tabs.filter(({ gate }) => !gate.isFrozen));
    if (!tab) return;
    if (this.session.mayEdit) return tab.user.act((act) => trace(`${this.name} ${act}`));
    trace(`${this.name} greets`);
    return this.session.greet(tab.client);
  }

  changeSession() {
    const change = this.session.change(this.run.random);
    // An application that has shown another user has none of the last one's forms open.
    if (!this.session.mayEdit) for (const { user } of this.tabs) user.closeForms();
    return change;
  }

  freeze() {
    this.run.random.pick(this.tabs).gate.isFrozen = true;
  }

  thaw() {
    for (const { gate } of this.tabs) gate.thaw();
  }

  async crash() {
    const old = this.tabs;
    this.writes = [];
    this.run.history.crashed(this.name);
    this.session.crashed();
    await this.#open();
    for (const { client, gate } of old) {
      client.stopSync();
      gate.thaw();
    }
    this.startSync();
  }
}
