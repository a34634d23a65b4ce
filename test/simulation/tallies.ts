// Rows whose four fields merge. Each edit adds its mark to all four, and nobody ever chooses a side, so the four must
// always agree: a sum that is applied twice, or not at all, no longer counts the labels.

import assert from "node:assert/strict";
import { defineEntity } from "ifmatch/server";
import { marksIn } from "./marks.js";

/** Clients merge `tallies`, which have a timestamp. The server merges `pools`, whose tokens are their values. */
export const TALLIES = ["tallies", "pools"];

const SLOTS = 24;
const PROSE = Array.from({ length: SLOTS }, (_, at) => `slot${at} and${at % 4 === 3 ? "\n" : " "}`).join("");

const wordFor = (mark) => `mark_${mark.slice(1, -1).replace(".", "_")}`;
const wordsIn = (prose) => prose.match(/mark_\w+/g) ?? [];
const deviceOf = (mark) => mark[1];

export function tallyModel(d) {
  const table = (name) =>
    d.table(name, {
      origin: d.text().primaryKey(),
      prose: d.text().notNull(),
      labels: d.json().notNull(),
      facts: d.json().notNull(),
      total: d.integer().notNull(),
      version: d.integer().notNull().default(1),
    });
  const tables = { tallies: table("tallies"), pools: table("pools") };
  const fields = {
    prose: { merge: "text" },
    labels: { merge: "set" },
    facts: { merge: "json" },
    total: { merge: "sum" },
  };
  const entities = {
    tallies: defineEntity("Tally", tables.tallies, { fields: { ...fields, version: { timestamp: true } } }),
    pools: defineEntity("Pool", tables.pools, { fields, concurrencyCheck: "whenChanged" }),
  };
  const onConflict = ({ values, merged, overlap }) =>
    overlap.length === 0 ? { resolution: "Merge", merged: { ...values, ...merged } } : undefined;
  return { tables, entities, onConflict };
}

/** An editor may take back its device's only fact. If that took the device's key along, it would rightly overlap. */
export async function insertTallies(database, hasEditors) {
  const facts = JSON.stringify(hasEditors ? { a: {}, b: {} } : {});
  for (const set of TALLIES)
    await database.sql(
      `insert into ${set} (origin, prose, labels, facts, total) values (?, ?, '[]', ?, 0)`,
      `[${set}]`,
      PROSE,
      facts,
    );
}

export function tallyEdit({ prose, labels, facts, total }, mark, random) {
  const [slot, device] = [`slot${random.below(SLOTS)} `, deviceOf(mark)];
  return {
    prose: prose.replace(slot, `${slot}${wordFor(mark)} `),
    labels: [...labels, mark],
    facts: { ...facts, [device]: { ...facts[device], [mark]: true } },
    total: total + 1,
  };
}

/** Whether a form shows the same edits of this device as the row does now. If not, saving it would write over some. */
export function showsSameEdits(form, row, device) {
  const own = ({ labels }) => labels.filter((mark) => deviceOf(mark) === device).sort();
  return own(form).join() === own(row).join();
}

/** What a user gives to "Merge". Only two words that were put at one spot may need any help. */
export function tallyValues({ overlap, original, current, store }) {
  if (overlap.length === 0) return {};
  assert.deepEqual(overlap, ["prose"], "A set, an object or a sum did not merge");
  const known = [...wordsIn(original.prose), ...wordsIn(store.prose)];
  const added = wordsIn(current.prose).filter((word) => !known.includes(word));
  return { prose: store.prose + added.map((word) => `${word} `).join("") };
}

/** For background sync. It leaves all else to the user. */
export const mergeTallies = ({ set, overlap }) => (TALLIES.includes(set) && overlap.length === 0 ? "Merge" : undefined);

/** A text that the user has put together lacks the marks that were undone, also if the rest of that undo is not saved. */
export async function expectTalliesToAgree(database, takenBack) {
  for (const set of TALLIES) {
    const columns = "prose, cast(labels as text) as labels, cast(facts as text) as facts, total";
    const [{ prose, labels, facts, total }] = await database.sql(`select ${columns} from ${set}`);
    const [marks, words] = [marksIn(labels).sort(), wordsIn(prose)];
    assert(total === marks.length, `A sum is wrong: ${set} counts ${total} for ${marks.length} edits`);
    assert.deepEqual(marksIn(facts).sort(), marks, `The JSON of ${set} has not the edits that its set has`);
    // A text that the user put together may be saved ahead of the other fields of later changesets.
    const lost = marks.find((mark) => !words.includes(wordFor(mark)) && !takenBack.has(mark));
    assert(!lost, `The text of ${set} has lost ${lost}`);
    assert(new Set(words).size === words.length, `The text of ${set} has a word twice: ${prose}`);
    assert(prose.replace(/mark_\w+ /g, "") === PROSE, `The text of ${set} is garbled: ${prose}`);
  }
}
