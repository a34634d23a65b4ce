import assert from "node:assert/strict";
import { createDatabase } from "../support/database.js";
import { History } from "./history.js";
import { Library } from "./library.js";
import { PARENTS, SETS, TEXTS } from "./marks.js";
import { expectTalliesToAgree, insertTallies, TALLIES } from "./tallies.js";
import { TAGS } from "./user.js";

/** A sheet keeps its doc, and so the doc's folders, from being deleted. */
function unlessRestricted(error) {
  if (!/foreign key/i.test(error.message)) throw error;
}

/** The database as seen from outside ifmatch: plain SQL writes to it, and its audit goes to the history. */
export class World {
  history = new History();
  /** Only in the seeds that have one. */
  library;
  #count = 0;

  constructor(
    readonly database,
    private readonly random,
    private readonly softSets,
    private readonly hasEditors,
  ) {}

  static async create(d, { tables, triggers, softSets }, random, hasEditors = false) {
    const world = new World(await createDatabase(d, tables), random, softSets, hasEditors);
    await world.database.sql(triggers);
    await insertTallies(world.database, hasEditors);
    for (const set of ["notes", "notes", "folders", "folders", "folders", "docs", "docs", ...SETS])
      await world.#insert(set);
    await world.audit([null]);
    return world;
  }

  async openLibrary(syncsLinks) {
    this.library = new Library(this.database, this.random, syncsLinks);
    await this.library.fill();
  }

  #mark(origin) {
    const mark = `<sql.${++this.#count}>`;
    this.history.made("sql", mark, origin);
    this.history.waived("sql", [mark]);
    return mark;
  }

  async #any(set) {
    return this.random.pick(await this.database.sql(`select * from ${set} where not gone order by origin`));
  }

  async #insert(set) {
    const link = PARENTS[set];
    const parent = link && (link.isRequired || this.random.chance(50)) && (await this.#any(link.set));
    if (link?.isRequired && !parent) return;
    const origin =
      set === "tags" ? this.random.pick(TAGS) : `${set === "steps" ? parent.origin : ""}[sql.${++this.#count}]`;
    const row = { origin, log: this.#mark(origin), ...(parent && { [link.column]: parent.id }) };
    if (parent) this.history.linked("sql", origin, parent.origin);
    if (set === "notes") row.team = this.random.chance(80) ? 1 : 2;
    const places = Object.keys(row).fill("?");
    await this.database.sql(
      `insert into ${set} (${Object.keys(row)}) values (${places}) on conflict do nothing`,
      ...Object.values(row),
    );
    return origin;
  }

  /** A new memo, which shows who is still pulling. Gives its origin. */
  async addBeacon() {
    const origin = await this.#insert("memos");
    await this.audit([null]);
    return origin;
  }

  /** One write by another program, which knows nothing of versions. */
  async meddle(sets) {
    if (this.library && this.random.chance(50)) return this.library[this.random.pick(["links", "orders"])].meddle();
    const set = this.random.pick(sets);
    // A restore needs a row that is deleted under an edit, and editors' seeds have few devices to do that.
    const remove = this.hasEditors && this.softSets.includes(set) ? 5 : 1;
    const act = this.random.weighted({ append: 6, insert: 2, remove, move: set === "notes" ? 2 : 0 });
    const row = await this.#any(set);
    const change = (text, ...values) => this.database.sql(`${text} where origin = ?`, ...values, row.origin);
    const field = this.random.pick(TEXTS[set]);
    if (act === "insert" || !row) await this.#insert(set);
    else if (act === "remove" && this.softSets.includes(set)) await change(`update ${set} set gone = true`);
    else if (act === "remove") await change(`delete from ${set}`).catch(unlessRestricted);
    else if (act === "move") await change("update notes set team = 3 - team");
    else await change(`update ${set} set ${field} = ${field} || ?`, this.#mark(row.origin));
    await this.audit([null]);
    return `${act} ${set} ${row?.origin}`;
  }

  /** Hands what has been written since the last call to the history, as the work of `writers`. */
  async audit(writers, isOneSave = false) {
    const entries = (await this.database.sql("delete from audit returning *")).sort((a, b) => a.id - b.id);
    this.history.wrote(writers, entries, isOneSave);
    if (entries.some(({ place }) => TALLIES.includes(place)))
      await expectTalliesToAgree(this.database, this.history.takenBack);
    if (writers.some(Boolean)) await this.library?.orders.audit(writers);
    return entries;
  }

  /** The origins of the rows that a team may not see. */
  async hiddenFrom(team) {
    return (await this.database.sql("select origin from notes where team <> ?", team)).map(({ origin }) => origin);
  }

  /** `rowsOf(set)` gives a client's rows, which must be the database's within the team's scope and the filters. */
  async expectConverged(name, team, rowsOf, filters = {}) {
    const isSynced = (set, row) => !row.gone && (filters[set]?.holds(row) ?? true);
    const unsynced = (await this.database.sql("select * from notes")).filter((row) => !isSynced("notes", row));
    const hidden = [...(await this.hiddenFrom(team)), ...unsynced.map(({ origin }) => origin)];
    for (const set of SETS) {
      const show = (row) =>
        [
          row.origin,
          row.id,
          ...TEXTS[set].map((field) => row[field]),
          row[PARENTS[set]?.field] ?? row[PARENTS[set]?.column],
          row.state,
          row.size,
          set === "memos" ? "" : row.version,
        ].join(" ");
      const stored = (await this.database.sql(`select * from ${set}`)).filter(
        (row) => isSynced(set, row) && !hidden.some((each) => row.origin.startsWith(each)),
      );
      assert.deepEqual(
        rowsOf(set).map(show).sort(),
        stored.map(show).sort(),
        `The ${set} of ${name} are not the database's`,
      );
    }
  }

  async finish() {
    for (const [set, { set: above, column }] of Object.entries(PARENTS)) {
      const linked = `select a.origin as child, b.origin as parent from ${set} a join ${above} b on b.id = a.${column}`;
      for (const { child, parent } of await this.database.sql(linked))
        assert(this.history.links.has(`${child} ${parent}`), `${child} points at the wrong row, ${parent}`);
    }
    return this.history.finish();
  }
}
