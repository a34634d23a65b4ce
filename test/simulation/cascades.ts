import assert from "node:assert/strict";
import { deviceOf } from "./editors.js";

/** The deleted rows above a deleted one, nearest first. Empty unless it went with its parent. */
export function deletedAbove(entry, entries) {
  const chain = [];
  for (let row = entry; ; ) {
    row = entries.find(({ place, now }) => now === null && place === row.was_in);
    if (!row || row === entry || chain.includes(row)) return chain;
    chain.push(row);
  }
}

/** Checks that no cascade destroys a row which its user's changesets, applied in their order, would have kept. */
export class Cascades {
  #time = 0;
  /** `{ writer, origin, at }`, and for a move its `edit` in the history and the `parent` that it names. */
  #moves = [];
  #removals = [];
  #deleted = new Set();
  /** By origin, who has put the row under another parent. */
  #movers = new Map();

  moved(writer, origin, parent, edit) {
    this.#moves.push({ writer, origin, parent, edit, at: ++this.#time });
  }

  removed(writer, origin) {
    this.#removals.push({ writer, origin, at: ++this.#time });
  }

  /** Takes the audit entries of one `batch` of transactions, once the history has. */
  wrote(writers, entries, batch) {
    for (const { origin, was, now, was_in, now_in } of entries) {
      const isMove = was === null ? this.#deleted.has(origin) : now !== null && was_in !== now_in;
      if (isMove) this.#movers.set(origin, [...(this.#movers.get(origin) ?? []), ...writers]);
      if (now === null) this.#deleted.add(origin);
      else this.#deleted.delete(origin);
    }
    if (writers.length !== 1) return;
    for (const entry of entries.filter(({ now }) => now === null)) {
      const above = deletedAbove(entry, entries).map(({ origin }) => origin);
      const hasMoved = entries.some(
        (each) => each.origin === entry.origin && each.now !== null && each.was_in !== each.now_in,
      );
      if (above.length > 0) this.#check(writers[0], entry.origin, above, hasMoved ? undefined : batch);
    }
  }

  /** `stayedIn` is the present batch, unless that has given the row another parent. */
  #check(device, origin, above, stayedIn) {
    const own = (events, origins) =>
      events.filter((each) => deviceOf(each.writer) === device && origins.includes(each.origin));
    const removals = own(this.#removals, above);
    // A client cannot be held to where someone else has put a row, nor to a row that its user removed.
    const isRearranged = [origin, ...above].some((each) => this.#movers.get(each)?.some((mover) => mover !== device));
    if (removals.length === 0 || isRearranged || own(this.#removals, [origin]).length > 0) return;
    // Nor does one editor's save wait for another's.
    const acts = [...removals, ...own(this.#moves, [origin, ...above])];
    if (new Set(acts.map(({ writer }) => writer)).size > 1) return;
    const moves = own(this.#moves, [origin]).filter(({ edit }) => !edit.isWaived);

    const out = moves.findLast(({ at }) => at < removals[0].at);
    const wasOvertaken = out?.edit.applied.length === 0 && !this.#deleted.has(out.parent);
    assert(!wasOvertaken, `A row was destroyed: the removal of ${above} overtook the move of ${origin} out of it`);

    const into = moves.findLast(({ edit }) => edit.applied.length > 0);
    // To set the stored parent again gives up an unsaved move away from it, as StoreWins would.
    const isTakenBack = into?.edit.applied[0] === stayedIn;
    const hasOvertaken = into?.parent === above[0] && into.at > removals.at(-1).at && !isTakenBack;
    assert(!hasOvertaken, `A row was destroyed: the move of ${origin} into ${above} overtook its removal`);
  }
}
