import { changeEnds, relink } from "./links.js";
import { marksIn, marksOf, PARENTS, TEXTS } from "./marks.js";
import { editOrder } from "./orders.js";
import { isCovered, marksCarriedAhead, marksHeldFor } from "./queue.js";
import { resolve } from "./resolutions.js";
import { showsSameEdits, TALLIES, tallyEdit } from "./tallies.js";

export const TAGS = ["[tag a]", "[tag b]"];

/** How a call may fail without any fault in ifmatch. */
const EXPECTED = [
  "NETWORK",
  "SERVICE_UNAVAILABLE",
  "CONFLICT",
  "UNPROCESSABLE_CONTENT",
  "FORBIDDEN",
  "PAYLOAD_TOO_LARGE",
  "UNAUTHORIZED",
  "WRONG_USER",
];
/** A proxy's error page can have any status, and a later changeset may be told of it. */
const FROM_THE_PROXY = /which is not a reply from tRPC/;
/** Longer than any bound that a client might put on what it remembers of one row. */
const LONG_QUEUE = 70;
const EXPECTED_MISUSE =
  /has been removed|removed or rejected|were rejected|already has unsaved|does not merge with the one queued/;

const OUTDATED_DRAFT = /is a draft of another editor/;
const WAITS_FOR_ANOTHER = /made on rows of another editor's or the client's save/;

export function tolerate(error) {
  if (error.code === "PRECONDITION_FAILED" && WAITS_FOR_ANOTHER.test(error.message)) return;
  if (FROM_THE_PROXY.test(error.message)) return;
  if (!EXPECTED.includes(error.code) && !(error.code === "USAGE" && EXPECTED_MISUSE.test(error.message))) throw error;
}

/** Works one client at random, and tells `witness` what it means to do before it does it. See History for the events. */
export class User {
  /** Rows that were shown earlier, as in forms that are still open. */
  #forms = [];
  /** By set, the row that the last edit of a tally gave. */
  #tallyForms = {};
  #made = 0;

  constructor(
    readonly client,
    readonly name,
    { habits, random, library, count = () => {}, trace = () => {} },
    readonly witness,
  ) {
    Object.assign(this, { habits, random, library, count, trace });
  }

