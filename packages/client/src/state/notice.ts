import { FIRST_REVISION, type IfmatchError, type ResolvedConflict, type SavedRow } from "#protocol";
import type { SavedWrite } from "../bases/saved-write.js";
import type { SealedChangeset, WriterId } from "../ledger/changeset.js";
import { remarked } from "../ledger/origins.js";
import { fromStoredRow, toStoredRow } from "../ledger/stored-change.js";
import { fromText, toText } from "../model/records.js";

/** How a changeset ended, in a form that can be stored for other tabs to read. */
export interface Settlement {
  readonly id: string;
  readonly replaces: readonly string[];
  readonly slot: string;
  readonly writer?: WriterId | undefined;
  readonly saved?: readonly SavedRow[];
  readonly resolved?: readonly ResolvedConflict[];
  readonly error?: Pick<IfmatchError, "code" | "message" | "issues" | "limit" | "reason">;
}

/** What every settlement of a changeset has. */
export function namesOf({ id, slot, replaces, writer }: SealedChangeset): Settlement {
  return { id, slot, replaces, ...(writer && { writer }) };
}

export type Alias = readonly [temporary: unknown, real: unknown];

/** What follows from an answer, apart from the records that it changes. Other tabs read it from the storage. */
export interface Notice {
  readonly settlement: Settlement;
  readonly writes: readonly SavedWrite[];
  readonly aliases: readonly Alias[];
}

/** A notice in storage format 1, whose members cannot change. */
interface StoredNotice extends Omit<Notice, "writes"> {
  /** The client's own writes. */
  readonly steps: readonly SavedWrite[];
  /** An editor's. A tab that knows no editors would move its forms over them, if it read them. */
  readonly editorSteps?: readonly SavedWrite[];
}

function remarkedWrite(write: SavedWrite, from: number, to: number): SavedWrite {
  const { before, after, isWhole, isInsert } = write;
  // Any other `after` has only some fields, which go into a row that has its own mark.
  return {
    ...write,
    before: remarked(before, from, to),
    after: isWhole || isInsert ? remarked(after, from, to) : after,
  };
}

/** `revision` is the client's. */
export function noticeToText({ settlement, writes, aliases }: Notice, revision: number = FIRST_REVISION): string {
  const steps = writes
    .map((write) => remarkedWrite(write, revision, FIRST_REVISION))
    .map(({ standIns, ...write }) => ({ ...write, after: toStoredRow(write.after, standIns) }));
  const stored: StoredNotice = settlement.writer
    ? { settlement, steps: [], editorSteps: steps, aliases }
    : { settlement, steps, aliases };
  return toText(stored);
}

export function noticeFromText(text: string, revision: number = FIRST_REVISION): Notice {
  const { settlement, steps, editorSteps = steps, aliases } = fromText(text) as StoredNotice;
  const writes = editorSteps.map((step) => {
    const { row, standIns } = fromStoredRow(step.after);
    return remarkedWrite({ ...step, after: row, standIns }, FIRST_REVISION, revision);
  });
  return { settlement, writes, aliases };
}
