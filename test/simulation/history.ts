import assert from "node:assert/strict";
import { Cascades, deletedAbove } from "./cascades.js";
import { marksIn } from "./marks.js";

/** What users did and were told, held against what the database did. */
export class History {
  /** By mark: `{ device, origin, group, applied, offers, isWaived, isDurable, isGone }`. */
  #marks = new Map();
  #consents = new Set();
  #open = new Map();
  #groups = new Map();
  #batches = 0;
  #cascades = new Cascades();
  /** Rows of which a user has chosen their own version, whole. */
  #restored = new Set();
  /** Each row with each parent that it was made to point at. */
  links = new Set();

  #ownOn(device, origin) {
    return [...this.#marks].filter(([, each]) => each.device === device && each.origin.startsWith(origin));
  }

  made(device, mark, origin) {
    if (!this.#open.has(device)) this.#open.set(device, []);
    const entry = { device, origin, group: this.#open.get(device), applied: [], offers: 1 };
    entry.group.push(mark);
    this.#marks.set(mark, entry);
  }

  linked(_device, origin, parent) {
    this.links.add(`${origin} ${parent}`);
  }

  /** The edit that has this mark also puts the row under another parent, or under none. */
  moved(device, mark, origin, parent) {
    this.linked(device, origin, parent);
    this.#cascades.moved(device, origin, parent, this.#marks.get(mark));
  }

  removed(device, origin) {
    this.#cascades.removed(device, origin);
  }

  /** The user gave up these marks, which therefore need never be applied. */
  waived(_device, marks) {
    for (const mark of marks) this.#marks.get(mark).isWaived = true;
  }

  /** The user gave up their own edits of a row and of its children. */
  gaveUp(device, origin) {
    for (const [, entry] of this.#ownOn(device, origin)) entry.isWaived = true;
  }

  /** The user saw these marks, and chose to overwrite or delete them. */
  consented(device, marks) {
    for (const mark of marks) this.#consents.add(device + mark);
  }

  /** The user wrote over their own edits of a row, all but `kept`. Nobody conflicts with themselves. */
  overwroteOwn(device, origin, kept) {
    for (const [mark, entry] of this.#ownOn(device, origin)) {
      if (entry.origin !== origin || kept.includes(mark)) continue;
      entry.isWaived = true;
      this.#consents.add(device + mark);
    }
  }

  /** The user asked for these marks to be written, even if they have been deleted meanwhile, and in any changeset. */
  offered(_device, marks) {
    for (const mark of marks)
      Object.assign(this.#marks.get(mark), { group: [], offers: this.#marks.get(mark).offers + 1 });
  }

  /** The user chose their own row. On the way to it, queued changesets may bring back marks that are gone, and drop them again. */
  restored(device, origin) {
    this.#restored.add(origin);
    for (const [mark, entry] of this.#marks) {
      if (entry.origin !== origin || entry.applied.length === 0) continue;
      entry.offers++;
      if (entry.isGone) this.#consents.add(device + mark);
    }
  }

  /** What the device edits from here on is in another changeset. */
  sealed(device, name) {
    this.#groups.set(name, this.#open.get(device) ?? []);
    this.#open.delete(device);
  }

  stored(_device, marks) {
    for (const mark of marks) this.#marks.get(mark).isDurable = true;
  }

  #owed(name) {
    const group = this.#groups.get(name);
    return group.filter((mark) => !this.#marks.get(mark).isWaived && this.#marks.get(mark).group === group);
  }

  /** `enqueue` resolved. */
  enqueued(_device, name) {
    for (const mark of this.#owed(name))
      assert(this.#marks.get(mark).isDurable, `${mark} was said to be on disk, and is not`);
  }

  /** `submit` resolved. */
  acknowledged(_device, name) {
    for (const mark of this.#owed(name))
      assert(this.#marks.get(mark).applied.length > 0, `${mark} was acknowledged, and never applied`);
  }

  crashed(device) {
    for (const entry of this.#marks.values()) if (entry.device === device && !entry.isDurable) entry.isWaived = true;
  }

  /** Takes the audit entries of whole transactions by these writers. Null stands for plain SQL, which may drop anything. */
  wrote(writers, entries) {
    const batch = ++this.#batches;
    for (const written of entries) {
      const { origin, was, now } = written;
      this.#checkState(written);
      const [before, after] = [marksIn(was), marksIn(now)];
      assert(new Set(after).size === after.length, `An edit was applied twice: ${origin} became ${now}`);
      for (const mark of after.filter((each) => !before.includes(each))) {
        const entry = this.#marks.get(mark);
        entry.isGone = false;
        assert(entry.origin === origin, `${mark} was made on ${entry.origin}, and written to ${origin}`);
        if (marksIn(written.kept).includes(mark)) continue;
        assert(entry.applied.push(batch) <= entry.offers, `An edit was applied twice: ${mark} on ${origin}`);
      }
      const wentWithParent = now === null && deletedAbove(written, entries).length > 0;
      for (const mark of wentWithParent ? [] : before.filter((each) => !after.includes(each))) {
        this.#marks.get(mark).isGone = true;
        const isAsked = writers.some((writer) => writer === null || this.#consents.has(writer + mark));
        assert(isAsked, `An update was lost: ${writers} overwrote ${mark} on ${origin} unasked (${was} became ${now})`);
      }
    }
    this.#cascades.wrote(writers, entries, batch);
  }

  /** No user edits `state`, so a form that hands it back must not write it. */
  #checkState({ origin, was_state, now_state }) {
    assert(now_state !== "", `A stand-in was stored over the default of ${origin}`);
    const isUndone = was_state === "cited" && now_state === "fresh" && !this.#restored.has(origin);
    assert(!isUndone, `A value that no user changed was written over a handler's, on ${origin}`);
  }

  /** Once every queue has drained. Gives the number of edits that were applied. */
  finish() {
    const kept = (entry) => !entry.isWaived;
    for (const [mark, entry] of this.#marks) {
      if (!kept(entry)) continue;
      assert(entry.applied.length > 0, `An edit was lost: ${mark} on ${entry.origin} was never applied`);
      const apart = entry.group.find((other) => {
        const sibling = this.#marks.get(other);
        return kept(sibling) && sibling.group === entry.group && sibling.applied[0] !== entry.applied[0];
      });
      assert(!apart, `A changeset was split: ${mark} and ${apart} were sealed together, and not applied together`);
    }
    return [...this.#marks.values()].filter(({ applied }) => applied.length > 0).length;
  }
}
