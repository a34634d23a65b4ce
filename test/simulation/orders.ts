// Orders. Their `cost` is restricted, their `scan` is lazy, and their `total` is the sum of their items by an invariant.

import assert from "node:assert/strict";
import { cachedRows } from "./queue.js";

/** Every cost begins so. */
export const COST = "restricted-value";

/** A guest has no access, on any device. */
export const accessOfUser = (user) => ({ a: "write", c: "read" })[user?.id] ?? "none";

const byOrigin = (rows) => rows.toSorted((a, b) => (a.origin < b.origin ? -1 : 1));

export class OrderBook {
  /** By id, each order as it was last seen in the database. */
  #stored = new Map();
  /** By id and version, the scan of each state that was seen there. */
  #scans = new Map();
  #count = 0;

  constructor(
    private readonly database,
    private readonly random,
  ) {}

  async fill() {
    for (const origin of ["[order 1]", "[order 2]"])
      await this.database.sql("insert into orders (origin, total, cost, scan) values (?, 3, ?, 'scan')", origin, COST);
    await this.database.sql(
      "insert into items (origin, order_id, amount) select origin || '[item]', id, 3 from orders",
    );
    await this.audit([null]);
  }

  /** Another program writes an order's optional fields, or deletes it softly. */
  async meddle() {
    const order = this.random.pick(await this.database.sql("select * from orders where not gone order by origin"));
    const value = `sql.${++this.#count}`;
    const change = this.random.pick([`scan = 'scan ${value}'`, `cost = '${COST} ${value}'`, "gone = true"]);
    if (order) await this.database.sql(`update orders set ${change} where id = ?`, order.id);
    await this.audit([null]);
    return `${change} in ${order?.origin}`;
  }

  /** Judges what these devices have written since the last call. Null stands for plain SQL. */
  async audit(writers) {
    const sum = "select cast(coalesce(sum(amount), 0) as integer) from items where order_id = orders.id";
    const mayWrite = writers.some((id) => id === null || accessOfUser({ id }) === "write");
    for (const now of await this.database.sql(`select *, (${sum}) as sum from orders`)) {
      const { origin, cost, scan } = this.#stored.get(now.id) ?? { cost: COST, scan: null };
      assert(
        now.gone || now.total === now.sum,
        `An invariant was broken: ${now.origin} has ${now.total} for ${now.sum}`,
      );
      // No user ever gives null for either.
      assert(now.cost !== null, `A restricted field was cleared: ${writers} on ${origin}`);
      assert(scan === null || now.scan !== null, `A lazy field was cleared: ${writers} on ${origin}`);
      assert(
        mayWrite || now.cost === cost,
        `A restricted field was written without access: ${writers} on ${now.origin}`,
      );
      this.#stored.set(now.id, now);
      this.#scans.set(`${now.id} ${now.version}`, now.scan);
    }
  }

  /** A version that came and went between two audits cannot be judged. */
  expectFreshScans(name, client) {
    for (const { id, origin, version, scan } of cachedRows(client, "orders")) {
      const stored = this.#scans.get(`${id} ${version}`);
      const isFresh = scan === undefined || stored === undefined || scan === stored;
      assert(isFresh, `A lazy field is stale: ${name} has ${scan} for version ${version} of ${origin}, not ${stored}`);
    }
  }

  async expectConverged(name, client) {
    const [hasCost, hasScan] = [accessOfUser({ id: name }) !== "none", name === "a"];
    const show = ({ origin, version, title, total, cost, scan }, sum) =>
      JSON.stringify([origin, version, title, total, sum, cost, hasScan && scan]);
    const sumOf = (order) => client.orders.related(order, "items").reduce((sum, { amount }) => sum + amount, 0);
    const stored = [...this.#stored.values()].filter(({ gone }) => !gone);
    assert.deepEqual(
      client.orders
        .list()
        .map((order) => show(order, sumOf(order)))
        .sort(),
      stored.map((order) => show({ ...order, cost: hasCost ? order.cost : undefined }, order.sum)).sort(),
      `The orders of ${name} are not the database's`,
    );
    this.expectFreshScans(name, client);
  }
}

/** One edit of an order or of its items. `value` is unique. At times the user forgets the total. */
export function editOrder({ client, random, name, count }, value) {
  const { orders, items } = client;
  const order = random.pick(byOrigin(orders.list()));
  const mayWrite = accessOfUser({ id: name[0] }) === "write";
  const weights = { title: 3, scan: 3, cost: mayWrite ? 3 : 0, addItem: 3, item: 3, add: 1, remove: 1 };
  const act = order ? random.weighted(weights) : "add";
  const addToTotal = (amount) => random.chance(85) && orders.update(order, { total: order.total + amount });
  count("order edits");
  if (act === "add") return orders.add({ origin: `[${value}]`, scan: `scan ${value}` });
  if (act === "remove") return orders.remove(order);
  if (act === "addItem") {
    items.add({ origin: `${order.origin}[${value}]`, orderId: order.id, amount: 2 });
    return addToTotal(2);
  }
  if (act !== "item") {
    const patch = { [act]: `${act === "cost" ? COST : act} ${value}` };
    return orders.update(order, random.chance(30) ? { ...order, ...patch } : patch);
  }
  const item = random.pick(byOrigin(orders.related(order, "items")));
  if (!item) return;
  const amount = random.pick([1, -item.amount]);
  if (amount < 0) items.remove(item);
  else items.update(item, { amount: item.amount + amount });
  return addToTotal(amount);
}

/** Settles a conflict of any of the library's sets, in any way that it allows. */
export function resolveAtRandom({ random, count }, conflict) {
  const resolution = conflict.canRestore && random.chance(60) ? "Restore" : random.pick(conflict.options);
  if (resolution === "Restore") count("order restores");
  if (resolution !== "Merge") return conflict.resolve(resolution);
  const mine = ({ overlap, current }) => Object.fromEntries(overlap.map((field) => [field, current[field]]));
  const choiceFor = (child) => {
    const { set, key, isContested } = child;
    return isContested ? { set, key, keep: random.pick(["mine", "theirs"]) } : { set, key, values: mine(child) };
  };
  const children = conflict.store ? (conflict.children ?? []).filter(({ theirs }) => theirs !== "unseen") : [];
  conflict.resolve(resolution, mine(conflict), children.map(choiceFor));
}
