// Links between bands and fans. Each tab has a fan of its own, whose links must end as that tab's client last left them.
// Every writer, and plain SQL, works on the other fans' links, which must be what the accepted saves make of them.

import assert from "node:assert/strict";
import { unpackRows } from "../../dist/protocol/packed-rows.js";

const TABS = ["a0", "a1", "b0", "b1", "c0", "c1"];
const fanOf = (tab) => `[fan of ${tab}]`;
const isOwned = ({ origin }) => origin.startsWith("[fan of");
const byOrigin = (rows) => rows.toSorted((a, b) => (a.origin < b.origin ? -1 : 1));

/** The link and unlink operations of the changesets that a request has applied, in order, as `[pair, isLink]`. A restore links too. */
function operationsIn({ message, answers }) {
  return [message, ...(message.followers ?? [])].flatMap(({ shapes, changes }, at) => {
    const { answer, current } = answers[at] ?? {};
    const saved = answer && !current ? unpackRows(answer.saved).slice(0, changes.length) : [];
    return saved.flatMap(({ set, row }, index) =>
      set === "likes" ? [[`${row.bandId} ${row.fanId}`, shapes[changes[index][0]].op !== "delete"]] : [],
    );
  });
}

async function loadLinks(client, after = undefined) {
  const { next } = await client.bands.load({ include: ["fans"], after });
  if (next) await loadLinks(client, next);
}

export class LinkBook {
  /** The pairs of ids that the accepted operations have left linked. */
  #linked = new Set();
  /** By a pair of origins, the last call on a tab's own fan: `{ device, isLink, isDurable }`. */
  #calls = new Map();

  constructor(
    private readonly database,
    private readonly random,
    readonly isSynced,
  ) {}

  async fill() {
    const insert = (set, origins) =>
      this.database.sql(`insert into ${set} (origin) values ${origins.map(() => "(?)")}`, ...origins);
    await insert("bands", ["[band 1]", "[band 2]", "[band 3]"]);
    await insert("fans", ["[fan 1]", ...TABS.map(fanOf)]);
    await this.database.sql(
      "insert into likes (band_id, fan_id) select b.id, f.id from bands b, fans f where b.origin <> '[band 3]'",
    );
    this.#linked = new Set(await this.#stored());
  }

