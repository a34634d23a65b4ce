import assert from "node:assert/strict";
import { createDatabase } from "../support/database.js";
import { History } from "./history.js";
import { SETS, TEXTS } from "./marks.js";
import { TAGS } from "./user.js";

/** The database as seen from outside ifmatch: plain SQL writes to it, and its audit goes to the history. */
export class World {
  history = new History();
  #count = 0;

  constructor(
    readonly database,
    private readonly random,
  ) {}

  static async create(d, { tables, auditing }, random) {
    const world = new World(await createDatabase(d, tables), random);
    await world.database.sql(auditing);
    for (const set of ["notes", "notes", "notes", ...SETS.slice(1)]) await world.#insert(set);
    await world.audit([null]);
    return world;
  }

  #mark(origin) {
    const mark = `<sql.${++this.#count}>`;
    this.history.made("sql", mark, origin);
    this.history.waived("sql", [mark]);
    return mark;
  }

  async #any(set) {
    return this.random.pick(await this.database.sql(`select * from ${set} order by origin`));
  }

  async #insert(set) {
    const note = set === "steps" && (await this.#any("notes"));
    if (set === "steps" && !note) return;
    const origin = set === "tags" ? this.random.pick(TAGS) : `${note ? note.origin : ""}[sql.${++this.#count}]`;
    const row = { origin, log: this.#mark(origin), ...(note && { note_id: note.id }) };
    if (set === "notes") row.team = this.random.chance(80) ? 1 : 2;
    const places = Object.keys(row).fill("?");
    await this.database.sql(
      `insert into ${set} (${Object.keys(row)}) values (${places}) on conflict do nothing`,
      ...Object.values(row),
    );
  }

  /** One write by another program, which knows nothing of versions. */
  async meddle(sets) {
    const set = this.random.pick(sets);
    const act = this.random.weighted({ append: 6, insert: 2, remove: 1, move: set === "notes" ? 2 : 0 });
    const row = await this.#any(set);
    const change = (text, ...values) => this.database.sql(`${text} where origin = ?`, ...values, row.origin);
    const field = this.random.pick(TEXTS[set]);
    if (act === "insert" || !row) await this.#insert(set);
    else if (act === "remove") await change(`delete from ${set}`);
    else if (act === "move") await change("update notes set team = 3 - team");
    else await change(`update ${set} set ${field} = ${field} || ?`, this.#mark(row.origin));
    await this.audit([null]);
    return `${act} ${set} ${row?.origin}`;
  }

  /** Hands what has been written since the last call to the history, as the work of `writers`. */
  async audit(writers) {
    const entries = (await this.database.sql("delete from audit returning *")).sort((a, b) => a.id - b.id);
    this.history.wrote(writers, entries);
    return entries;
  }

  /** The origins of the rows that a team may not see. */
  async hiddenFrom(team) {
    return (await this.database.sql("select origin from notes where team <> ?", team)).map(({ origin }) => origin);
  }

  /** `rowsOf(set)` gives a client's rows, which must be the database's within the team's scope. */
  async expectConverged(name, team, rowsOf) {
    const hidden = await this.hiddenFrom(team);
    for (const set of SETS) {
      const show = (row) =>
        [
          row.origin,
          row.id,
          ...TEXTS[set].map((field) => row[field]),
          row.noteId ?? row.note_id,
          set === "memos" ? "" : row.version,
        ].join(" ");
      const stored = (await this.database.sql(`select * from ${set}`)).filter(
        ({ origin }) => !hidden.some((each) => origin.startsWith(each)),
      );
      assert.deepEqual(
        rowsOf(set).map(show).sort(),
        stored.map(show).sort(),
        `The ${set} of ${name} are not the database's`,
      );
    }
  }

  async finish() {
    const linked = "select cards.origin as card, notes.origin as note from cards join notes on notes.id = note_id";
    for (const { card, note } of await this.database.sql(linked))
      assert.equal(note, this.history.links.get(card), `${card} points at the wrong note`);
    return this.history.finish();
  }
}
