import type { IfmatchError, ResolvedConflict, SavedRow } from "#protocol";
import type { SavedWrite } from "../bases/saved-write.js";
import { fromStoredRow, toStoredRow } from "../ledger/stored-change.js";
import { fromText, toText } from "../model/records.js";

/** How a changeset ended, in a form that can be stored for other tabs to read. */
export interface Settlement {
  readonly id: string;
  readonly replaces: readonly string[];
  readonly slot: string;
  readonly saved?: readonly SavedRow[];
  readonly resolved?: readonly ResolvedConflict[];
  readonly error?: Pick<IfmatchError, "code" | "message" | "issues" | "limit">;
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
  readonly steps: readonly SavedWrite[];
}

export function noticeToText({ settlement, writes, aliases }: Notice): string {
  const steps = writes.map(({ standIns, ...write }) => ({ ...write, after: toStoredRow(write.after, standIns) }));
  return toText({ settlement, steps, aliases } satisfies StoredNotice);
}

export function noticeFromText(text: string): Notice {
  const { settlement, steps, aliases } = fromText(text) as StoredNotice;
  const writes = steps.map((step) => {
    const { row, standIns } = fromStoredRow(step.after);
    return { ...step, after: row, standIns };
  });
  return { settlement, writes, aliases };
}
