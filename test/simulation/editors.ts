import assert from "node:assert/strict";

/** A writer is a device's client, such as "a", or one of its editors, such as "a/wizard". */
export const deviceOf = (writer) => writer.split("/")[0];

/** Checks that the writers of one device keep apart. It adds to the history's entries, which it is given by mark. */
export class Editors {
  /** For each editor, the number of tabs in which it is open. */
  #openIn = new Map();
  #kept = new Set();

  constructor(private readonly marks) {}

  #entriesOf(writer) {
    return [...this.marks.values()].filter((entry) => entry.writer === writer);
  }

  isKept(writer) {
    return this.#kept.has(writer);
  }

  opened(editor, isKept) {
    this.#openIn.set(editor, (this.#openIn.get(editor) ?? 0) + 1);
    if (isKept) this.#kept.add(editor);
  }

  /** Once no tab has it open, the client answers for what it has sealed. */
  closed(editor) {
    this.#openIn.set(editor, this.#openIn.get(editor) - 1);
    if (this.#openIn.get(editor) > 0) return;
    for (const entry of this.#entriesOf(editor)) entry.isLeft ||= entry.isSealed;
  }

  sealed(writer) {
    for (const entry of this.#entriesOf(writer)) entry.isSealed ||= !entry.isDropped;
  }

  /** The writer edits a row that shows these marks, so its saves may carry them. */
  showed(writer, marks) {
    for (const mark of marks) {
      const entry = this.marks.get(mark);
      if (entry.writer === writer || entry.device !== deviceOf(writer)) continue;
      assert(entry.isSealed, `An open edit was shown to another editor: ${mark} of ${entry.writer} to ${writer}`);
      entry.carriers.add(writer);
    }
  }

  /** The client has become the writer of the changesets in which `begun` were made, and which hold `held`. */
  tookOver(client, begun, held) {
    this.showed(client, held);
    for (const mark of begun) {
      const entry = this.marks.get(mark);
      if (entry.applied.length > 0 || entry.isWaived || entry.writer === client) continue;
      assert(entry.isLeft, `The client took over ${mark} from ${entry.writer}, which is open`);
      entry.carriers.add(entry.writer);
      entry.writer = client;
    }
  }

  /** What a kept editor had dropped is back, if that had not reached the disk. */
  crashed(device) {
    for (const entry of this.marks.values())
      if (entry.device === device && this.isKept(entry.writer)) entry.isDropped = false;
  }

  /** Takes the marks that were written for the first time, and whether one changeset wrote them all. */
  saved(marks, isOneSave) {
    const entries = marks.map((mark) => ({ mark, ...this.marks.get(mark) })).filter(({ device }) => device !== "sql");
    for (const { mark, writer, isSealed } of entries)
      assert(isSealed, `A save held another editor's edit, or a dropped one: ${writer} never sealed ${mark}`);
    if (!isOneSave || entries.length === 0) return;
    const mayHold = (saver) => entries.every(({ writer, carriers }) => writer === saver || carriers.has(saver));
    const owners = entries.map(({ mark, writer }) => `${mark} of ${writer}`).join(", ");
    assert([entries[0].writer, ...entries[0].carriers].some(mayHold), `A save held another editor's edit: ${owners}`);
  }
}
