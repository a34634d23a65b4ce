import { IfmatchError } from "#protocol";
import { Watch } from "../cache/watch.js";
import type { Address } from "../model/records.js";
import { noticeFromText } from "../state/notice.js";
import { recordFromText } from "../state/records.js";
import type { State } from "../state/state.js";
import type { StorageSnapshot } from "../storage/storage.js";
import type { Unwritten, UnwrittenOperation } from "./unwritten.js";

// The three steps by which a tab puts another tab's write before its own unwritten operations.

/** Puts the state back to what the storage had when this tab last read or wrote it. */
export function undo(state: State, mine: Unwritten): void {
  for (const { address, before } of mine.records.values()) state.restore(address, before);
  // A new row whose acceptance is undone is under its temporary key again, where the edits before it must find it.
  for (const { aliases } of mine.notices)
    for (const [temporary] of aliases) state.bases.keys.learn(temporary, undefined);
}

/** Brings the state up to the snapshot. Gives the cached rows that this wrote. */
export function takeIn(state: State, { cache, modifications, notices, isWhole }: StorageSnapshot): Watch {
  const written = new Watch();
  state.cache.watches.add(written);
  const records = new Map([...cache, ...modifications]);
  // A whole snapshot lists no deletions: a record that it lacks is deleted.
  if (isWhole)
    for (const [address] of [...state.records()])
      if (!records.has(JSON.stringify(address))) state.restore(address, undefined);
  for (const [key, text] of records) {
    const address: Address = JSON.parse(key);
    state.restore(address, recordFromText(address, text, state.service));
  }
  // The tab that took in an answer has moved every edit in the storage. It could not reach those in this tab's memory.
  const counts = notices.map((notice) => state.learn(noticeFromText(notice, state.service.revision)));
  if (counts.length > 0) for (const editor of state.editors.values()) editor.onSavedElsewhere(Math.min(...counts));
  state.cache.watches.delete(written);
  return written;
}

/**
 * Runs the undone operations again, in their order. Each is shown the rows that other tabs have `written` since it
 * first ran, so that it does not put older ones over them. One that throws no longer fits the state, and is lost.
 */
export function replay(
  state: State,
  mine: Unwritten,
  written: Watch,
  events: { onKept(operation: UnwrittenOperation): void; onLost(error: IfmatchError): void },
): void {
  for (const operation of mine.operations) {
    operation.foreign ??= new Watch();
    operation.foreign.include(written);
    try {
      operation.run(operation.foreign);
      events.onKept(operation);
    } catch (cause) {
      const message = `An edit crossed with another tab's and could not be kept: ${(cause as Error).message}`;
      events.onLost(new IfmatchError("STORAGE", message, { cause }));
    }
  }
  // If the other tab had the same answer, the replay found nothing to accept. The keys that `undo` forgot still hold.
  for (const notice of mine.notices) state.learn(notice);
}