  #next() {
    return `${this.name}.${++this.#made}`;
  }

  #mark(origin) {
    const mark = `<${this.#next()}>`;
    this.witness("made", mark, origin);
    return mark;
  }

  attempt(mark, edit) {
    try {
      return edit();
    } catch (error) {
      // A form may hold another writer's draft as it was before a correction. It is told to read the row again.
      if (!(this.#forms.length > 0 && error.code === "USAGE" && OUTDATED_DRAFT.test(error.message))) tolerate(error);
      if (mark) this.witness("waived", [mark]);
    }
  }

  /** A row as it is now or, at times, as an open form has it. */
  row(sets = this.habits.sets) {
    const form = this.random.chance(25) && this.random.pick(this.#forms.filter(({ set }) => sets.includes(set)));
    // Alone, a user keeps clear of the acts that rightly conflict with their own: a form outliving its row is one.
    if (form && !(this.habits.isAlone && (form.set === "tags" || !this.client[form.set].get(form.row)))) return form;
    const set = this.random.pick(sets);
    const rows = [...this.client[set].list()].sort((a, b) => (a.origin < b.origin ? -1 : 1));
    return { set, row: this.random.pick(rows) };
  }

  openForm() {
    const { set, row } = this.row();
    if (row) this.#forms = [...this.#forms.slice(-3), { set, row, isForm: true }];
  }

  closeForms() {
    this.#forms = [];
    this.#tallyForms = {};
  }

  append() {
    const seen = this.row();
    if (seen.row) this.#append(seen, this.random.pick(TEXTS[seen.set].filter((name) => name !== "stamps")));
  }

  /** As a form does that edits one field, and gives all of its values to `update`. */
  handBack() {
    const seen = this.row();
    if (seen.row) this.#append(seen, "log", () => seen.row);
  }

  /** Puts a row under another parent, or under none. */
  move() {
    const movable = this.habits.sets.filter((set) => set !== "steps" && PARENTS[set]);
    const seen = movable.length > 0 ? this.row(movable) : {};
    if (seen.row) this.#move(seen, this.#parent(seen.set));
  }

  /** Moves a row out of a folder and removes that or one above it. At times it removes first, and moves the row in. */
  async reorganize() {
    const seen = this.row([this.random.pick(["folders", "docs"])]);
    const [parent, isLeaving] = [this.#parent("docs"), this.random.chance(60)];
    if (!seen.row || !parent) return;
    const folderAt = (id) => (id ? this.client.folders.get(id) : undefined);
    const near = isLeaving ? folderAt(seen.row[PARENTS[seen.set].field]) : parent;
    const folder = (this.random.chance(50) && folderAt(near?.parentId)) || near;
    const acts = [() => this.#move(seen, parent), () => folder && this.#remove("folders", folder)];
    const seals = (isLeaving ? acts : acts.toReversed()).map((act) => {
      act();
      return this.enqueue().catch(tolerate);
    });
    await Promise.all(seals);
  }

  #move(seen, parent) {
    const { field, isRequired } = PARENTS[seen.set];
    const isSame = [seen.row[field], this.client[seen.set].get(seen.row)?.[field]].includes(parent?.id ?? null);
    if (isSame || parent?.origin === seen.row.origin || (isRequired && !parent)) return;
    this.#append(seen, "log", (mark) => {
      this.witness("moved", mark, seen.row.origin, parent?.origin ?? null);
      return { [field]: parent?.id ?? null };
    });
  }

  /** Seals many edits of one row, each made on the last, and keeps a form open on the result. */
  longQueue() {
    const seen = { ...this.row() };
    const seals = [];
    for (let count = 0; seen.row && count < LONG_QUEUE; count++) {
      seen.row = this.#append(seen, "log");
      seals.push(this.enqueue().catch(tolerate));
    }
    this.#forms = seen.row ? [{ ...seen, isForm: true }] : [];
    return Promise.all(seals);
  }

  /** One edit of any kind. */
  edit() {
    this[this.random.weighted({ append: 8, handBack: 2, move: 3, add: 5, stamp: 2, remove: 2, guard: 1 })]();
  }

  /** Tells the history what an edit of this row is made on: the row as it was shown, and as it is now. */
  #see(set, row) {
    if (this.habits.hasEditors) this.witness("showed", [...marksOf(row), ...marksOf(this.client[set].get(row))]);
  }

  /** Seals a few edits of any kind, each alone, as a user does who is offline. They will go in one batch. */
  burst() {
    const seals = Array.from({ length: 2 + this.random.below(5) }, () => {
      this.edit();
      return this.enqueue().catch(tolerate);
    });
    return Promise.all(seals);
  }

  /** A row that is there for one of `set` to point at. Undefined at times, if it need not. */
  #parent(set) {
    const link = PARENTS[set];
    const { row } = link && (link.isRequired || this.random.chance(80)) ? this.row([link.set]) : {};
    return row && this.client[link.set].get(row) ? row : undefined;
  }

  /** Appends a mark to a field, beside what `more` gives. The result is the edited row, if the edit was taken. */
  #append({ set, row, isForm }, field, more = () => ({})) {
    const mark = this.#mark(row.origin);
    // While a save's reply is on its way, a load can show its new row a second time, without the draft's later edits.
    const hasTwin = this.client[set].list({ where: { origin: row.origin } }).length > 1;
    const now = this.client[set].get(row);
    const hidesOwn = this.#isCovered(set, row);
    this.#see(set, row);
    const edited = this.attempt(mark, () =>
      this.client[set].update(row, { ...more(mark), [field]: row[field] + mark }),
    );
    if (isForm || hasTwin || hidesOwn) {
      const others = TEXTS[set].flatMap((name) => (name === field ? [] : marksIn(now?.[name])));
      this.witness("overwroteOwn", row.origin, [...marksIn(row[field]), ...others, mark]);
      this.witness("offered", marksIn(row[field]));
    }
    return edited;
  }

  #isCovered(set, row) {
    return this.habits.hasEditors && isCovered(...this.#place, set, row);
  }

  /** The client that has this user's changesets, and the writer that they name. */
  get #place() {
    return this.screen ? [this.screen.client, this.screen.writer] : [this.client, "client"];
  }

  /** Edits the fields that merge, at times in a form that has been open since the last such edit. */
  tally() {
    const set = this.random.pick(TALLIES);
    const [[now], form] = [this.client[set].list(), this.#tallyForms[set]];
    if (!now) return;
    const row = form && this.random.chance(40) && showsSameEdits(form, now, this.name[0]) ? form : now;
    this.#see(set, row);
    const mark = this.#mark(row.origin);
    this.#tallyForms[set] = this.attempt(mark, () => this.client[set].update(row, tallyEdit(row, mark, this.random)));
  }

  relink() {
    return this.attempt(undefined, () => relink(this));
  }

  changeEnds() {
    this.attempt(undefined, () => changeEnds(this, `[${this.#next()}]`));
  }

  editOrder() {
    this.attempt(undefined, () => editOrder(this, this.#next()));
  }

  /** Loads what pulls may not bring. */
  browse() {
    const { fans, orders } = this.client;
    return this.random.chance(50) ? fans.load({ include: ["bands"] }) : orders.load({ with: ["scan"] });
  }

  stamp() {
    const { row } = this.row(["notes"]);
    if (!row) return;
    const mark = this.#mark(row.origin);
    this.attempt(mark, () => this.client.notes.actions.stamp(row, mark));
  }

  add() {
    const set = this.random.pick(this.habits.sets);
    const parent = this.#parent(set);
    if (PARENTS[set]?.isRequired && !parent) return;
    const origin = set === "tags" ? this.random.pick(TAGS) : `${set === "steps" ? parent.origin : ""}[${this.#next()}]`;
    if (this.habits.isAlone && set === "tags" && this.client.tags.get(origin)) return;
    if (parent) this.witness("linked", origin, parent.origin);
    if (set === "tags") this.witness("replaced", origin);
    const mark = this.#mark(origin);
    const added = this.attempt(mark, () =>
      this.client[set].add({ origin, log: mark, ...(parent && { [PARENTS[set].field]: parent.id }) }),
    );
    // Another writer's queued removal may have hidden this one's own edits of the tag.
    if (added && set === "tags" && this.habits.hasEditors) this.witness("overwroteOwn", origin, [mark]);
  }

  remove() {
    const { set, row } = this.row();
    if (row) this.#remove(set, row);
  }

  #remove(set, row) {
    this.witness("removed", row.origin);
    this.witness("consented", marksOf(row));
    this.attempt(undefined, () => this.client[set].remove(row));
    this.witness("overwroteOwn", row.origin, []);
    this.witness("gaveUp", row.origin);
  }

  /** Makes an edit that the server will refuse. */
  spoil() {
    const { row } = this.row(["notes"]);
    if (row) this.attempt(undefined, () => this.client.notes.update(row, { isValid: false }));
  }

  guard() {
    const { set, row } = this.row();
    if (row) this.attempt(undefined, () => this.client[set].ensureUnchanged(row));
  }

  reject() {
    const { set, row } = this.row();
    if (row) this.rejectRow(set, row);
  }

  rejectRow(set, key) {
    if (["bands", "likes"].includes(set)) this.library.links.waive(this.name[0]);
    const row = this.client[set].get(key) ?? this.client[set].entry(key).original ?? key;
    if (row.origin) this.witness("gaveUp", row.origin);
    // A draft that is hidden under a removed parent has no row to show its origin.
    else if (this.habits.hasEditors) this.witness("waived", marksHeldFor(this.#place[0], set, key));
    this.client[set].rejectChanges(key);
  }

  /** Corrects or drops one edit that was refused. */
  mend() {
    const changes = this.client.pending.flatMap((each) => each.changes);
    const faulty = changes.filter(({ set, key }) => this.client[set].entry(key).errors.length > 0);
    const { set, key } = this.random.pick(faulty) ?? {};
    const row = set && this.client[set].get(key);
    // Another writer's value may keep showing over a correction, and the user then gives up.
    const isPatient = !this.habits.hasEditors || this.random.chance(70);
    if (set === "notes" && row && !row.isValid && isPatient)
      this.attempt(undefined, () => this.client.notes.update(row, { isValid: true }));
    else if (set) this.rejectRow(set, key);
    return !!set;
  }

  resolve() {
    const conflict = this.random.pick(this.client.conflicts);
    if (conflict) resolve(this, conflict);
    return !!conflict;
  }

  async #seal(call, outcome) {
    const name = this.#next();
    const sealing = call();
    // An editor's edits stay open if they fail the client's own checks.
    if (!this.client.isDirty) this.witness("sealed", name);
    if (this.habits.hasEditors) this.witness("carriedAhead", marksCarriedAhead(...this.#place));
    await sealing;
    this.witness(outcome, name);
  }

  submit() {
    return this.#seal(() => this.client.submit(), "acknowledged");
  }

  enqueue() {
    return this.#seal(() => this.client.enqueue(), "enqueued");
  }

  sync() {
    return this.client.sync();
  }

  load() {
    const set = this.random.pick(this.habits.sets);
    return this.client[set].load(set === "notes" ? { include: ["steps"] } : {});
  }

  clearCache() {
    return this.client.clearCache();
  }

  /** How likely each act is. */
  weights() {
    return {
      ...{ append: 16, handBack: 8, move: 10, add: 9, stamp: 4, remove: 6, spoil: 1, guard: 1, reject: 1 },
      ...{
        openForm: 5,
        burst: 5,
        tally: this.habits.hasTallies ? 60 : 0,
        reorganize: this.habits.sets.includes("docs") ? 6 : 0,
        longQueue: this.habits.hasLongQueues ? 2 : 0,
      },
      ...(this.library && { relink: 30, changeEnds: 6, editOrder: 24, browse: 5 }),
      ...{ resolve: this.client.conflicts.length > 0 ? 25 : 0, mend: 4 },
      ...{ submit: 12, enqueue: 6, sync: 12, load: 3, clearCache: this.habits.isAlone ? 0 : 1 },
    };
  }

  /** One random act. What it starts may end much later. */
  act(note = () => {}) {
    const act = this.random.weighted(this.weights());
    note(act);
    return Promise.resolve(this[act]()).catch(tolerate);
  }

  /**
   * Syncs. If the network `mayBeBlocked` for some changesets, gives up each one that fails twice in a row at the head of
   * the queue. One failure does not show it, since the cause may be a later changeset of the same batch.
   */
  async #syncOrWithdraw(mayBeBlocked) {
    let suspect = null;
    for (let tries = 0; ; tries++) {
      try {
        return await this.sync();
      } catch (error) {
        const head = this.client.pending.find(({ state }) => state === "sent");
        if (!mayBeBlocked || error.code !== "NETWORK" || tries > 10) throw error;
        // A sync pulls before it reports a save's failure, and that save may have been withdrawn by then.
        if (!head) continue;
        if (head.id === suspect) for (const { set, key } of head.changes) this.rejectRow(set, key);
        suspect = head.id;
      }
    }
  }

  /** Sees to what has come back, and saves again. */
  async tidy() {
    while (this.resolve());
    this.mend();
    await this.submit().catch(tolerate);
  }

  /** With no more faults, works the queue until it is empty. The users of `editors` see to their own part of it. */
  async drain({ mayBeBlocked = false, editors = [] } = {}) {
    const users = [this, ...editors];
    // Each queued edit of a draft that was given up is refused in a round of its own.
    const maxRounds = 100 + this.client.pending.length;
    // The first sync may show that the user is another than the client thought, who has a queue too.
    for (let round = 0; round === 0 || users.some(({ client }) => client.hasChanges); round++) {
      const stuck = () => new Error(`The queue of ${this.name} does not drain: ${JSON.stringify(this.client.pending)}`);
      if (round > maxRounds) throw stuck();
      await this.#syncOrWithdraw(mayBeBlocked);
      const [first] = this.client.pending;
      if (first && first.state !== "parked" && first.state !== "open") throw stuck();
      for (const user of users) await user.tidy();
    }
  }
}
