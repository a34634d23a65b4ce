import { ConflictError, openEditor, watchLoad } from "ifmatch/client";
import superjson from "superjson";
import { describe, expect, it } from "vitest";
import { encodeValue } from "../../dist/protocol/internal.js";
import { insert, remove, update } from "../server/changes.js";
import { Random } from "../simulation/random.js";
import { atRest } from "../support/at-rest.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { Network } from "../support/network.js";
import { runs } from "../support/runs.js";
import { startLabel } from "./label.js";

// A user without access goes by every route, at random, in two databases that differ only in their restricted values.
// No byte may have the marker that is in those values. And both must answer alike, so nothing can be inferred either.

const MARKER = "s3cr3t";
const HIDDEN = { albums: ["budget"], credits: ["fee"], tracks: ["cost", "margin", "contract"] };
const SHOWN = { albums: "title", credits: "name", tracks: "title" };
const INCLUDES = { albums: ["credits", "tracks.album"], credits: [], tracks: ["album.credits"] };

/** In the second, the values have other lengths, another order, and nulls. */
const SECRETS = [
  (place) => `${MARKER} ${place}`,
  (place) => (place.endsWith("2") ? null : `${9 - Number(place.at(-1))}${MARKER.repeat(place.length)}`),
];

/** Changes a hidden field in one database, and not in the other. */
const onUpdate = ({ store }) =>
  store.cost?.startsWith(MARKER) && store.id % 2 ? { cost: `${store.cost}!` } : undefined;

/** Each way to name a field in a read. */
const namings = (field, guess) => [
  { where: { [field]: guess } },
  { where: { [field]: { isNull: true } } },
  { where: { OR: [{ id: 0 }, { NOT: { [field]: { gt: guess } } }] }, count: true },
  { where: { [field]: { startsWith: guess, mode: "insensitive" } } },
  { orderBy: { [field]: "asc" }, take: 1 },
  { with: [field] },
];
const throughAssociations = (guess) => [
  ["tracks", { where: { album: { is: { budget: guess } } } }],
  ["albums", { where: { credits: { some: { fee: { lt: guess } } } } }],
  ["albums", { where: { tracks: { every: { album: { is: { budget: null } } } } } }],
  ["tracks", { orderBy: { album: { budget: "desc" } }, take: 1 }],
  ["albums", { include: ["tracks"], with: ["tracks.contract"] }],
];
const measures = (field) => [
  ...["groupBy", "sum", "avg", "min", "max"].map((name) => ({ [name]: [field] })),
  { where: { [field]: null }, count: true },
  { groupBy: ["id"], orderBy: { [field]: "asc" } },
  { groupBy: ["id"], orderBy: { max: { [field]: "asc" } } },
];

/** One user's requests. `heard` has all that the server sent. */
class Visitor {
  network = new Network();
  heard = [];
  outcomes = new Set();

  constructor(app, user, seed) {
    Object.assign(this, { app, user, random: new Random(seed) });
  }

  async open() {
    const syncSets = { albums: { with: ["cover"] }, tracks: { with: ["contract"] } };
    this.client = await this.app.client({ user: this.user, fetch: this.network.fetch, syncSets });
    await this.client.sync();
  }

  async request(url, init) {
    const response = await fetch(url, {
      ...init,
      headers: { "content-type": "application/json", ...as(this.user), ...init.headers },
    });
    const text = await response.text();
    this.heard.push(`${response.status} ${response.headers.get("etag")} ${text}`);
    this.outcomes.add(`status ${response.status}`);
    return { text, etag: response.headers.get("etag") };
  }

  call(path, input) {
    return this.request(`${this.app.url}/label.${path}`, { method: "POST", body: superjson.stringify(input) });
  }

  query(path, input) {
    return this.request(`${this.app.url}/label.${path}?input=${encodeURIComponent(superjson.stringify(input))}`, {});
  }

  /** What a step may need. The row is read without the server, so that it can be stale. */
  async choose() {
    const { random } = this;
    const set = random.pick(["tracks", "tracks", "albums", "credits"]);
    const row = random.pick(this.client[set].list()) ?? { id: 1, version: 1 };
    const guess = random.pick(["a", "s", "s3", "zz", "5"]);
    return { set, row, guess, field: random.pick(HIDDEN[set]), edit: { [SHOWN[set]]: `edit ${random.below(1000)}` } };
  }