  async #stored() {
    const rows = await this.database.sql("select band_id, fan_id from likes where not gone");
    return rows.map((row) => `${row.band_id} ${row.fan_id}`).sort();
  }

  /** Another program makes or removes a link of a fan that is nobody's own. */
  async meddle() {
    const rowsOf = (set) => this.database.sql(`select * from ${set} order by origin`);
    const band = this.random.pick(await rowsOf("bands"));
    const fan = this.random.pick((await rowsOf("fans")).filter((row) => !isOwned(row)));
    if (!band || !fan) return "no link";
    const pair = `${band.id} ${fan.id}`;
    await this.database.sql("delete from likes where band_id = ? and fan_id = ?", band.id, fan.id);
    if (this.#linked.delete(pair)) return `unlink ${pair}`;
    await this.database.sql("insert into likes (band_id, fan_id) values (?, ?)", band.id, fan.id);
    this.#linked.add(pair);
    return `link ${pair}`;
  }

  /** Takes the submits that were served together. Where two of them disagree on a pair, either may have been the later. */
  async served(submits) {
    if (submits.length === 0) return;
    const stored = await this.#stored();
    const outcomes = submits.map((submit) => new Map(operationsIn(submit)));
    for (const [pair, isLink] of outcomes.flatMap((each) => [...each])) {
      const isContested = outcomes.some((each) => each.get(pair) === !isLink);
      this.#linked[(isContested ? stored.includes(pair) : isLink) ? "add" : "delete"](pair);
    }
    const possible = await this.database.sql("select b.id as band, f.id as fan from bands b, fans f");
    const expected = possible.map(({ band, fan }) => `${band} ${fan}`).filter((pair) => this.#linked.has(pair));
    assert.deepEqual(stored, expected.sort(), "The links are not what the accepted saves make them");
  }

  called(device, pair, isLink) {
    const call = { device, isLink, isDurable: false };
    this.#calls.set(pair, call);
    return call;
  }

  /** Nothing is owed for those of a device's calls that pass `test`. */
  waive(device, test = () => true) {
    for (const [pair, call] of this.#calls) if (call.device === device && test(call, pair)) this.#calls.delete(pair);
  }

  crashed(device) {
    this.waive(device, ({ isDurable }) => !isDurable);
  }

  async expectConverged(name, client) {
    if (!this.isSynced) await loadLinks(client);
    const shown = client.bands
      .list()
      .flatMap((band) => client.bands.related(band, "fans").map((fan) => `${band.id} ${fan.id}`));
    const stored = await this.#stored();
    assert.deepEqual(shown.sort(), stored, `The links of ${name} are not the database's`);
    if (this.isSynced)
      assert.equal(client.likes.list().length, stored.length, `${name} has a link to a row that is gone`);
  }

  /** Once every queue has drained. Gives the number of pairs that were held against their last call. */
  async finish() {
    const stored = await this.#stored();
    const pairs = "select b.origin || f.origin as pair, b.id as band, f.id as fan from bands b, fans f";
    const judged = (await this.database.sql(pairs)).filter(({ pair }) => this.#calls.has(pair));
    for (const { pair, band, fan } of judged) {
      const { isLink } = this.#calls.get(pair);
      const fault = `A link is not as its user left it: ${pair} was ${isLink ? "linked" : "unlinked"} last`;
      assert.equal(stored.includes(`${band} ${fan}`), isLink, fault);
    }
    return judged.length;
  }
}

/** Links or unlinks a band and a fan, a few times in a row, from either end, and whatever the screen shows. */
export function relink(user) {
  const { client, random, library, name } = user;
  // A user's name has its device, that one's life, and the tab's place. An editor may yet cancel or undo.
  const [device, tab] = [name[0], name[0] + name.split("_")[1][0]];
  const mine = user.screen || random.chance(40) ? undefined : fanOf(tab);
  const band = random.pick(byOrigin(client.bands.list()));
  const fan = random.pick(byOrigin(client.fans.list()).filter((row) => (mine ? row.origin === mine : !isOwned(row))));
  if (!band || !fan) return;
  const pair = band.origin + fan.origin;
  const acts = Array.from({ length: 1 + random.below(3) }, () => random.pick(["link", "unlink"]));
  for (const act of acts) {
    user.trace(`  ${name} ${act} ${pair}`);
    user.count("link calls");
    if (random.chance(50)) client.bands[act](band, "fans", fan);
    else client.fans[act](fan, "bands", band);
    const isShown = client.bands.related(band, "fans").some(({ id }) => id === fan.id);
    assert.equal(isShown, act === "link", `The screen does not show that ${name} did ${act} ${pair}`);
  }
  const last = mine && library.links.called(device, pair, acts.at(-1) === "link");
  // While a save's reply is on its way, a load can show its new row a second time, without the draft's links.
  if (client.bands.list({ where: { origin: band.origin } }).length > 1)
    library.links.waive(device, (_, each) => each === pair);
  return last && client.flush().then(() => Object.assign(last, { isDurable: true }));
}

/** Adds a band or a fan, or removes or rejects one. */
export function changeEnds(user, origin) {
  const { client, random } = user;
  const set = random.pick(["bands", "bands", "fans"]);
  const rows = byOrigin(client[set].list()).filter((row) => !isOwned(row));
  const [act, row] = [random.weighted({ add: 4, remove: rows.length > 2 ? 3 : 0, reject: 2 }), random.pick(rows)];
  if (act === "add" || !row) client[set].add({ origin });
  else if (act === "remove") client[set].remove(row);
  else if (client[set].entry(row).state === "added") user.rejectRow(set, row);
}
