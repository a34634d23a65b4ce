import assert from "node:assert/strict";
import { Cascades, deletedAbove } from "./cascades.js";
import { deviceOf, Editors } from "./editors.js";
import { Graves } from "./graves.js";
import { marksIn } from "./marks.js";

/** What users did and were told, held against what the database did. Each event names its writer: a client or an editor. */
export class History {
  /** By mark: `{ device, writer, origin, group, applied, offers, isWaived, isDurable, isGone }`, and what Editors adds. */
  #marks = new Map();
  #editors = new Editors(this.#marks);
  #consents = new Set();
  #open = new Map();
  #groups = new Map();
  #batches = 0;
  #cascades = new Cascades();
  #graves = new Graves();
  /** Rows of which a user has chosen their own version, whole. */
  #restored = new Set();
  /** Each row with each parent that it was made to point at. */
  links = new Set();
  /** The marks that their own editor has undone. */
  takenBack = new Set();

  #isJudging = true;

  /** From here on, a restore may undo what was saved. */
  stopJudging() {
    this.#isJudging = false;
  }

  /** A client has given up its cursor, because a pull lacked a write that it knew of. */
  clientSawLoss(device) {
    assert(!this.#isJudging, `A download was needless: ${device} took a write for lost`);
  }

  #openGroup(writer) {
    if (!this.#open.has(writer)) this.#open.set(writer, []);
    return this.#open.get(writer);
  }

  made(writer, mark, origin) {
    const group = this.#openGroup(writer);
    group.push(mark);
    const carriers = new Set();
    this.#marks.set(mark, { device: deviceOf(writer), writer, carriers, origin, group, applied: [], offers: 1 });
  }

  opened(editor, isKept) {
    this.#editors.opened(editor, isKept);
  }

  closed(editor) {
    this.#editors.closed(editor);
  }

  showed(writer, marks) {
    this.#editors.showed(writer, marks);
  }

  tookOver(client, begun, held) {
    this.#editors.tookOver(client, begun, held);
  }

  #own(writer, marks) {
    return marks.map((mark) => this.#marks.get(mark)).filter((entry) => entry.writer === writer);
  }

  /** The editor cancelled or undid its edits among these, or was closed on them. No later seal may hold them. */
  dropped(editor, marks) {
    for (const entry of this.#own(editor, marks)) Object.assign(entry, { isWaived: true, isDropped: true });
  }

  /** An undo or a redo took these off the screen. That gives the editor no right to drop any but its own. */
  tookOut(editor, origin, marks) {
    const isOwn = (entry) => entry.writer === editor && entry.origin === origin;
    const own = marks.filter((mark) => isOwn(this.#marks.get(mark)));
    this.consented(editor, own);
    // If their save is parked, the undo joins it, and they are never written.
    this.waived(editor, own);
    for (const mark of own) this.takenBack.add(mark);
  }

  /** These are the editor's open edits after an undo or a redo. One that was dropped, and is back, is owed again. */
  reopened(editor, marks) {
    for (const entry of this.#own(editor, marks)) {
      // The undo that dropped it may be all that has reached the disk.
      if (entry.isDropped) entry.isDurable = false;
      if (entry.isDropped && !entry.isSealed) Object.assign(entry, { isWaived: false, isDropped: false });
      // An undo has opened a refused save again, which the edits that were built on it cannot wait for.
      if (entry.carriers.size > 0) entry.group = [];
      if (!this.#editors.isKept(editor)) entry.isDurable = false;
    }
  }

  linked(_writer, origin, parent) {
    this.links.add(`${origin} ${parent}`);
  }

  /** The edit that has this mark also puts the row under another parent, or under none. */
  moved(writer, mark, origin, parent) {
    this.linked(writer, origin, parent);
    this.#cascades.moved(writer, origin, parent, this.#marks.get(mark));
  }

  removed(writer, origin) {
    this.#cascades.removed(writer, origin);
  }

  /** The user gave up these marks, which therefore need never be applied. */
  waived(_writer, marks) {
    for (const mark of marks) this.#marks.get(mark).isWaived = true;
  }

  /** The user gave up their own edits of a row and of its children. A client may also give up what closed editors left. */
  gaveUp(writer, origin) {
    for (const entry of this.#marks.values()) {
      const isTheirs = entry.writer === writer || (entry.isLeft && entry.device === writer);
      if (isTheirs && entry.origin.startsWith(origin)) entry.isWaived = true;
    }
  }

  gaveUpRowOf(writer, mark) {
    this.gaveUp(writer, this.#marks.get(mark).origin);
  }

  /** The user saw these marks, and chose to overwrite or delete them. */
  consented(writer, marks) {
    for (const mark of marks) this.#consents.add(deviceOf(writer) + mark);
  }

  /** The user wrote over their own edits of a row, all but `kept`. No writer conflicts with itself. */
  overwroteOwn(writer, origin, kept) {
    for (const [mark, entry] of this.#marks) {
      if (entry.origin !== origin || kept.includes(mark)) continue;
      // If its own writer gives it up, it is stored only as a part of this writer's text.
      if (entry.carriers.has(writer)) entry.isDroppedByCarrier = true;
      if (entry.writer !== writer) continue;
      entry.isWaived = true;
      this.#consents.add(entry.device + mark);
    }
  }

  /** The user asked for these marks to be written, even if they have been deleted meanwhile, and in any changeset. */
  offered(writer, marks) {
    for (const entry of this.#own(writer, marks)) entry.isDropped = false;
    for (const mark of marks)
      Object.assign(this.#marks.get(mark), { group: [], offers: this.#marks.get(mark).offers + 1 });
  }

  /** The same, by a resolution. What the user chooses there goes into the parked changeset, also if it was still open. */
  chose(writer, marks) {
    this.offered(writer, marks);
    for (const entry of this.#own(writer, marks)) entry.isSealed = true;
  }

  /** The user chose their own row. On the way to it, queued changesets may bring back marks that are gone, and drop them again. */
  restored(writer, origin) {
    this.#restored.add(origin);
    this.replaced(writer, origin);
    for (const [mark, entry] of this.#marks) {
      if (entry.origin !== origin || entry.applied.length === 0) continue;
      entry.offers++;
      if (entry.isGone) this.consented(writer, [mark]);
    }
  }

  restoredChildren(_writer, root) {
    for (const entry of this.#marks.values())
      if (entry.origin !== root && entry.origin.startsWith(root) && entry.applied.length > 0) entry.offers++;
  }

  /** The user asked for a soft-deleted row to come back as it is stored. */
  revived(writer, origin) {
    this.#graves.revived(writer, origin);
  }

  /** The user's row is to take the place of any soft-deleted one that has its key. */
  replaced(writer, origin) {
    this.#graves.replaced(writer, origin);
  }

  /** What the writer edits from here on is in another changeset. */
  sealed(writer, name) {
    this.#groups.set(name, this.#openGroup(writer));
    this.#open.delete(writer);
    this.#editors.sealed(writer);
  }

  /** Other writers' marks among these will be written by this one's save, apart from the rest of their changesets. */
  carriedAhead(writer, marks) {
    for (const entry of marks.map((mark) => this.#marks.get(mark))) if (entry.carriers.has(writer)) entry.group = [];
  }

  stored(_writer, marks) {
    for (const mark of marks) this.#marks.get(mark).isDurable = true;
  }

  #owed(name) {
    const group = this.#groups.get(name);
    return group.filter((mark) => !this.#marks.get(mark).isWaived && this.#marks.get(mark).group === group);
  }

  /** `enqueue` resolved. */
  enqueued(_writer, name) {
    for (const mark of this.#owed(name))
      assert(this.#marks.get(mark).isDurable, `${mark} was said to be on disk, and is not`);
  }

  /** `submit` resolved. */
  acknowledged(_writer, name) {
    if (!this.#isJudging) return;
    for (const mark of this.#owed(name))
      assert(this.#marks.get(mark).applied.length > 0, `${mark} was acknowledged, and never applied`);
  }

  crashed(device) {
    this.#editors.crashed(device);
    for (const entry of this.#marks.values()) if (entry.device === device && !entry.isDurable) entry.isWaived = true;
  }

  /** Takes the audit entries of whole transactions by these devices. Null stands for plain SQL, which may drop anything. */
  wrote(writers, entries, isOneSave = false) {
    if (!this.#isJudging) return;
    const batch = ++this.#batches;
    const firstWritten = [];
    for (const written of entries) {
      const { origin, was, now } = written;
      this.#checkState(written);
      const [before, after] = [marksIn(was), marksIn(now)];
      assert(new Set(after).size === after.length, `An edit was applied twice: ${origin} became ${now}`);
      const { back, lost } = this.#graves.wrote(writers, written);
      for (const mark of lost) this.#expectAsked(writers, mark, { ...written, was: written.buried });
      for (const mark of after.filter((each) => !before.includes(each))) {
        const entry = this.#marks.get(mark);
        entry.isGone = false;
        assert(entry.origin === origin, `${mark} was made on ${entry.origin}, and written to ${origin}`);
        if ([...marksIn(written.kept), ...back].includes(mark)) continue;
        if (entry.applied.length === 0) firstWritten.push(mark);
        assert(entry.applied.push(batch) <= entry.offers, `An edit was applied twice: ${mark} on ${origin}`);
      }
      const wentWithParent = now === null && deletedAbove(written, entries).length > 0;
      const isImposed = this.#graves.isImposed(writers, written, entries);
      for (const mark of wentWithParent || isImposed ? [] : before.filter((each) => !after.includes(each))) {
        this.#marks.get(mark).isGone = true;
        this.#expectAsked(writers, mark, written);
      }
    }
    this.#editors.saved(firstWritten, isOneSave);
    this.#cascades.wrote(writers, entries, batch);
  }

  #expectAsked(devices, mark, { origin, was, now }) {
    const { device, writer, isWaived, isDroppedByCarrier } = this.#marks.get(mark);
    if (devices.some((each) => each === null || this.#consents.has(each + mark))) return;
    const isOnOneDevice = devices.includes(device);
    if (isOnOneDevice && isWaived && isDroppedByCarrier) return;
    const fault = isOnOneDevice ? `An editor overwrote ${writer} unseen` : "An update was lost";
    assert.fail(`${fault}: ${devices} overwrote ${mark} on ${origin} unasked (${was} became ${now})`);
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
