import assert from "node:assert/strict";
import { setImmediate as settle } from "node:timers/promises";
import { memoryStorage } from "ifmatch/client";
import { marksIn } from "./marks.js";
import { accessOfUser, COST } from "./orders.js";
import { Screens } from "./screens.js";
import { Session } from "./session.js";
import { Gate } from "./tabs.js";

const [PATIENCE_MS, MAX_WAITS] = [5_000, 100];
const never = () => new Promise(() => {});

/** One user's machine: a storage, with one or two tabs on it. A crash ends them all, wherever they are. */
export class Device {
  /** `{ client, screens, gate, isClosed }` for each. */
  tabs = [];
  /** Writes that have begun, and have not reached the disk. */
  writes = [];
  isSlow = false;
  /** What its tabs give to `startSync`. Undefined if they sync only when their user asks. */
  background;
  session;
  #disk = memoryStorage();
  #life = 0;
  #reloads = 0;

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
    this.#life++;
    this.tabs = [];
    for (let tab = 0; tab < this.tabCount; tab++)
      this.tabs.push(await this.#openTab(`${this.name}${this.#life}_${tab}`));
  }

  async #openTab(name) {
    const { create, history, trace } = this.run;
    const life = this.#life;
    const isAlive = () => life === this.#life;
    const witnessOf =
      (writer) =>
      (event, ...details) => {
        if (!isAlive()) return;
        if (event !== "stored") trace(`  ${writer} ${event} ${details.join(" ")}`);
        history[event](writer, ...details);
      };
    const [gate, storage] = [new Gate(), this.#storage(isAlive, witnessOf(this.name))];
    BroadcastChannel.gate = gate;
    const client = await create(this.name, {
      url: "http://127.0.0.1/trpc",
      fetch: this.#fetch(isAlive, gate),
      storage,
    });
    return { client, gate, screens: new Screens({ client, name, device: this, witnessOf }, this.run) };
  }

  #storage(isAlive, witness) {
    const open = async () => {
      const connection = await this.#disk.open();
      const write = async (expected, batch) => {
        if (this.isSlow && isAlive()) await new Promise((resolve) => this.writes.push(resolve));
        if (!isAlive()) return never();
        const mayHoldCosts = accessOfUser(this.session.owner) !== "none";
        assert(mayHoldCosts || !JSON.stringify(batch).includes(COST), `${this.name} stored a restricted field`);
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
    if (!this.session.mayEdit) trace(`${this.name} greets`);
    const acting = this.session.mayEdit
      ? tab.screens.act((act) => trace(`${this.name} ${act}`))
      : this.session.greet(tab.client);
    return acting.catch((error) => {
      if (!(tab.isClosed && error.code === "USAGE")) throw error;
    });
  }

  changeSession() {
    const change = this.session.change(this.run.random);
    // An application that has shown another user has none of the last one's forms open.
    if (!this.session.mayEdit) for (const user of this.tabs.flatMap(({ screens }) => screens.users)) user.closeForms();
    return change;
  }

  freeze() {
    this.run.random.pick(this.tabs).gate.isFrozen = true;
  }

  thaw() {
    for (const { gate } of this.tabs) gate.thaw();
  }

  /** Closes one tab in good order, and opens another in its place. */
  async reload() {
    const old = this.run.random.pick(this.tabs);
    const { isSlow } = this;
    this.run.count("reloads");
    this.thaw();
    await settle();
    old.screens.leaveAll();
    old.isClosed = true;
    this.isSlow = false;
    for (const write of this.writes.splice(0)) write();
    await this.#close(old.client);
    this.isSlow = isSlow;
    this.session.crashed();
    const at = this.tabs.indexOf(old);
    this.tabs[at] = await this.#openTab(`${this.name}${this.#life}_${at}r${++this.#reloads}`);
    if (this.background) this.tabs[at].client.startSync(this.background);
  }

  /** A client that waits for another tab's turn to end closes only when its patience does. */
  async #close(client) {
    const closing = client.close().then(() => true);
    for (let waits = 0; !(await Promise.race([closing, settle(false)])); waits++) {
      assert(waits < MAX_WAITS, `A client of ${this.name} never closed`);
      this.run.clock.advance(PATIENCE_MS);
    }
  }

  async crash() {
    const old = this.tabs;
    this.writes = [];
    for (const { screens } of old) screens.leaveAll();
    this.run.history.crashed(this.name);
    this.run.library?.links.crashed(this.name);
    this.session.crashed();
    await this.#open();
    for (const { client, gate } of old) {
      client.stopSync();
      gate.thaw();
    }
    this.startSync();
  }
}
