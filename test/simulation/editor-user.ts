import assert from "node:assert/strict";
import { marksOf, SETS } from "./marks.js";
import { changesetsOf, marksBegunIn, marksHeldBy } from "./queue.js";
import { TALLIES } from "./tallies.js";
import { User } from "./user.js";

const without = (marks, others) => marks.filter((mark) => !others.includes(mark));

/** Works one editor as a User works a client, and also undoes, redoes, validates and cancels. */
export class EditorUser extends User {
  /** `screen` is `{ editor, client, writer, keep }`, where `writer` is the editor's id in its client's changesets. */
  constructor(
    readonly screen,
    ...rest
  ) {
    super(screen.editor, ...rest);
  }

  #isOwn = ({ writer }) => writer === this.screen.writer;

  #changesets() {
    return changesetsOf(this.screen.client);
  }

  /** The marks of its open edits. */
  openMarks() {
    return marksBegunIn(this.#changesets(), (each) => this.#isOwn(each) && each.state === "open");
  }

  /** By origin, the marks that the screen shows. */
  #shown() {
    const rows = [...SETS, ...TALLIES].flatMap((set) => this.client[set].list());
    const shown = new Map();
    // A row may show twice while the reply to its insert is on its way.
    for (const row of rows) shown.set(row.origin, [...(shown.get(row.origin) ?? []), ...marksOf(row)]);
    return shown;
  }

  /** What an undo or a redo means to do is what it does to the screen, and to the editor's own changes. */
  #takeBack(act, isPossible) {
    const held = () => marksHeldBy(this.#changesets().filter(this.#isOwn));
    const [heldBefore, shownBefore, wasDirty] = [held(), this.#shown(), this.client.isDirty];
    assert.equal(this.client[act](), isPossible, `${act} did not do what the editor had said that it could`);
    if (!isPossible) return;
    this.count(act === "undo" && !wasDirty ? "undos past a save" : `${act}s`);
    const [heldNow, shownNow] = [held(), this.#shown()];
    for (const [origin, marks] of shownNow) {
      const before = shownBefore.get(origin);
      if (before?.join() === marks.join()) continue;
      if (!before) this.witness("revived", origin);
      this.witness("overwroteOwn", origin, [...marks, ...heldNow]);
      // Another writer's queued change may have hidden this editor's marks, or the whole row.
      this.witness("tookOut", origin, without([...(before ?? []), ...heldBefore], marks));
    }
    this.witness("dropped", without(heldBefore, heldNow));
    this.witness("reopened", this.openMarks());
    // A redo may put back a mark that a queued save has, and that a later one takes out.
    const shownAgain = without([...shownNow.values()].flat(), [...shownBefore.values()].flat());
    this.witness("offered", without(heldNow, without(heldBefore, shownAgain)));
  }

  undo() {
    this.#takeBack("undo", this.client.canUndo);
  }

  redo() {
    this.#takeBack("redo", this.client.canRedo);
  }

  /** Goes back some steps, and then forward some. */
  rewind() {
    for (let steps = 1 + this.random.below(3); steps > 0; steps--) this.undo();
    for (let steps = this.random.below(3); steps > 0; steps--) this.redo();
  }

  group() {
    this.count("grouped steps");
    this.client.asOneStep(() => {
      for (let edits = 2 + this.random.below(2); edits > 0; edits--) this.edit();
    });
  }

  /** Makes an edit that fails the client's own checks. It must hold up this editor, and no other. */
  mistype() {
    const { row } = this.row(["notes"]);
    if (!row || !this.attempt(undefined, () => this.client.notes.update(row, { isValid: null }))) return;
    const isFound = this.client.validate().some(({ field }) => field === "isValid");
    assert(isFound, `validate missed a null in ${row.origin}`);
  }

  validate() {
    this.count("validations");
    const before = this.#changesets();
    const issues = this.client.validate();
    assert.deepEqual(this.#changesets(), before, "validate changed an edit");
    assert(this.client.isDirty || issues.length === 0, "validate found an issue in another editor's edit");
  }

  /** Runs a Cancel, which may drop only this editor's open and parked changes. Gives what that returned. */
  #expectSealedToStay(cancel) {
    const mayGo = (changeset) => this.#isOwn(changeset) && ["open", "parked"].includes(changeset.state);
    const before = this.#changesets();
    const result = cancel();
    const [stayed, toStay] = [this.#changesets(), before].map((all) => all.filter((each) => !mayGo(each)));
    assert.deepEqual(stayed, toStay, "Cancel changed a sealed changeset, or another editor's edits");
    return { result, given: marksBegunIn(before, mayGo) };
  }

  cancel() {
    const isSaving = this.client.pending.some(({ state }) => state === "queued" || state === "sent");
    const { result, given } = this.#expectSealedToStay(() => this.client.rejectChanges());
    this.count(isSaving ? "cancels beside a save" : "cancels");
    this.witness("dropped", given);
    assert.equal(result, !isSaving, "Cancel did not say whether a save is left");
    const { isDirty, conflicts, canUndo, canRedo } = this.client;
    assert(!isDirty && conflicts.length === 0 && !canUndo && !canRedo, "Cancel left something behind");
  }

  rejectRow(set, key) {
    const held = () => marksHeldBy(this.#changesets().filter(this.#isOwn));
    const before = held();
    this.#expectSealedToStay(() => super.rejectRow(set, key));
    this.witness("dropped", without(before, held()));
  }

  sync() {
    return this.screen.client.sync();
  }

  weights() {
    const { canUndo, canRedo, hasChanges } = this.client;
    return {
      ...super.weights(),
      ...{ clearCache: 0, sync: 6, submit: 14, enqueue: 12, group: 5, validate: 2, mistype: 1 },
      ...{ undo: canUndo ? 14 : 1, redo: canRedo ? 25 : 1, rewind: canUndo ? 5 : 0, cancel: hasChanges ? 8 : 1 },
    };
  }
}