  steps = {
    load: async ({ set }) => {
      const options = { include: INCLUDES[set], count: true, take: 1 + this.random.below(3) };
      const { next } = await this.client[set].load(options);
      await this.call(`${set}.loadByPost`, { ...options, after: next });
    },
    grid: async () => {
      await this.call("tracks.loadByPost", { orderBy: { album: { title: "desc" } }, take: 2 });
      await this.client.albums.load({ counts: ["credits", "tracks"] });
      await this.client.tracks.aggregate({ groupBy: ["album_id"], count: true, max: ["title"] });
      await this.query("tracks.queries.titled", { input: "track 1", include: ["album"] });
    },
    nameInRead: async ({ set, field, guess }) => {
      const [from, options] = this.random.pick([
        ...namings(field, guess).map((each) => [set, each]),
        ...throughAssociations(guess),
      ]);
      await this.call(`${from}.loadByPost`, options);
      if (from === "tracks") await this.query("tracks.queries.titled", { input: "track 1", ...options });
      await this.client[from].load(options);
    },
    nameInAggregate: async ({ set, field }) => {
      const options = this.random.pick(measures(field));
      await this.query(`${set}.aggregate`, options);
      await this.client[set].aggregate(options);
    },
    nameInFeed: async ({ set, field, guess }) => {
      const message = JSON.stringify({
        v: 1,
        sets: [set],
        filters: { [set]: encodeValue({ [field]: { gt: guess } }) },
        cursor: null,
      });
      await this.call("$packed.pullByPost", message);
    },
    nameInSave: ({ set, row, field, guess, edit }) => {
      const original = { version: row.version, $parentVersion: row.$parentVersion, [field]: guess };
      const change = this.random.pick([
        update(set, row, { [field]: guess }),
        update(set, row, edit, { original }),
        insert(set, { id: row.id, [field]: guess }),
        { ...remove(set, row), key: { [field]: guess } },
      ]);
      return this.call("submit", { id: `named-${this.heard.length}`, changes: [change] });
    },
    plainSave: async ({ set, row, edit }) => {
      const parent = set === "credits" && { album_id: row.album_id };
      const taken = insert(set, { id: row.id, ...parent }, { original: { $parentVersion: row.$parentVersion } });
      const changeset = {
        id: `plain-${this.heard.length}`,
        changes: [this.random.pick([update(set, row, edit), update(set, row, edit), taken])],
      };
      for (const _ of ["first", "again"]) await this.call("submit", changeset);
    },
    save: async ({ set, row, edit }) => {
      const { random, client, network } = this;
      const writer = random.chance(50) ? openEditor(client) : client;
      try {
        for (const each of set === "tracks" ? writer.tracks.list() : [row]) writer[set].update(each, edit);
        if (set === "albums") writer.albums.actions.replay(row);
        const isLost = random.chance(40);
        if (isLost) network.dropReply("submit");
        if (isLost) await writer.submit().catch(() => {});
        await writer.submit().catch(async (error) => {
          if (!(error instanceof ConflictError)) throw error;
          for (const conflict of error.conflicts) {
            const resolution = conflict.canRestore && random.chance(60) ? "Restore" : "ClientWins";
            this.outcomes.add(resolution);
            if (conflict.children) this.outcomes.add("document");
            conflict.resolve(resolution);
          }
          await writer.submit();
        });
      } finally {
        writer.rejectChanges();
        if (writer !== client) writer.close();
      }
    },
    saveStale: async (chosen) => {
      await this.steps.someoneElse(chosen);
      await this.steps.save(chosen);
    },
    saveDeleted: async ({ edit }) => {
      const row = this.random.pick(this.client.tracks.list());
      if (!row) return;
      await this.app.sql(`update tracks set deleted = 1 where id = ${row.id}`);
      await this.steps.save({ set: "tracks", row, edit: { title: Object.values(edit)[0] } });
    },
    batch: async ({ set, row, edit }) => {
      for (const patch of [edit, { [SHOWN[set]]: "follower" }]) {
        this.client[set].update(this.client[set].get(row), patch);
        await this.client.enqueue();
      }
      await this.client.sync().finally(this.client.rejectChanges);
    },
    resource: async ({ set, row, field, guess, edit }) => {
      const url = `${this.app.api}/${set}`;
      await this.request(`${url}?take=2${this.random.pick(["", `&with=${field}`, `&${field}=${guess}`])}`, {});
      const { etag } = await this.request(`${url}/${row.id}`, {});
      const body = JSON.stringify(this.random.chance(30) ? { [field]: guess } : edit);
      const headers = { "if-match": this.random.chance(80) ? `${etag}` : '"stale"' };
      await this.request(`${url}/${row.id}`, { method: this.random.pick(["PATCH", "PUT"]), body, headers });
    },
    pull: async () => {
      if (this.random.chance(20)) await this.client.clearCache();
      await this.client.sync();
    },
    someoneElse: ({ set, row, field }) => {
      const write = field === "margin" ? "margin = margin + 1" : `${field} = ${field} || '+'`;
      return this.app.sql(
        `update ${set} set ${write} where id = ${row.id}; update tracks set deleted = 0 where deleted = 1`,
      );
    },
  };

  /** Each round has every step, in an order of its own. */
  async wander(rounds) {
    const names = [...Object.keys(this.steps), "save", "saveStale", "saveStale"];
    const shuffled = () => names.map((name) => [this.random.below(1000), name]).sort(([a], [b]) => a - b);
    for (const [, name] of Array.from({ length: rounds }, shuffled).flat()) {
      await this.steps[name](await this.choose()).then(
        () => this.outcomes.add(name),
        (error) => {
          if (!error.code) throw error;
          this.heard.push(`${name}: ${error.message}`);
        },
      );
      // A withdrawal that a step has left behind would race with the next.
      await atRest(this.app, this.network);
    }
  }

  /** The same, less the positions in each database's own log, and the order of its entries, which a handler can alter. */
  get transcript() {
    const inAnyOrder = (text) => text?.split(/(\[\d+,[^[\]]*\])/).sort();
    const packed = this.network.log.map(
      ({ procedure, received }) => `${procedure} ${procedure === "pull" ? inAnyOrder(received) : received}`,
    );
    return [...this.heard, ...packed].map((text) => text.replace(/(?<=cursor\\":\\")[\w-]+/g, ""));
  }

  /** Everything, and what each cursor in it decodes to. */
  get bytes() {
    const all = [...this.heard, ...this.network.log.map(({ received }) => received)].join("\n");
    return [all, ...all.match(/[\w-]{24,}/g).map((text) => Buffer.from(text, "base64url").toString())].join("\n");
  }
}

describe.each(dialects)("a restricted value on $name", (d) => {
  const { seed } = runs(1);
  const ROUNDS = 8;

  async function visit(user, secret, rounds) {
    const visitor = new Visitor(await startLabel(d, { secret, rules: { onUpdate } }), user, seed);
    await visitor.open();
    await visitor.wander(rounds);
    return visitor;
  }

  it("is in no byte that a user without access is sent, and changes none", async () => {
    const [first, second] = [await visit("intern", SECRETS[0], ROUNDS), await visit("intern", SECRETS[1], ROUNDS)];
    for (const { bytes, app } of [first, second]) {
      expect(bytes.split("\n").filter((line) => line.includes(MARKER))).toEqual([]);
      expect(app.errors).toEqual([]);
    }
    expect(second.transcript).toEqual(first.transcript);

    const { nameInRead, nameInAggregate, ...succeeding } = first.steps;
    const expected = [...Object.keys(succeeding), "Restore", "ClientWins", "document", "status 409", "status 412"];
    expect([...first.outcomes]).toEqual(expect.arrayContaining(expected));
    expect([first.outcomes.has("nameInRead"), first.outcomes.has("nameInAggregate")]).toEqual([false, false]);
  }, 120_000);

  it("would be found by both checks, as it is for a user with access", async () => {
    const [first, second] = [await visit("auditor", SECRETS[0], 0), await visit("auditor", SECRETS[1], 0)];
    expect(first.bytes).toContain(MARKER);
    expect(second.transcript).not.toEqual(first.transcript);
  });

  it("is refused in the very words of a field that does not exist", async () => {
    const visitor = new Visitor(await startLabel(d), "intern", seed);
    const row = { id: 1, version: 1 };
    async function refusalsOf(field) {
      visitor.heard = [];
      for (const options of namings(field, "a")) await visitor.call("tracks.loadByPost", options);
      for (const options of measures(field)) await visitor.query("tracks.aggregate", options);
      await visitor.call("submit", { changes: [update("tracks", row, { [field]: "a" })] });
      await visitor.request(`${visitor.app.api}/tracks`, { method: "POST", body: JSON.stringify({ [field]: "a" }) });
      return visitor.heard.map((text) => text.replaceAll(field, "the field"));
    }
    const unknown = await refusalsOf("nonesuch");
    expect(unknown.filter((text) => !text.startsWith("400"))).toEqual([]);
    for (const field of HIDDEN.tracks) expect(await refusalsOf(field)).toEqual(unknown);
  });

  it("cannot be tested by a stream's filter, and is not in what a live load hears", async () => {
    const app = await startLabel(d, { secret: SECRETS[0] });
    const input = superjson.stringify(
      JSON.stringify({ v: 1, sets: ["tracks"], filters: { tracks: encodeValue({ cost: "a" }) } }),
    );
    const stream = await fetch(`${app.url}/label.$packed.changes?input=${encodeURIComponent(input)}`, {
      headers: as("intern"),
    });
    expect(await stream.text()).toContain("has no field");

    const client = await app.signIn("intern");
    const load = watchLoad(client.tracks, { take: 1 }, { live: true });
    await expect.poll(() => load.rows[0]?.version).toBeDefined();
    await app.sql("update tracks set title = 'moved', cost = cost || '!'");
    await expect.poll(() => load.rows[0].title).toBe("moved");
    load.close();
    expect(JSON.stringify(client.network.log)).not.toContain(MARKER);
  });
});
